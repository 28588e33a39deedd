package org.epabc.external.internal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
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

    /** Takes one row of one data set. */
    @FunctionalInterface
    interface Receiver {
        void accept(int set, int row, double[] values);
    }

    /**
     * Draws the rows of a table anew, for many data sets.
     *
     * @param thetas for each data set, the theta of each row
     */
    void like(Table data, double[][][] thetas, RandomGenerator random, Receiver receiver) {
        double[][] given = law.covariates().coded(data);
        // Without covariates, a series is also drawn at the times that the table skips.
        int[] times = design.covariates().isEmpty()
                ? Factors.times(data)
                : IntStream.range(0, data.rows()).toArray();
        for (int first = 0, end = 1; first < data.rows(); end++) {
            if (end == data.rows() || data.startsSeries(end)) {
                double[][] covariates = design.covariates().isEmpty()
                        ? new double[times[end - 1] - times[first] + 1][0]
                        : Arrays.copyOfRange(given, first, end);
                double[][] series = draw(constant(thetas, first, end), covariates, random);
                for (int set = 0; set < series.length; set++) {
                    for (int row = first; row < end; row++) {
                        int at = (times[row] - times[first]) * design.length();
                        receiver.accept(set, row, Arrays.copyOfRange(series[set], at, at + design.length()));
                    }
                }
                first = end;
            }
        }
    }

    private double[][] draw(double[][] thetas, double[][] covariates, RandomGenerator random) {
        double[][] series = new double[thetas.length][covariates.length * design.length()];
        int step = Math.max(1, Orders.BATCH / covariates.length);
        for (int from = 0; from < thetas.length; from += step) {
            int to = Math.min(thetas.length, from + step);
            simulate(Arrays.copyOfRange(thetas, from, to), covariates, random, Arrays.copyOfRange(series, from, to));
        }
        return series;
    }

    /** Each data set's one theta in these rows. */
    private static double[][] constant(double[][][] thetas, int first, int end) {
        for (double[][] byRow : thetas) {
            if (!Arrays.stream(byRow, first, end).allMatch(theta -> Arrays.equals(theta, byRow[first]))) {
                throw new InputException("prior: a whole series is drawn at one value of each parameter. Use columns"
                        + " that change only between series.");
            }
        }
        return Arrays.stream(thetas).map(byRow -> byRow[first]).toArray(double[][]::new);
    }
}
