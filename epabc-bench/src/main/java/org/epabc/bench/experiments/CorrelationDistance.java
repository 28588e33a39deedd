package org.epabc.bench.experiments;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** The integral over all distances of the absolute difference between a Whittle-Matern correlation and a given one. */
final class CorrelationDistance {
    private static final double STEP = 0.125;

    /** Evenly spaced on the log scale, from 0.05 to about 1,000 units. */
    private static final double[] DISTANCES =
            IntStream.range(0, 80).mapToDouble(i -> 0.05 * Math.exp(i * STEP)).toArray();

    private final double[] reference;

    CorrelationDistance(double nu, double c) {
        reference = Arrays.stream(DISTANCES).map(h -> correlation(nu, h / c)).toArray();
    }

    double to(double nu, double c) {
        double sum = 0;
        for (int i = 0; i < DISTANCES.length; i++) {
            sum += Math.abs(correlation(nu, DISTANCES[i] / c) - reference[i]) * DISTANCES[i] * STEP;
        }
        return sum;
    }

    /** {@code E exp(-x^2 / 4T)} for {@code T ~ Gamma(nu, 1)}, by the trapezoid rule in {@code log T}. */
    static double correlation(double nu, double x) {
        double step = Math.min(0.5, 0.8 / Math.sqrt(nu));
        double logGamma = Gamma.logGamma(nu);
        double quarter = x * x / 4;
        double sum = 0;
        double shrink = Math.exp(-step);
        double t = 3 * nu + 30;
        for (double logT = Math.log(t); quarter < 30 * t; logT -= step, t *= shrink) {
            sum += Math.exp(nu * logT - t - quarter / t - logGamma);
        }
        return sum * step;
    }
}
