package org.epabc.internal.updater;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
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
        private final PoolPolicy policy;
        private final Allocation allocation;
        private final List<SimulatedPool> retired = new ArrayList<>();
        private @Nullable SimulatedPool current;

        Passes(ExponentialFamily family, Simulations simulations) {
            this.family = family;
            this.simulations = simulations;
            groups = Groups.of(simulations);
            policy = new PoolPolicy(family, simulations.sites(), FEWEST_POINTS);
            allocation = new Allocation(groups.groupOf(), groups.members().size());
        }

        @Override
        public List<Estimate> estimate(Request request) {
            SimulatedPool pool = poolFor(request);
            allocation.ask(request);
            pool.fill(request, allocation, retired);
            PoolEstimator estimator = estimator(pool, request);
            IntFunction<Estimate> each = k -> estimator.estimate(request.sites()[k]);
            List<Estimate> estimates = simulations.map(request.sites().length, each);
            // Counts can be ample and yet fall where the cavity has little weight.
            while (!request.isRough() && pool.extend(request, estimates, allocation)) {
                estimates = simulations.map(request.sites().length, each);
            }
            return estimates;
        }

        @Override
        public boolean recycles() {
            return true;
        }

        @Override
        public Optional<Residuals> residuals(Request request) {
            return Optional.ofNullable(current)
                    .map(pool -> estimator(pool, request).residuals());
        }

        private PoolEstimator estimator(SimulatedPool pool, Request request) {
            return new PoolEstimator(
                    family, Stream.concat(retired.stream(), Stream.of(pool)).toList(), request);
        }

        /** Values the pools so far afresh, and keeps those that are worth the arithmetic. */
        private void retire(Request request) {
            if (current != null) {
                retired.add(current);
            }
            retired.forEach(old -> old.retire(request, allocation));
            double best =
                    retired.stream().mapToDouble(SimulatedPool::worth).max().orElse(0);
            retired.removeIf(old -> old.worth() <= NEGLIGIBLE * best || !PoolPolicy.isUsable(old.pool(), request));
        }

        private SimulatedPool poolFor(Request request) {
            if (current == null || !policy.keeps(current.pool(), request, simulations.isSpent())) {
                retire(request);
                int points = policy.points(request, allocation.fewestDraws(request.error()));
                Pool pool = new Pool(family, request.global(), simulations.unitPoints(points));
                current = new SimulatedPool(family, simulations, groups, pool);
            }
            return current;
        }
    }
}
