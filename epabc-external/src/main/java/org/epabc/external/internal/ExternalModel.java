package org.epabc.external.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** A model whose chunks are rows of the table, drawn by a script. No process starts until one is needed. */
final class ExternalModel implements Model {
    private final List<Declaration> declarations;
    private final List<Parameter> parameters;
    private final Design design;
    private final boolean composite;
    private final ProcessPool pool;

    /** The predicted rows whose draw failed, which are told of once, at the end. */
    private final AtomicLong unpredicted = new AtomicLong();

    /** Tables with the same labels share one law, and so their simulations. */
    private final Map<Covariates, ScriptLaw> laws = new ConcurrentHashMap<>();

    ExternalModel(Options options) {
        declarations = Declaration.parse((Map<?, ?>) options.asMap().getOrDefault("parameters", Map.of()));
        parameters = Declaration.parameters(declarations);
        design = Design.of(options);
        composite = options.has("composite") && options.flag("composite");
        if (composite && design.series()) {
            throw new InputException(
                    "model.composite: the factors of a whole series multiply to its true likelihood. Leave this key out.");
        }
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
        if (composite) {
            factors = factors.composite();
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
        // The factors of a composite likelihood do not multiply to the law of a data set.
        return composite ? Optional.empty() : Optional.of(one(theta, size, like, random, ExternalModel::refuse));
    }

    @Override
    public Optional<Table> predict(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        return Optional.of(one(theta, size, like, random, this::count));
    }

    @Override
    public Optional<List<Table>> predictAll(double[][][] thetas, Table like, RandomGenerator random) {
        return Optional.of(new DataSets(design, law(like), random, this::count).like(like, thetas));
    }

    private Table one(
            double[] theta, int size, @Nullable Table like, RandomGenerator random, Consumer<double[]> onFailure) {
        Table table = like == null ? DataSets.blank(design, size) : like;
        double[][] byRow = Collections.nCopies(table.rows(), theta).toArray(double[][]::new);
        return new DataSets(design, law(table), random, onFailure)
                .like(table, new double[][][] {byRow})
                .get(0);
    }

    /** In data that are to be fitted, a gap in place of a failure would bias the answer. */
    private static void refuse(double[] theta) {
        throw new SimulatorException(
                "simulate() returned NaN or an infinity, so no whole data set can be made.", theta, null);
    }

    private void count(double[] theta) {
        unpredicted.incrementAndGet();
    }

    private ScriptLaw law(Table data) {
        Covariates found = Covariates.in(data, design.covariates());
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
        long rows = unpredicted.getAndSet(0);
        if (rows > 0) {
            Logs.LOG.warn(
                    "{} of the rows that were drawn are left empty, because simulate() returned NaN or an infinity for them or earlier in their series.",
                    rows);
        }
        pool.close();
    }
}
