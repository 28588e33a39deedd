package org.epabc.internal.likelihood.learned.density;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Summaries that were simulated for one unit at one parameter value.
 *
 * @param point where the design put it
 * @param summaries one after another, in the law's slots; an invalid draw is all NaN
 */
public record Draws(SharedLaw.Unit unit, double[] point, double[] theta, double[] summaries) {
    /** One slot's values, without the gaps. */
    DoubleStream values(int slot, int width) {
        return IntStream.range(0, summaries.length / width)
                .mapToDouble(k -> summaries[k * width + slot])
                .filter(y -> !Double.isNaN(y));
    }
}
