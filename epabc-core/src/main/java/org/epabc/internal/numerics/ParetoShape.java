package org.epabc.internal.numerics;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;

/**
 * The shape k of a generalised Pareto law fitted to the largest importance weights (Vehtari and others), by the method
 * of Zhang and Stephens. Beyond 0.7, estimates from the weights converge too slowly to be trusted.
 */
public final class ParetoShape {
    private static final int FEWEST = 5;

    /** The law of the excess of the {@code size} largest weights over the next. */
    private record Tail(int size, double threshold, double shape, double scale) {
        double quantile(double p) {
            return threshold + scale * Math.expm1(-shape * Math.log1p(-p)) / shape;
        }
    }

    private ParetoShape() {}

    /** The shape, or NaN if too few weights differ. */
    public static double of(double[] weights) {
        return fit(weights).shape();
    }

    /** The weights, with the largest replaced by the quantiles of their fitted law, which steadies an estimate. */
    public static double[] smoothed(double[] weights) {
        Tail tail = fit(weights);
        double[] smoothed = weights.clone();
        int[] largest = IntStream.range(0, Double.isNaN(tail.shape()) ? 0 : weights.length)
                .filter(m -> weights[m] > tail.threshold())
                .boxed()
                .sorted(Comparator.comparingDouble(m -> -weights[m]))
                .mapToInt(m -> m)
                .toArray();
        for (int rank = 0; rank < largest.length; rank++) {
            smoothed[largest[rank]] = Math.min(weights[largest[0]], tail.quantile(1 - (rank + 0.5) / tail.size()));
        }
        return smoothed;
    }

    private static Tail fit(double[] weights) {
        int tail = (int) Math.min(weights.length / 5.0, 3 * Math.sqrt(weights.length));
        if (tail < FEWEST) {
            return new Tail(tail, Double.NaN, Double.NaN, Double.NaN);
        }
        double[] split = weights.clone();
        double threshold = new KthSelector().select(split, null, split.length - tail - 1);
        double[] excess = new double[tail];
        for (int m = 0; m < tail; m++) {
            excess[m] = split[split.length - tail + m] - threshold;
        }
        Arrays.sort(excess);
        double quartile = excess[(tail + 2) / 4 - 1];
        double[] rates = new double[30 + (int) Math.sqrt(tail)];
        double[] profile = new double[rates.length];
        for (int j = 0; j < rates.length; j++) {
            rates[j] = 1 / excess[tail - 1] + (1 - Math.sqrt(rates.length / (j + 0.5))) / (3 * quartile);
            double shape = shape(rates[j], excess);
            profile[j] = tail * (Math.log(-rates[j] / shape) - shape - 1);
        }
        double rate = Vectors.dot(rates, Weights.of(profile).normalised());
        double shape = shape(rate, excess);
        // A weak prior at 0.5 steadies the estimate in a short tail.
        return new Tail(tail, threshold, (tail * shape + 10 * 0.5) / (tail + 10), -shape / rate);
    }

    /** The mean of {@code log(1 - rate x)}. It takes the log of products, since leave-one-out fits a tail for each chunk. */
    private static double shape(double rate, double[] excess) {
        double sum = 0;
        double product = 1;
        for (double x : excess) {
            product *= 1 - rate * x;
            if (product < 1e-30 || product > 1e30) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return (sum + Math.log(product)) / excess.length;
    }
}
