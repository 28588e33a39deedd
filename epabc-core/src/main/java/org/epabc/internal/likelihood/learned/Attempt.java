package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.List;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.likelihood.learned.fresh.FreshDraws;
import org.epabc.internal.likelihood.learned.fresh.Misfit;

/**
 * A trained ensemble, and what fresh draws and its members say of it.
 *
 * @param noise the error that the fresh draws leave in each mean, in posterior standard deviations
 */
record Attempt(
        Ensemble ensemble,
        Design design,
        Posterior posterior,
        List<FreshDraws> fresh,
        Disagreement disagreement,
        double noise,
        Misfit misfit) {
    /** The root of a divergence overstates the error that it causes, since much of it lies where theta has no say. */
    private static final double TOLERATED_MISFIT = 2;

    /** For each mean, in posterior standard deviations. */
    double[] errors() {
        return Arrays.stream(disagreement.ofMeans())
                .map(own -> Math.hypot(own, noise))
                .toArray();
    }

    double error() {
        return Math.hypot(disagreement.largest(), noise);
    }

    boolean fits(double accuracy) {
        return misfit.divergence() <= TOLERATED_MISFIT * accuracy * accuracy;
    }

    boolean isCovered() {
        return design.covers(posterior.sample());
    }
}
