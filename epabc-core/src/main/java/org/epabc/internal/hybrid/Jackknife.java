package org.epabc.internal.hybrid;

import java.util.Arrays;
import java.util.Optional;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;

/**
 * Turns hybrid moments into a site's change. Leaving out one group at a time measures the noise, and removes the bias
 * of order 1 / acceptances that inverting a covariance brings (section 3.2), for any family and any weights.
 */
public final class Jackknife {

    private static final double HARMLESS_BIAS = 0.02;

    private Jackknife() {}

    /** The acceptances below which a site is put off. */
    public static double fewest(ExponentialFamily family) {
        return 4.0 * (family.dimension() + 2);
    }

    /** The effective sample size from which moments are taken at face value. */
    public static double enough(ExponentialFamily family) {
        return 10.0 * (family.dimension() + 2);
    }

    /**
     * The size at which the bias that the jackknife leaves is harmless. It is about {@code ((d + 2) / size)^2} of the
     * precision at each site. That adds up over sites, and no averaging of passes removes it.
     */
    public static double unbiased(ExponentialFamily family, int sites) {
        return Math.max(enough(family), (family.dimension() + 2) * Math.sqrt(sites / HARMLESS_BIAS));
    }

    /** The estimate from a hybrid sample of the given effective size. */
    public static SiteUpdater.Estimate estimate(
            ExponentialFamily family, Moments hybrid, Reference global, double size) {
        // A few points would collapse the approximation onto themselves, so their moments are mixed with its own.
        double share = size >= enough(family) ? 1 : 0.3 + 0.6 * size / enough(family);
        int groups = hybrid.groups();
        double[][] changes = new double[groups + 1][];
        for (int r = groups; r >= 0; r--) {
            Optional<double[]> change = change(family, hybrid, global, r, share);
            if (change.isEmpty() && r == groups) {
                return SiteUpdater.Estimate.putOff();
            }
            // Where one group holds all the weight, the estimate is as uncertain as it is large.
            changes[r] = change.orElseGet(() -> new double[family.size() + 1]);
        }
        double[] whole = changes[groups];
        double[][] noise = Arrays.copyOf(changes, groups);
        double factor = Math.sqrt((groups - 1.0) / groups) / share;
        for (int j = 0; j < whole.length; j++) {
            double mean = 0;
            for (double[] row : noise) {
                mean += row[j] / groups;
            }
            for (double[] row : noise) {
                row[j] = factor * (row[j] - mean);
            }
            whole[j] -= share == 1 ? (groups - 1) * (mean - whole[j]) : 0;
        }
        SiteUpdater.Estimate estimate = SiteUpdater.Estimate.of(
                        Arrays.copyOf(whole, family.size()), whole[family.size()])
                .withNoise(noise);
        return share < 1 ? estimate.asPartial() : estimate;
    }

    /** The change of the natural parameter and then the log scale, without one group. */
    private static Optional<double[]> change(
            ExponentialFamily family, Moments hybrid, Reference global, int without, double share) {
        double[] eta = hybrid.eta(without);
        for (int j = 0; j < eta.length && share < 1; j++) {
            eta[j] = share * eta[j] + (1 - share) * global.eta()[without][j];
        }
        double logScale = hybrid.logWeight(without) - global.logWeight()[without];
        if (!Double.isFinite(logScale)) {
            return Optional.empty();
        }
        return family.toNatural(eta).map(lambda -> {
            double[] change = new double[eta.length + 1];
            for (int j = 0; j < eta.length; j++) {
                change[j] = lambda[j] - global.lambda()[without][j];
            }
            change[eta.length] = logScale;
            return change;
        });
    }
}
