package org.epabc.internal.prior;

import org.epabc.api.Range;

/** The scale of a parameter's range: the identity for the real line, the log for a half-line, the probit for an interval. */
public final class Link {
    private final FreePrior standard;

    public Link(Range range) {
        standard = new FreePrior("", Range.open(range.low(), range.high()), Scale.of(range), new Law.Normal(0, 1));
    }

    public String name() {
        return standard.scale();
    }

    /** A value strictly inside the range. */
    public double toNatural(double working) {
        return standard.toNatural(working);
    }

    public double toWorking(double natural) {
        return standard.toWorking(natural);
    }
}
