package org.epabc.internal.tuning;

import org.epabc.internal.run.Settings;
import org.jspecify.annotations.Nullable;

/**
 * What the tuning works towards.
 *
 * @param accuracy the Monte Carlo error allowed in each mean, in posterior standard deviations
 * @param damping the user's alpha, or null for the tuning's choice
 */
public record Goal(double accuracy, int maxPasses, @Nullable Double damping) {
    public static Goal of(Settings settings) {
        return new Goal(settings.accuracy(), settings.maxPasses(), settings.damping());
    }

    public Goal withAccuracy(double value) {
        return new Goal(value, maxPasses, damping);
    }
}
