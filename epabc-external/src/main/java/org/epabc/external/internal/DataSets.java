package org.epabc.external.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** Whole data sets, whose joint law is the product of the factors. */
final class DataSets {
    static final String INVALID = "simulate() returned NaN or an infinity, so no whole data set can be made.";
    private static final int BATCH = 65_536;

    private final Design design;
    private final ScriptLaw law;
    private final double[] theta;
    private final RandomGenerator random;

    DataSets(Design design, ScriptLaw law, double[] theta, RandomGenerator random) {
        this.design = design;
        this.law = law;
        this.theta = theta;
        this.random = random;
    }

    Table fresh(int size) {
        if (design.markov() || !design.covariates().isEmpty()) {
            throw new InputException("model.factor: Markov and conditional factors take their starting values and"
                    + " covariates from the data. Give a table to imitate.");
        }
        return Table.ofRows(
                design.columns().isEmpty() ? List.of("y") : design.columns(),
                design.series() ? new ScriptSeries(law, design).fresh(size, theta, random) : draw(new double[0], size));
    }

    /** Redraws each row that has a factor. The others are what the likelihood is conditional on, so they stay. */
    Table like(Table data) {
        List<String> columns = design.columnsIn(data);
        if (design.series()) {
            return replace(
                    data, Table.ofRows(columns, new ScriptSeries(law, design).like(data, columns, theta, random)));
        }
        double[][] rows = Design.rows(data, columns);
        IntFunction<double @Nullable []> conditions =
                design.conditions(data, rows, law.covariates().coded(data), () -> Factors.times(data));
        double[][] independent = design.isIid() ? draw(new double[0], rows.length) : new double[0][];
        for (int row = 0; row < rows.length; row++) {
            double[] condition = conditions.apply(row);
            if (condition != null && Arrays.stream(condition).noneMatch(Double::isNaN)) {
                double[] observed = rows[row];
                double[] drawn = design.isIid() ? independent[row] : draw(condition, 1)[0];
                Arrays.setAll(observed, j -> Double.isNaN(observed[j]) ? Double.NaN : drawn[j]);
            }
        }
        return replace(data, Table.ofRows(columns, rows));
    }

    private double[][] draw(double[] condition, int count) {
        int length = design.length();
        double[][] rows = new double[count][];
        int step = Math.max(1, BATCH / length);
        for (int from = 0; from < count; from += step) {
            int size = Math.min(step, count - from);
            double[] chunks = new double[size * length];
            law.given(condition).simulate(new double[][] {theta}, size, random, chunks);
            if (!Arrays.stream(chunks).allMatch(Double::isFinite)) {
                throw new SimulatorException(INVALID, theta, null);
            }
            for (int k = 0; k < size; k++) {
                rows[from + k] = Arrays.copyOfRange(chunks, k * length, (k + 1) * length);
            }
        }
        return rows;
    }

    private static Table replace(Table data, Table drawn) {
        List<Integer> replaced = drawn.columns().stream().map(data::column).toList();
        List<List<String>> cells = IntStream.range(0, data.rows())
                .mapToObj(row -> IntStream.range(0, data.columns().size())
                        .mapToObj(column -> replaced.contains(column)
                                ? drawn.text(row, replaced.indexOf(column))
                                : data.text(row, column))
                        .toList())
                .toList();
        return Table.ofText(
                        drawn.source(),
                        data.columns(),
                        cells,
                        IntStream.range(0, data.rows()).map(data::line).toArray())
                .withLevels(data.levels());
    }
}
