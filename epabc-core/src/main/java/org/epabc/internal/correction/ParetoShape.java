package org.epabc.internal.correction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * The shape k of a generalised Pareto law fitted to the largest importance weights (Vehtari and others), by the method
 * of Zhang and Stephens. Beyond 0.7, estimates from the weights converge too slowly to be trusted.
 */
final class ParetoShape {
    private static final int FEWEST = 5;

    private ParetoShape() {}

    /** The shape, or NaN if too few weights differ. */
    static double of(double[] weights) {
        double[] sorted = Arrays.stream(weights).sorted().toArray();
        int tail = (int) Math.min(sorted.length / 5.0, 3 * Math.sqrt(sorted.length));
        if (tail < FEWEST) {
            return Double.NaN;
        }
        double threshold = sorted[sorted.length - tail - 1];
        double[] excess = Arrays.stream(sorted, sorted.length - tail, sorted.length)
                .map(weight -> weight - threshold)
                .toArray();
        int count = 30 + (int) Math.sqrt(tail);
        double quartile = excess[(tail + 2) / 4 - 1];
        double[] rates = IntStream.range(0, count)
                .mapToDouble(j -> 1 / excess[tail - 1] + (1 - Math.sqrt(count / (j + 0.5))) / (3 * quartile))
                .toArray();
        double[] profile = Arrays.stream(rates)
                .map(rate -> tail * (Math.log(-rate / shape(rate, excess)) - shape(rate, excess) - 1))
                .toArray();
        double shape = shape(Vectors.dot(rates, Weights.of(profile).normalised()), excess);
        // A weak prior at 0.5 steadies the estimate in a short tail.
        return (tail * shape + 10 * 0.5) / (tail + 10);
    }

    private static double shape(double rate, double[] excess) {
        return Arrays.stream(excess).map(x -> Math.log1p(-rate * x)).average().orElseThrow();
    }
}
