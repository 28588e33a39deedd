package org.epabc.internal.numerics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures of location and spread that outliers do not upset. */
public final class Spread {
    private static final double NORMAL_INTERQUARTILE_RANGE = 1.349;

    private Spread() {}

    /** The order statistic nearest to a probability. NaN sorts last. */
    public static double quantile(double[] values, double probability) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) Math.min(sorted.length - 1, probability * sorted.length)];
    }

    public static double median(double[] values) {
        return quantile(values, 0.5);
    }

    /** The interquartile range in normal standard deviations, or the mean deviation where most values are equal. */
    public static double of(double[] values) {
        double range = (quantile(values, 0.75) - quantile(values, 0.25)) / NORMAL_INTERQUARTILE_RANGE;
        double median = median(values);
        return range > 0
                ? range
                : Arrays.stream(values).map(x -> Math.abs(x - median)).average().orElse(0);
    }

    /**
     * For each length of summary, the spread of each component over the sites, or 1 for a constant component. Observed
     * summaries give the same scale to every model of the data, so evidences stay comparable.
     */
    public static Map<Integer, double[]> byDimension(List<double[]> summaries) {
        Map<Integer, double[]> scales = new HashMap<>();
        summaries.stream()
                .collect(Collectors.groupingBy(summary -> summary.length))
                .forEach((length, alike) -> scales.put(
                        length,
                        IntStream.range(0, length)
                                .mapToDouble(j -> of(alike.stream()
                                        .mapToDouble(summary -> summary[j])
                                        .toArray()))
                                .map(spread -> spread > 0 ? spread : 1)
                                .toArray()));
        return scales;
    }
}
