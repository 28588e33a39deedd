package org.epabc.emulator.internal.linear;

import org.epabc.api.Emulator;
import org.epabc.api.Range;

/**
 * Maps values onto the real line: by the identity, a logarithm or a logit.
 *
 * @param largest the largest whole number, whose cell takes in the upper tail, as a censored value's does; or infinity
 * @param least the least whole number, whose cell takes in the lower tail
 */
public record Link(double low, double high, double largest, double least) {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    public static final Link IDENTITY = new Link(-INFINITY, INFINITY, INFINITY);

    public Link(double low, double high, double largest) {
        this(low, high, largest, low + 1);
    }

    /** The link of a support. A whole number stands for the cell around it, so its bound lies a step lower. */
    public static Link of(Emulator.Kind kind, Range support) {
        return switch (kind) {
            case CONTINUOUS -> support.low() > -INFINITY ? new Link(support.low(), support.high(), INFINITY) : IDENTITY;
            case WHOLE -> new Link(support.low() - 1, INFINITY, support.high());
            case CATEGORY -> IDENTITY;
        };
    }

    /** For whole numbers, with the logarithm's pole so many steps below the least. */
    public Link offset(double steps) {
        return new Link(least - steps, high, largest, least);
    }

    public boolean isIdentity() {
        return low == -INFINITY;
    }

    public double apply(double y) {
        return isIdentity() ? y : Math.log(high == INFINITY ? y - low : (y - low) / (high - y));
    }

    /** The images of a batch, and their {@link #logSlope}s. Neighbours are often one observed value, whose logarithm is then taken once. */
    public void apply(double[] values, double[] images, double[] logSlopes, int size) {
        double last = Double.NaN;
        double image = 0;
        double slope = 0;
        for (int b = 0; b < size; b++) {
            if (values[b] != last) {
                last = values[b];
                image = apply(last);
                slope = logSlope(last, image);
            }
            images[b] = image;
            logSlopes[b] = slope;
        }
    }

    /** The log of the derivative at {@code y}, whose image is given. */
    public double logSlope(double y, double image) {
        return isIdentity() ? 0 : high == INFINITY ? -image : -Math.log((y - low) * (high - y) / (high - low));
    }

    /** The image of the lower end of a whole number's cell. */
    public double lowerEnd(double y) {
        return y <= least ? -INFINITY : apply(y - 0.5);
    }

    public double upperEnd(double y) {
        return y >= largest ? INFINITY : apply(y + 0.5);
    }
}
