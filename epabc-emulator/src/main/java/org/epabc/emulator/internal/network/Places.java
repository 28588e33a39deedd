package org.epabc.emulator.internal.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Autoregression;
import org.epabc.emulator.internal.linear.Lags;

/** Finds the rows whose law depends on their place, as after a fixed start, in a season or at a sudden measure. Those get terms of their own. */
public final class Places {
    private static final int MOST_PLACES = 1024;
    private static final int MOST_SERIES = 2048;
    private static final double STANDARD_ERRORS = 5;

    private Places() {}

    /** How many of the first places it takes to hold all where the mean or the size of the regression's residuals stands out. */
    public static int count(Emulator.Cases series, Autoregression regression) {
        int length = Math.min(MOST_PLACES, regression.longest());
        // By place: the count, the sums of the residuals and of their sizes, and the sum of their squares.
        double[][] sums = new double[4][length];
        Lags.Shape shape = regression.shape();
        RowInputs inputs = new RowInputs(regression);
        float[][] unused = Cells.rows(RowInputs.count(shape));
        double[][] given = new double[shape.lag()][Head.BATCH];
        double[] values = new double[Head.BATCH];
        int count = Math.min(MOST_SERIES, series.values().length);
        for (int from = 0; from < count; from += Head.BATCH) {
            int[] some =
                    IntStream.range(from, Math.min(count, from + Head.BATCH)).toArray();
            shape.parametersOf(series, some, given);
            inputs.start(given, some.length);
            for (int row = 0; row < length; row++) {
                shape.rowOf(series, some, row, given, values);
                inputs.at(given, unused, 0);
                inputs.advance(
                        values,
                        Arrays.stream(inputs.logScale())
                                .map(log -> Math.exp(-log))
                                .toArray());
                for (int b = 0; b < some.length; b++) {
                    if (!Double.isNaN(values[b])) {
                        double residual = shape.categories() > 0 ? values[b] : inputs.residuals()[b];
                        sums[0][row]++;
                        sums[1][row] += residual;
                        sums[2][row] += Math.abs(residual);
                        sums[3][row] += residual * residual;
                    }
                }
            }
        }
        return Math.max(standingOut(sums[0], sums[1], sums[3]), standingOut(sums[0], sums[2], sums[3]));
    }

    /** One more than the last place whose mean is not that of all. */
    private static int standingOut(double[] counts, double[] sums, double[] squares) {
        double total = Arrays.stream(counts).sum();
        double mean = Arrays.stream(sums).sum() / total;
        double variance = Arrays.stream(squares).sum() / total - mean * mean;
        return 1
                + IntStream.range(0, counts.length)
                        .filter(k -> Math.abs(sums[k] - counts[k] * mean)
                                > STANDARD_ERRORS * Math.sqrt(counts[k] * variance))
                        .max()
                        .orElse(-1);
    }
}
