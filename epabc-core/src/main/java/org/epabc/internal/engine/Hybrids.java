package org.epabc.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.updater.Weighting;

/** Sends each site to whoever estimates its hybrid: the run's updater if it is simulated, else weighting. */
final class Hybrids {
    private final Approximation q;
    private final int simulatedSites;
    private final int[] active;
    private final boolean hadDomain;
    private final Dispatcher dispatcher;
    private final SiteUpdater.Session simulated;
    private final SiteUpdater.Session weighted;

    /** Valid until the origin of {@code q} moves. */
    Hybrids(Dispatcher dispatcher, Approximation q, Ball ball) {
        this.q = q;
        this.dispatcher = dispatcher;
        PriorFactor prior = new PriorFactor(dispatcher);
        simulatedSites = dispatcher.likelihood().sites();
        active = IntStream.range(prior.isApproximate() ? 0 : 1, q.sites()).toArray();
        hadDomain = dispatcher.observations().hasDomain();
        simulated = dispatcher.components().updater().start(q.family(), dispatcher.simulations(ball, q.origin()));
        weighted = new Weighting(
                q.family(),
                q.sites() - simulatedSites,
                dispatcher::unitPoints,
                (sites, points) -> logFactors(prior, ball, sites, points));
    }

    /** The sites that are updated. */
    int[] active() {
        return active;
    }

    /** Whether what is known of the simulators has changed site 0 since these sessions began. */
    boolean isOutdated() {
        return hadDomain != dispatcher.observations().hasDomain();
    }

    boolean recycles() {
        return simulatedSites == 0 || simulated.recycles();
    }

    /** One estimate for each site of the block. */
    List<Estimate> estimate(int[] block, Aim aim) {
        Map<Integer, Estimate> estimates = new HashMap<>();
        for (boolean kind : new boolean[] {true, false}) {
            Request request = request(block, kind, aim);
            if (request.sites().length > 0) {
                List<Estimate> answers = (kind ? simulated : weighted).estimate(request);
                requireWellFormed(answers, request.sites().length);
                IntStream.range(0, answers.size())
                        .forEach(k -> estimates.put(request.sites()[k] + request.offset(), answers.get(k)));
            }
        }
        return Arrays.stream(block)
                .mapToObj(i -> Objects.requireNonNull(estimates.get(i)))
                .toList();
    }

    /** What the kept simulations show of the posterior beyond the approximation. The parts add up. */
    List<SiteUpdater.Residuals> residuals(Aim aim) {
        return Stream.concat(
                        simulated.residuals(request(active, true, aim)).stream(),
                        weighted.residuals(request(active, false, aim)).stream())
                .toList();
    }

    private Request request(int[] block, boolean ofSimulated, Aim aim) {
        int offset = ofSimulated ? 1 : 0;
        int[] sites = Arrays.stream(block)
                .filter(i -> (i >= 1 && i <= simulatedSites) == ofSimulated)
                .map(i -> i - offset)
                .toArray();
        return new Request(q, sites, offset, aim.error(), aim.rough());
    }

    private void requireWellFormed(List<Estimate> estimates, int count) {
        boolean sound = estimates.size() == count
                && estimates.stream()
                        .allMatch(estimate -> estimate.isPutOff()
                                || (estimate.change().length == q.family().size()
                                        && Arrays.stream(estimate.change()).allMatch(Double::isFinite)));
        if (!sound) {
            throw new IllegalStateException(
                    "the site updater did not return one finite estimate of the family's size for each site");
        }
    }

    private Optional<double[][]> logFactors(PriorFactor prior, Ball ball, int[] sites, double[][] points) {
        int[] factors = Arrays.stream(sites)
                .filter(i -> i > 0)
                .map(i -> i - 1 - simulatedSites)
                .toArray();
        Optional<double[][]> densities = dispatcher.logDensities(factors, points, q.origin());
        int priorAt = Arrays.stream(sites).boxed().toList().indexOf(0);
        if (priorAt < 0 || densities.isEmpty()) {
            return densities;
        }
        return prior.logs(points, q.origin(), ball).map(logs -> {
            List<double[]> all = new ArrayList<>(Arrays.asList(densities.get()));
            all.add(priorAt, logs);
            return all.toArray(double[][]::new);
        });
    }

    /** {@code offset} turns an updater's number for a site into the approximation's. */
    private record Request(Approximation q, int[] sites, int offset, double error, boolean isRough)
            implements SiteUpdater.Request {
        @Override
        public double[] global() {
            return q.global();
        }

        @Override
        public double[] site(int site) {
            return q.site(site + offset);
        }
    }
}
