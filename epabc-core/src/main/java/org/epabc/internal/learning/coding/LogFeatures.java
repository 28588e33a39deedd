package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Spread;

/**
 * Adds the logarithm of each feature that is never negative and has a long right tail, such as an exposure or a dose. In
 * its own units most sites crowd into a corner, where an emulator can hardly tell them apart.
 */
public record LogFeatures(List<Column> columns) {
    /** The least ratio of the mean to the median. An exponential law's is just below it. */
    private static final double SKEWED = 1.5;

    /** A feature of a few values, such as a code, gains nothing. */
    private static final int FEWEST_VALUES = 5;

    /** {@code floor} stands for zero. */
    public record Column(int feature, double floor) {}

    static LogFeatures of(List<Condition> conditions) {
        return new LogFeatures(IntStream.range(0, conditions.get(0).features().length)
                .boxed()
                .<Column>mapMulti((j, columns) -> {
                    double[] values = conditions.stream()
                            .mapToDouble(condition -> condition.features()[j])
                            .filter(x -> x != 0)
                            .sorted()
                            .toArray();
                    if (Arrays.stream(values).distinct().count() >= FEWEST_VALUES
                            && values[0] > 0
                            && Arrays.stream(values).sum() / values.length > SKEWED * Spread.median(values)) {
                        columns.accept(new Column(j, values[0] / 2));
                    }
                })
                .toList());
    }
}
