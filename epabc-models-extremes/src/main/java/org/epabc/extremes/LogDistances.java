package org.epabc.extremes;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.epabc.api.InputException;
import org.epabc.api.Range;

/** The madogram's regressor: the log of each distance, less a centre that keeps sums of floats accurate. Immutable. */
final class LogDistances {
    private final double[][] distances;
    private final double centre;
    private final float[][] rows;

    LogDistances(double[][] distances) {
        this.distances = distances;
        rows = new float[distances.length][];
        centre = Arrays.stream(distances[0], 1, distances.length)
                .map(StrictMath::log)
                .average()
                .orElse(0);
        for (int j = 0; j < rows.length; j++) {
            rows[j] = new float[j];
            for (int k = 0; k < j; k++) {
                if (!Range.POSITIVE.contains(distances[j][k])) {
                    throw new InputException("The summary 'madogram' takes the log of each distance, but components "
                            + (k + 1) + " and " + (j + 1) + " are " + distances[j][k] + " apart. Leave one out.");
                }
                rows[j][k] = (float) (StrictMath.log(distances[j][k]) - centre);
            }
        }
    }

    /** Whether this was made from that very array. */
    boolean isOf(double[][] other) {
        return distances == other;
    }

    double centre() {
        return centre;
    }

    /** The values for station {@code j} with each earlier one. */
    float[] row(int j) {
        return rows[j];
    }

    /** The sum of a function of the values, over the pairs among some stations, which are given in rising order. */
    double sum(int[] stations, DoubleUnaryOperator term) {
        double sum = 0;
        for (int a = 1; a < stations.length; a++) {
            for (int b = 0; b < a; b++) {
                sum += term.applyAsDouble(rows[stations[a]][stations[b]]);
            }
        }
        return sum;
    }
}
