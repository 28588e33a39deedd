package org.epabc.internal.likelihood.known;

import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Domain;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;

/**
 * The factor of site 0: the prior, cut to where the simulators give valid draws if they have such a domain. EP makes too
 * much of a hard edge that every site repeats, so the edge is counted here, once.
 */
final class PriorFactor {
    private static final double[] TEST_QUANTILES = {0.001, 0.1, 0.4, 0.8, 0.999};
    private static final double ROUNDING = 1e-7;

    private final Domain domain;
    private final JointPrior prior;
    private final ExponentialFamily family;
    private final boolean inFamily;

    PriorFactor(JointPrior prior, ExponentialFamily family, Domain domain) {
        this.prior = prior;
        this.family = family;
        this.domain = domain;
        inFamily = !prior.isCut() && isMatchedBy(Approximation.ofPrior(family, prior, 0));
    }

    /** Whether site 0 has to be updated like the others. */
    boolean isApproximate() {
        return !inFamily || domain.isBounded();
    }

    /** The log of the factor at each point, against the family's base measure. */
    Optional<double[]> logs(double[][] points, double[] origin) {
        return domain.excludes(points, origin)
                .map(outside -> IntStream.range(0, points.length)
                        .mapToDouble(m -> outside.test(m)
                                ? Double.NEGATIVE_INFINITY
                                : prior.logDensity(Vectors.add(origin, 1, points[m])) - family.logBase(points[m]))
                        .toArray());
    }

    /** Compares the two densities, which tells for any family whether the prior is one of its members. */
    private boolean isMatchedBy(Approximation member) {
        double[] t = new double[family.size()];
        for (int k = 0; k < TEST_QUANTILES.length; k++) {
            double[] working = new double[family.dimension()];
            for (int j = 0; j < working.length; j++) {
                working[j] = prior.free().get(j).quantile(TEST_QUANTILES[(j + k) % TEST_QUANTILES.length]);
            }
            double[] x = Vectors.add(working, -1, member.origin());
            family.statistics(x, t);
            double log = family.logBase(x) + Vectors.dot(member.global(), t) - family.logPartition(member.global());
            if (!(Math.abs(log - prior.logDensity(working)) < ROUNDING)) {
                return false;
            }
        }
        return true;
    }
}
