package org.epabc.internal.numerics;

import java.util.stream.IntStream;

/** Legendre's polynomials. Under a uniform law on (-1, 1) they are uncorrelated, with mean 0 and variance 1 / (2 order + 1). */
public final class Legendre {
    /** Of each order and one more. */
    private static final double[] INVERSES =
            IntStream.rangeClosed(1, 32).mapToDouble(k -> 1.0 / k).toArray();

    private Legendre() {}

    /** Sets {@code into[order]} to the polynomial of each order at {@code x}, for 2 to 32 orders. */
    public static void at(double x, double[] into) {
        into[0] = 1;
        into[1] = x;
        for (int order = 1; order < into.length - 1; order++) {
            into[order + 1] = (2 - INVERSES[order]) * x * into[order] - (1 - INVERSES[order]) * into[order - 1];
        }
    }
}
