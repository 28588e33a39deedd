package org.epabc.emulator.internal.linear;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.api.Range;

/**
 * Training cases with whitened inputs.
 *
 * @param values on the link's scale, with whole numbers spread over their cells, for the regression
 * @param targets what a network's head reads
 */
public record Sample(
        Emulator.Kind kind,
        Range support,
        int parameters,
        double[][] inputs,
        int[] labels,
        double[][] values,
        double[][] targets) {
    public static Sample of(Emulator.Cases cases, Whitening whitening, Link link, RandomGenerator random) {
        double[][] targets = link.targets(cases);
        return new Sample(
                cases.kind(),
                cases.support(),
                cases.parameters(),
                Arrays.stream(cases.inputs()).map(whitening::apply).toArray(double[][]::new),
                cases.labels(),
                cases.kind() == Emulator.Kind.WHOLE
                        ? Link.eachValue(cases.values(), y -> link.apply(y + random.nextDouble() - 0.5))
                        : targets,
                targets);
    }

    public boolean isBinary() {
        return kind == Emulator.Kind.CATEGORY && support.high() == 1;
    }

    /** The number of values. */
    public long size() {
        return Arrays.stream(values).mapToLong(row -> row.length).sum();
    }

    public int labelCount() {
        return Arrays.stream(labels).max().orElse(0) + 1;
    }
}
