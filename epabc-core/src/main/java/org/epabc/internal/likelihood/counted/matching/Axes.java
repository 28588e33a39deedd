package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import org.epabc.internal.tasks.Packet;
import org.jspecify.annotations.Nullable;

/**
 * For summaries of one length, each component's scale and its atoms: the values that have a probability of their own, as a
 * category or a dry day has. An atom matches only itself, whatever epsilon is. Immutable.
 */
public final class Axes {
    public static final Axes NONE = new Axes(new double[0], new double[0][]);

    private final double[] scales;
    private final double[][] atoms;

    public Axes(double[] scales, double[][] atoms) {
        this.scales = scales;
        this.atoms = atoms;
    }

    /** The length of the summaries that these axes are for. */
    int length() {
        return scales.length;
    }

    double[] scales() {
        return scales.clone();
    }

    boolean hasAtoms() {
        return Arrays.stream(atoms).anyMatch(values -> values.length > 0);
    }

    Axes withoutAtoms() {
        return new Axes(scales, new double[scales.length][0]);
    }

    /** Which of a component's atoms a value is, from 1; 0 if it is none. */
    int atom(int component, double value) {
        double[] values = atoms[component];
        for (int k = 0; k < values.length; k++) {
            if (values[k] == value) {
                return k + 1;
            }
        }
        return 0;
    }

    /** A number that two summaries share if they have the same atoms in the same places. */
    long pattern(double[] summaries, int offset) {
        long pattern = 0;
        for (int j = 0; j < atoms.length; j++) {
            // An odd base loses no component when the number overflows.
            pattern = pattern * ((atoms[j].length + 1) | 1) + atom(j, summaries[offset + j]);
        }
        return pattern;
    }

    void write(Packet.Writer out) {
        out.numbers(scales);
        Arrays.stream(atoms).forEach(out::numbers);
    }

    static Axes read(Packet.Reader in) {
        double[] scales = in.numbers();
        double[][] atoms = new double[scales.length][];
        Arrays.setAll(atoms, j -> in.numbers());
        return new Axes(scales, atoms);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Axes axes && Arrays.equals(scales, axes.scales) && Arrays.deepEquals(atoms, axes.atoms);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(scales) + Arrays.deepHashCode(atoms);
    }
}
