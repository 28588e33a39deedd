package org.epabc.external.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** A model whose chunks are rows of the table, drawn by a script. No process starts until one is needed. */
final class ExternalModel implements Model {
    private final List<Parameter> parameters;
    private final Design design;
    private final ProcessPool pool;
    private final SeedCheck seedCheck;
    private final Factors.Conditional law;

    ExternalModel(Options options) {
        parameters = Declarations.parse(options.map("parameters"));
        design = Design.of(options);
        Script script = Script.of(options);
        pool = new ProcessPool(script, parameters.stream().map(Parameter::name).toList());
        seedCheck = new SeedCheck(script.name());
        law = condition -> new ScriptSimulator(pool, design, condition, seedCheck);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        List<String> columns = design.columnsIn(data);
        double[][] rows = Design.rows(data, columns);
        Factors factors = Factors.of(data, context, columns.toArray(String[]::new));
        boolean summarised = pool.use(Child::hasSummary);
        context.note("script", Map.of("summary", summarised));
        if (summarised) {
            factors = factors.summary(ScriptSummary.of(pool, rows));
        }
        return design.isIid()
                ? factors.iid(law.given(new double[0]))
                : factors.conditional(design.conditions(data, rows), law);
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        DataSets dataSets = new DataSets(design, law, theta, random);
        return Optional.of(like == null ? dataSets.fresh(size) : dataSets.like(like));
    }

    @Override
    public void close() {
        pool.close();
    }
}
