package org.epabc.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Counts;
import org.epabc.internal.simulation.Dispatcher;

/**
 * The factor of site 0: the prior, cut to where the simulators give valid draws if they have such a domain. EP makes too
 * much of a hard edge that every site repeats, so the edge is counted here, once.
 */
final class PriorFactor {
    private static final double[] TEST_QUANTILES = {0.001, 0.1, 0.4, 0.8, 0.999};
    private static final double ROUNDING = 1e-7;

    private final Dispatcher dispatcher;
    private final JointPrior prior;
    private final ExponentialFamily family;
    private final boolean inFamily;

    PriorFactor(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        prior = dispatcher.components().prior();
        family = dispatcher.components().family();
        inFamily = isMatchedBy(Approximation.ofPrior(family, prior, 0));
    }

    /** Whether site 0 has to be updated like the others. */
    boolean isApproximate() {
        return !inFamily || dispatcher.observations().hasDomain();
    }

    /** The log of the factor at each point, against the family's base measure. */
    Optional<double[]> logs(double[][] points, double[] origin, Ball ball) {
        double[] logs = Arrays.stream(points)
                .mapToDouble(x -> prior.logDensity(Vectors.add(origin, 1, x)) - family.logBase(x))
                .toArray();
        if (dispatcher.observations().hasDomain()) {
            List<Counts> tables = dispatcher.likelihood().groups().stream()
                    .map(group -> dispatcher.counts(new int[] {group[0]}, ball, points, origin))
                    .toList();
            if (!dispatcher.count(tables, tables.stream().mapToInt(table -> 2).toArray())) {
                return Optional.empty();
            }
            Arrays.setAll(
                    logs,
                    m -> tables.stream().anyMatch(table -> table.isInvalid(m)) ? Double.NEGATIVE_INFINITY : logs[m]);
        }
        return Optional.of(logs);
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
