package org.epabc.internal.numerics;

/** Legendre's polynomials. Under a uniform law on (-1, 1) they are uncorrelated, with mean 0 and variance 1 / (2 order + 1). */
public final class Legendre {
    private Legendre() {}

    /** Sets {@code into[order]} to the polynomial of each order at {@code x}, for at least two orders. */
    public static void at(double x, double[] into) {
        into[0] = 1;
        into[1] = x;
        for (int order = 1; order < into.length - 1; order++) {
            into[order + 1] = ((2 * order + 1) * x * into[order] - order * into[order - 1]) / (order + 1);
        }
    }
}
