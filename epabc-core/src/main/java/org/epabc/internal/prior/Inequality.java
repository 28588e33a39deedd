package org.epabc.internal.prior;

import java.util.stream.IntStream;

/**
 * {@code constant + sum weights[k] x[indices[k]] < 0}, for the free parameters {@code x} in natural units.
 *
 * @param text the constraint that it comes from, as written
 */
record Inequality(String text, double constant, int[] indices, double[] weights) {
    /** A parameter that is NaN is unknown, and the inequality may then hold. */
    boolean holds(double[] natural) {
        double sum = constant;
        for (int k = 0; k < indices.length; k++) {
            sum += weights[k] * natural[indices[k]];
        }
        return !(sum >= 0);
    }

    IntStream parameters() {
        return IntStream.of(indices);
    }
}
