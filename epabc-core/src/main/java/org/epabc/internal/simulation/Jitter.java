package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Norm;
import org.epabc.internal.run.Settings;

/** Noise from the ball of a positive epsilon. The density of a summary with this noise is its ABC factor over the ball's volume. */
public record Jitter(double epsilon, Norm norm, boolean scaled) {
    public static final Jitter NONE = new Jitter(0, Norm.EUCLIDEAN, false);

    public static Jitter of(Settings settings) {
        return new Jitter(
                settings.epsilon() instanceof Epsilon.Fixed fixed ? fixed.value() : 0,
                settings.norm(),
                settings.scaleSummaries());
    }

    /** Adds the noise to each of these summaries of one site. */
    void addTo(double[] summaries, double[] scales, RandomGenerator random) {
        double[] noise = new double[scales.length];
        for (int at = 0; at < summaries.length && epsilon > 0; at += noise.length) {
            Arrays.setAll(noise, j -> norm == Norm.MAXIMUM ? 2 * random.nextDouble() - 1 : random.nextGaussian());
            double radius = norm == Norm.MAXIMUM
                    ? 1
                    : Math.pow(random.nextDouble(), 1.0 / noise.length) / Math.sqrt(Vectors.dot(noise, noise));
            for (int j = 0; j < noise.length; j++) {
                summaries[at + j] += epsilon * radius * noise[j] * (scaled ? scales[j] : 1);
            }
        }
    }

    /** The log of what turns this site's density into one of scaled summaries, whose ball the evidence divides out. */
    public double logScale(double[] scales) {
        return scaled && epsilon > 0 ? Arrays.stream(scales).map(Math::log).sum() : 0;
    }
}
