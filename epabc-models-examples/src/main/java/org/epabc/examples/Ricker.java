package org.epabc.examples;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/** {@code y_t ~ Poisson(scale N_t)} with {@code N_t = N_(t-1) exp(growth - N_(t-1) + noise e_t)}, from {@code N_0 = 1}. */
final class Ricker extends HiddenCounts {
    Ricker(Options options) {
        super(
                options,
                Parameter.of("growth", Range.REAL, "The log of the growth rate of a small population")
                        .withExample(3.8),
                Parameter.of("noise", Range.POSITIVE, "The standard deviation of each step's log growth")
                        .withExample(0.3),
                Parameter.of("scale", Range.POSITIVE, "The mean count for a population of 1")
                        .withExample(10));
    }

    /** The state is kept as a logarithm, since a crash takes it below the least double. */
    @Override
    DoubleSupplier start(double[] theta, RandomGenerator random) {
        double[] log = {0};
        return () -> {
            log[0] += theta[0] - Math.exp(log[0]) + theta[1] * random.nextGaussian();
            return Counts.poisson(theta[2] * Math.exp(log[0])).draw(random);
        };
    }
}
