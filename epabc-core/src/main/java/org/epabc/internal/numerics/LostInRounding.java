package org.epabc.internal.numerics;

/** The posterior is narrower, along some direction, than doubles can tell. */
public final class LostInRounding extends RuntimeException {
    private static final long serialVersionUID = 1;

    public LostInRounding() {
        super("the posterior is narrower than rounding");
    }
}
