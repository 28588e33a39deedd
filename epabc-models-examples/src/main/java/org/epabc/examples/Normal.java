package org.epabc.examples;

import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;

/** {@code y ~ N(mean, sd^2)}. */
final class Normal extends IidModel {
    Normal(Options options) {
        super(
                options,
                theta -> sampler(theta[0], theta[1]),
                Parameter.of("mean", Range.REAL, "The mean"),
                Parameter.of("sd", Range.POSITIVE, "The standard deviation"));
    }

    static Simulator.Sampler sampler(double mean, double sd) {
        return (random, count, chunks, offset) -> {
            for (int k = offset; k < offset + count; k++) {
                chunks[k] = mean + sd * random.nextGaussian();
            }
        };
    }
}
