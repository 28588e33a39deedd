package org.epabc.internal.error;

import org.epabc.api.ExponentialFamily;

/** The error of an approximation: the noise of one pass, amplified by the feedback between its sites. */
public record MonteCarloError(Noise noise, Feedback feedback) {
    public static MonteCarloError unknown(ExponentialFamily family) {
        return new MonteCarloError(Noise.unknown(family), Feedback.NONE);
    }

    public MonteCarloError with(Noise other) {
        return new MonteCarloError(other, feedback);
    }

    public MonteCarloError with(Feedback other) {
        return new MonteCarloError(noise, other);
    }

    public double[] ofMeans(double[] global) {
        return noise.map(feedback::apply).ofMeans(global);
    }

    /** The largest error of a mean, in standard deviations. */
    public double relative(double[] global) {
        return noise.map(feedback::apply).relative(global);
    }
}
