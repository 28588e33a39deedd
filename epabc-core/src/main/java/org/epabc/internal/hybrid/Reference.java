package org.epabc.internal.hybrid;

import java.util.Arrays;
import java.util.Optional;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;

/**
 * The global approximation as an estimate sees it, for the whole sample and without each group. A hybrid is compared
 * with the approximation weighted over the same points, so the error of the points, which all sites share, cancels
 * instead of growing with the number of sites.
 *
 * @param eta the moments, by group left out
 * @param lambda the natural parameters that match them
 * @param logWeight the log of the total weight
 */
public record Reference(double[][] eta, double[][] lambda, double[] logWeight) {
    /** The approximation as weighted points give it, or nothing if too few of them carry weight. */
    public static Optional<Reference> of(ExponentialFamily family, Moments moments) {
        Reference reference = empty(moments.groups());
        for (int r = 0; r <= moments.groups(); r++) {
            reference.eta[r] = moments.eta(r);
            Optional<double[]> lambda = family.toNatural(reference.eta[r]);
            if (lambda.isEmpty()) {
                return Optional.empty();
            }
            reference.lambda[r] = lambda.get();
            reference.logWeight[r] = moments.logWeight(r);
        }
        return Optional.of(reference);
    }

    /** The approximation itself, for a sample that would have the weight {@code exp(logWeight)} under it. */
    public static Reference exact(ExponentialFamily family, double[] global, double logWeight) {
        Reference reference = empty(SiteUpdater.REPLICATES);
        Arrays.fill(reference.eta, family.toMoments(global));
        Arrays.fill(reference.lambda, global);
        Arrays.fill(reference.logWeight, logWeight + Math.log1p(-1.0 / SiteUpdater.REPLICATES));
        reference.logWeight[SiteUpdater.REPLICATES] = logWeight;
        return reference;
    }

    private static Reference empty(int groups) {
        return new Reference(new double[groups + 1][], new double[groups + 1][], new double[groups + 1]);
    }
}
