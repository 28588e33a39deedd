package org.epabc.internal.likelihood.counted.updater;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.hybrid.PointsPolicy;
import org.epabc.internal.hybrid.ProposalPoints;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 8, for any scheduler and any sharing of simulators. A pool holds acceptance counts at fixed points. Each
 * simulator adds draws to it when one of its sites is asked for, and it is kept until its effective sample size drops.
 */
public final class Recycling implements SiteUpdater {
    @Override
    public Session start(ExponentialFamily family, Simulations simulations) {
        return new Passes(family, simulations);
    }

    private static final class Passes implements Session {
        private static final int FEWEST_POINTS = 1024;

        /** A retired pool that is worth less than this share of the best one is dropped. */
        private static final double NEGLIGIBLE = 0.15;

        private final ExponentialFamily family;
        private final Simulations simulations;
        private final Groups groups;
        private final PointsPolicy policy;
        private final Allocation allocation;
        private final List<Pool> retired = new ArrayList<>();
        private @Nullable Pool current;

        Passes(ExponentialFamily family, Simulations simulations) {
            this.family = family;
            this.simulations = simulations;
            groups = Groups.of(simulations);
            policy = new PointsPolicy(family, simulations.sites(), FEWEST_POINTS);
            allocation = new Allocation(groups.groupOf(), groups.members().size());
        }

        @Override
        public List<Estimate> estimate(Request request) {
            Pool pool = poolFor(request);
            allocation.ask(request);
            pool.fill(request, allocation, retired);
            List<Estimate> estimates = reweight(pool, request);
            // Counts can be ample and yet fall where the cavity has little weight.
            while (!request.isRough() && pool.extend(request, estimates, allocation)) {
                estimates = reweight(pool, request);
            }
            return estimates;
        }

        /** Each site's hybrid, from the pool's acceptances under the weights of its cavity. */
        private List<Estimate> reweight(Pool pool, Request request) {
            PoolEstimator estimator = estimator(pool, request);
            return simulations.map(request.sites().length, k -> estimator.estimate(request.sites()[k]));
        }

        @Override
        public boolean recycles() {
            return true;
        }

        @Override
        public Optional<Residuals> residuals(Request request) {
            return Optional.ofNullable(current)
                    .map(pool -> estimator(pool, request).residuals(simulations::map));
        }

        private PoolEstimator estimator(Pool pool, Request request) {
            return new PoolEstimator(
                    family, Stream.concat(retired.stream(), Stream.of(pool)).toList(), request);
        }

        /** Values the pools so far afresh, and keeps those that are worth the arithmetic. */
        private void retire(Request request) {
            if (current != null) {
                retired.add(current);
            }
            retired.forEach(old -> old.retire(request, allocation));
            double best = retired.stream().mapToDouble(Pool::worth).max().orElse(0);
            retired.removeIf(
                    old -> old.worth() <= NEGLIGIBLE * best || !PointsPolicy.isUsable(old.proposal(), request));
        }

        private Pool poolFor(Request request) {
            if (current == null || !policy.keeps(current.proposal(), request, simulations.isSpent())) {
                retire(request);
                int points = policy.points(request, allocation.fewestDraws(request.error()));
                ProposalPoints proposal = new ProposalPoints(family, request.global(), simulations.unitPoints(points));
                current = new Pool(family, simulations, groups, proposal);
            }
            return current;
        }
    }
}
