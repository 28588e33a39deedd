package org.epabc.external.internal;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factors;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;

/** A script that draws whole series. In a message, a series is one chunk, and its covariates are one condition. */
record ScriptSeries(ScriptLaw law, Design design) implements Factors.Series {
    @Override
    public void draw(double[] theta, double[][] covariates, RandomGenerator random, double[] rows) {
        simulate(new double[][] {theta}, covariates, random, new double[][] {rows});
    }

    @Override
    public void simulate(double[][] thetas, double[][] covariates, RandomGenerator random, double[][] series) {
        int size = covariates.length * design.length();
        double[] condition =
                Arrays.stream(covariates).flatMapToDouble(Arrays::stream).toArray();
        double[] chunks = new double[thetas.length * size];
        law.simulate(new Batch(new double[][] {condition}, thetas, 1), size, random, chunks);
        for (int m = 0; m < thetas.length; m++) {
            System.arraycopy(chunks, m * size, series[m], 0, size);
        }
    }

    @Override
    public double[] features(double[] covariates) {
        return law.features(covariates).orElse(covariates);
    }

    /** The observed columns of a table, drawn anew. Gaps stay. */
    double[][] like(Table data, List<String> columns, double[] theta, RandomGenerator random) {
        double[][] rows = Design.rows(data, columns);
        double[][] given = law.covariates().coded(data);
        int[] times = design.covariates().isEmpty() ? Factors.times(data) : new int[0];
        for (int first = 0, end = 1; first < rows.length; end++) {
            if (end == rows.length || data.startsSeries(end)) {
                double[] drawn = drawn(
                        theta,
                        times.length == 0
                                ? Arrays.copyOfRange(given, first, end)
                                : new double[times[end - 1] - times[first] + 1][0],
                        random);
                for (int row = first; row < end; row++) {
                    double[] own = rows[row];
                    int at = (times.length == 0 ? row - first : times[row] - times[first]) * own.length;
                    Arrays.setAll(own, j -> Double.isNaN(own[j]) ? Double.NaN : drawn[at + j]);
                }
                first = end;
            }
        }
        return rows;
    }

    /** One series without covariates. */
    double[][] fresh(int size, double[] theta, RandomGenerator random) {
        double[] drawn = drawn(theta, new double[size][0], random);
        double[][] rows = new double[size][];
        Arrays.setAll(rows, t -> Arrays.copyOfRange(drawn, t * design.length(), (t + 1) * design.length()));
        return rows;
    }

    private double[] drawn(double[] theta, double[][] covariates, RandomGenerator random) {
        double[] drawn = new double[covariates.length * design.length()];
        draw(theta, covariates, random, drawn);
        if (!Arrays.stream(drawn).allMatch(Double::isFinite)) {
            throw new SimulatorException(DataSets.INVALID, theta, null);
        }
        return drawn;
    }
}
