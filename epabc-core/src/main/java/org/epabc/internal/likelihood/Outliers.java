package org.epabc.internal.likelihood;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;

/** Mixes each chunk's density with a uniform one over what was observed, so that no single chunk can decide the answer. */
public final class Outliers {
    public static final Outliers NONE = new Outliers(0, new double[0]);

    /** A component with so few distinct values is discrete, as is one of whole numbers. */
    private static final int MOST_CATEGORIES = 2;

    private final double logRest;
    private final double[] logFloors;

    private Outliers(double logRest, double[] logFloors) {
        this.logRest = logRest;
        this.logFloors = logFloors;
    }

    /** {@code summaries} has each chunk's, with NaN in its gaps. Those of equal length have the same components. */
    public static Outliers of(double share, List<double[]> summaries) {
        Map<Integer, double[]> logHeights = new HashMap<>();
        summaries.stream()
                .collect(Collectors.groupingBy(summary -> summary.length))
                .forEach((length, alike) -> logHeights.put(
                        length,
                        IntStream.range(0, length)
                                .mapToDouble(j -> logHeight(alike.stream().mapToDouble(summary -> summary[j])))
                                .toArray()));
        double[] floors = summaries.stream()
                .mapToDouble(summary -> {
                    double[] heights = Objects.requireNonNull(logHeights.get(summary.length));
                    int[] present = IntStream.range(0, summary.length)
                            .filter(j -> !Double.isNaN(summary[j]))
                            .toArray();
                    return present.length == 0
                            ? Double.NEGATIVE_INFINITY
                            : Math.log(share)
                                    + Arrays.stream(present)
                                            .mapToDouble(j -> heights[j])
                                            .sum();
                })
                .toArray();
        return new Outliers(Math.log1p(-share), floors);
    }

    public boolean areAllowed() {
        return logFloors.length > 0;
    }

    /** A chunk's log density, given the model's. */
    public double mix(int chunk, double log) {
        if (chunk >= logFloors.length) {
            return log;
        }
        return Vectors.logSum(logRest + log, logFloors[chunk]);
    }

    private static double logHeight(DoubleStream values) {
        double[] distinct =
                values.filter(y -> !Double.isNaN(y)).sorted().distinct().toArray();
        boolean discrete =
                distinct.length <= MOST_CATEGORIES || Arrays.stream(distinct).allMatch(y -> y == Math.rint(y));
        return -Math.log(discrete ? Math.max(1, distinct.length) : distinct[distinct.length - 1] - distinct[0]);
    }
}
