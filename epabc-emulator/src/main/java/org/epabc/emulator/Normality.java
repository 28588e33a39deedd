package org.epabc.emulator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.emulator.internal.linear.Link;

/**
 * Tests whether the values of each row are Gaussian. A row's skewness and kurtosis have known means whatever its location
 * and scale, so this needs no fitted law.
 */
final class Normality {
    private static final int SHORTEST_ROW = 4;
    private static final double STANDARD_ERRORS = 4.5;

    private Normality() {}

    static boolean isTestable(double[][] values) {
        return 2
                        * Arrays.stream(values)
                                .filter(row -> row.length >= SHORTEST_ROW)
                                .count()
                > values.length;
    }

    static boolean isRefuted(double[][] values, Link link) {
        double[] sums = new double[3];
        double[] squares = new double[3];
        for (double[] row : values) {
            double[] excess = row.length < SHORTEST_ROW ? new double[0] : excessMoments(row, link);
            for (int j = 0; j < excess.length; j++) {
                sums[j] += excess[j];
                squares[j] += excess[j] * excess[j];
            }
        }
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
            mean += y[j] / k;
        }
        double variance = 0;
        for (double value : y) {
            variance += (value - mean) * (value - mean) / k;
        }
        if (!(variance > 0 && variance < Double.POSITIVE_INFINITY)) {
            return new double[0];
        }
        double[] excess = {0, -3.0 * (k - 1) / (k + 1), -15.0 * (k - 1) * (k - 1) / ((k + 1) * (k + 3))};
        double sd = Math.sqrt(variance);
        for (double value : y) {
            double z = (value - mean) / sd;
            double cube = z * z * z;
            excess[0] += cube / k;
            excess[1] += cube * z / k;
            excess[2] += cube * cube / k;
        }
        return excess;
    }
}
