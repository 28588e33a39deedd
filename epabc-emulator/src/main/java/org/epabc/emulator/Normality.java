package org.epabc.emulator;

import java.util.stream.IntStream;
import org.epabc.emulator.internal.linear.Link;

/**
 * Tests whether the values of each row are Gaussian. A row's skewness and kurtosis have known means whatever its location
 * and scale, so this needs no fitted law.
 */
final class Normality {
    private static final int SHORTEST_ROW = 4;
    private static final double STANDARD_ERRORS = 4.5;

    /** The latest values are read first. The test looks whenever their number has doubled, and more would show nothing that matters. */
    private static final int FIRST_LOOK = 1 << 10;

    private static final int MOST_VALUES = 1 << 17;

    private Normality() {}

    static boolean isTestable(double[][] values) {
        int testable = 0;
        for (double[] row : values) {
            testable += row.length >= SHORTEST_ROW ? 1 : 0;
        }
        return 2 * testable > values.length;
    }

    static boolean isRefuted(double[][] values, Link link) {
        double[] sums = new double[3];
        double[] squares = new double[3];
        for (int m = values.length - 1, seen = 0, look = FIRST_LOOK; m >= 0 && seen < MOST_VALUES; m--) {
            if (seen >= look) {
                if (isLarge(sums, squares)) {
                    return true;
                }
                look *= 2;
            }
            double[] row = values[m];
            seen += row.length;
            double[] excess = row.length < SHORTEST_ROW ? new double[0] : excessMoments(row, link);
            for (int j = 0; j < excess.length; j++) {
                sums[j] += excess[j];
                squares[j] += excess[j] * excess[j];
            }
        }
        return isLarge(sums, squares);
    }

    private static boolean isLarge(double[] sums, double[] squares) {
        return IntStream.range(0, sums.length)
                .anyMatch(j -> Math.abs(sums[j]) > STANDARD_ERRORS * Math.sqrt(squares[j]));
    }

    /** The third, fourth and sixth standardised moments, less their means under a Gaussian. */
    private static double[] excessMoments(double[] row, Link link) {
        int k = row.length;
        double[] y = new double[k];
        double mean = 0;
        for (int j = 0; j < k; j++) {
            y[j] = link.apply(row[j]);
            mean += y[j];
        }
        mean /= k;
        double variance = 0;
        for (double value : y) {
            variance += (value - mean) * (value - mean);
        }
        variance /= k;
        if (!(variance > 0 && variance < Double.POSITIVE_INFINITY)) {
            return new double[0];
        }
        double[] excess = {0, -3.0 * (k - 1) / (k + 1), -15.0 * (k - 1) * (k - 1) / ((k + 1) * (k + 3))};
        double precision = 1 / Math.sqrt(variance);
        double share = 1.0 / k;
        for (double value : y) {
            double z = (value - mean) * precision;
            double cube = z * z * z;
            excess[0] += cube * share;
            excess[1] += cube * z * share;
            excess[2] += cube * cube * share;
        }
        return excess;
    }
}
