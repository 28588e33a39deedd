package org.epabc.bench.baseline;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.KthSelector;

/**
 * Functions of quantiles that each follow one parameter of a stable law: tail weight, skewness, log scale and location.
 * Tail weight and skewness follow again, from further out in the tails.
 */
final class Quantiles implements GlobalSummary {
    private final KthSelector selector = new KthSelector();

    /** The partitions made so far, which later selections reuse. */
    private final int[] pivots = new int[255];

    @Override
    public String name() {
        return "standard ABC, quantiles";
    }

    @Override
    public List<Integer> dimensions() {
        return List.of(4, 6, 8);
    }

    @Override
    public double[] of(double[] chunks) {
        Arrays.fill(pivots, -1);
        double median = quantile(chunks, 0.5);
        double quartiles = quantile(chunks, 0.75) - quantile(chunks, 0.25);
        double[] near = shape(chunks, 0.05, median, quartiles);
        double[] far = shape(chunks, 0.01, median, quartiles);
        double[] between = shape(chunks, 0.025, median, quartiles);
        return new double[] {near[0], near[1], Math.log(quartiles), median, far[0], far[1], between[0], between[1]};
    }

    private double[] shape(double[] values, double tail, double median, double quartiles) {
        double low = quantile(values, tail);
        double high = quantile(values, 1 - tail);
        return new double[] {Math.log((high - low) / quartiles), (high + low - 2 * median) / (high - low)};
    }

    private double quantile(double[] values, double probability) {
        return selector.select(values, pivots, (int) Math.round(probability * (values.length - 1)));
    }
}
