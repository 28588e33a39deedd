package org.epabc.emulator.internal.linear;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;

/**
 * Training cases with whitened inputs.
 *
 * @param values on the link's scale, with whole numbers spread over their cells, for the regression
 * @param raw the values as they were simulated
 */
public record Sample(
        Emulator.Kind kind,
        int categories,
        Link link,
        int parameters,
        double[][] inputs,
        int[] labels,
        double[][] values,
        double[][] raw) {

    public static Sample of(Emulator.Cases cases, Whitening whitening, Link link, RandomGenerator random) {
        boolean whole = cases.kind() == Emulator.Kind.WHOLE;
        double[][] inputs = new double[cases.labels().length][];
        double[][] values = cases.values().clone();
        for (int m = 0; m < inputs.length; m++) {
            inputs[m] = whitening.apply(cases.inputs()[m]);
            if (whole || !link.isIdentity()) {
                values[m] = values[m].clone();
                for (int k = 0; k < values[m].length; k++) {
                    values[m][k] = link.apply(values[m][k] + (whole ? random.nextDouble() - 0.5 : 0));
                }
            }
        }
        int categories =
                cases.kind() == Emulator.Kind.CATEGORY ? (int) cases.support().high() + 1 : 0;
        return new Sample(
                cases.kind(), categories, link, cases.parameters(), inputs, cases.labels(), values, cases.values());
    }

    /** With no inputs marked as parameters, so that a regression multiplies none. */
    Sample withoutProducts() {
        return new Sample(kind, categories, link, 0, inputs, labels, values, raw);
    }

    public boolean isBinary() {
        return categories == 2;
    }

    /** The number of values. */
    public long size() {
        return Arrays.stream(values).mapToLong(row -> row.length).sum();
    }

    public int labelCount() {
        return Arrays.stream(labels).max().orElse(0) + 1;
    }
}
