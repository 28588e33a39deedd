package org.epabc.examples;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;

/** The stationary process {@code x_t = mean + slope (x_(t-1) - mean) + sd u_t}, whose margin has sd {@code spread}. */
record Autoregression(double mean, double slope, double sd, double spread) {
    static Autoregression of(double mean, double slope, double sd) {
        return new Autoregression(mean, slope, sd, sd / Math.sqrt((1 - slope) * (1 + slope)));
    }

    /** From {@code intercept, slope, sd}. */
    static Autoregression ofIntercept(double[] theta) {
        return of(theta[0] / (1 - theta[1]), theta[1], theta[2]);
    }

    double first(RandomGenerator random) {
        return mean + spread * random.nextGaussian();
    }

    double next(double x, RandomGenerator random) {
        return mean + slope * (x - mean) + sd * random.nextGaussian();
    }

    /** Draws independent stretches of {@code size} successive values. */
    Simulator.Sampler blocks(int size) {
        return (random, count, chunks, offset) -> {
            for (int start = offset; start < offset + count * size; start += size) {
                chunks[start] = first(random);
                for (int t = start + 1; t < start + size; t++) {
                    chunks[t] = next(chunks[t - 1], random);
                }
            }
        };
    }

    /** One endless path, a value at each call. */
    DoubleSupplier path(RandomGenerator random) {
        double[] x = {first(random)};
        return () -> {
            x[0] = next(x[0], random);
            return x[0];
        };
    }
}
