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
                values[m] = linked(values[m], link, whole, random);
            }
        }
        int categories =
                cases.kind() == Emulator.Kind.CATEGORY ? (int) cases.support().high() + 1 : 0;
        return new Sample(
                cases.kind(), categories, link, cases.parameters(), inputs, cases.labels(), values, cases.values());
    }

    private static double[] linked(double[] raw, Link link, boolean whole, RandomGenerator random) {
        double[] values = new double[raw.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = link.apply(raw[k] + (whole ? random.nextDouble() - 0.5 : 0));
        }
        return values;
    }

    /** With no inputs marked as parameters, so that a regression multiplies none. */
    Sample withoutProducts() {
        return new Sample(kind, categories, link, 0, inputs, labels, values, raw);
    }

    /** The last so many cases, which are the latest to have been simulated. */
    public Sample last(int count) {
        int to = labels.length;
        return new Sample(
                kind,
                categories,
                link,
                parameters,
                Arrays.copyOfRange(inputs, to - count, to),
                Arrays.copyOfRange(labels, to - count, to),
                Arrays.copyOfRange(values, to - count, to),
                Arrays.copyOfRange(raw, to - count, to));
    }

    public boolean isBinary() {
        return categories == 2;
    }

    /** The number of values. */
    public long size() {
        return size(values);
    }

    public static long size(double[][] values) {
        long size = 0;
        for (double[] row : values) {
            size += row.length;
        }
        return size;
    }

    public boolean hasLongRows() {
        return size() >= 2L * labels.length;
    }

    public int labelCount() {
        int largest = -1;
        for (int label : labels) {
            largest = Math.max(largest, label);
        }
        return largest + 1;
    }
}
