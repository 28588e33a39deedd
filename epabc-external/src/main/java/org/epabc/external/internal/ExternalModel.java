package org.epabc.external.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** A model whose chunks are rows of the table, drawn by a script. No process starts until one is needed. */
final class ExternalModel implements Model {
    private final List<Declaration> declarations;
    private final List<Parameter> parameters;
    private final Design design;
    private final ProcessPool pool;

    /** Tables with the same labels share one law, and so their simulations. */
    private final Map<Covariates, ScriptLaw> laws = new ConcurrentHashMap<>();

    ExternalModel(Options options) {
        declarations = Declaration.parse((Map<?, ?>) options.asMap().getOrDefault("parameters", Map.of()));
        parameters = Declaration.parameters(declarations);
        design = Design.of(options);
        pool = new ProcessPool(
                Script.of(options), parameters.stream().map(Parameter::name).toList());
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
        ScriptLaw law = law(data);
        double[][] given = law.covariates().coded(data);
        boolean summarised = pool.use(Child::abilities).contains(Child.SUMMARY);
        context.note("script", Map.of("summary", summarised));
        if (design.series()) {
            if (summarised) {
                throw new InputException(
                        "model.factor: a whole series is learned from its rows, and has no use for the summary() of "
                                + pool.scriptName() + ". Remove that function.");
            }
            return factors.series(row -> given[row], new ScriptSeries(law, design));
        }
        if (summarised) {
            factors = factors.summary(ScriptSummary.of(pool, rows));
        }
        return design.isIid()
                ? factors.iid(law.given(new double[0]))
                : factors.conditional(design.conditions(data, rows, given, factors::times), law);
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        DataSets dataSets = new DataSets(design, law(like), theta, random);
        return Optional.of(like == null ? dataSets.fresh(size) : dataSets.like(like));
    }

    private ScriptLaw law(@Nullable Table data) {
        Covariates found = data == null ? Covariates.NONE : Covariates.in(data, design.covariates());
        ScriptLaw law =
                laws.computeIfAbsent(found, covariates -> new ScriptLaw(pool, declarations, design, covariates));
        if (found.hasLabels() && !pool.use(Child::abilities).contains(Child.DESCRIBE)) {
            throw new InputException("model.covariates: " + found.firstWithLabels() + " holds text, and "
                    + pool.scriptName() + " takes only numbers. Write the column as numbers, or let the program answer"
                    + " DESCRIBE; see docs/external-protocol.md.");
        }
        return law;
    }

    @Override
    public void close() {
        pool.close();
    }
}
