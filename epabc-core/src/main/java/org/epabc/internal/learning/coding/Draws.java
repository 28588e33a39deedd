package org.epabc.internal.learning.coding;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Summaries that were simulated under one condition, at one parameter value.
 *
 * @param label the condition's place among those of its law
 * @param summaries one after another, with NaN in the slots that the condition lacks; an invalid draw is all NaN
 */
public record Draws(int label, double[] theta, double[] summaries) {

    /** One slot's values, without the gaps. */
    DoubleStream values(int slot, int width) {
        return IntStream.range(0, summaries.length / width)
                .mapToDouble(k -> summaries[k * width + slot])
                .filter(y -> !Double.isNaN(y));
    }
}
