package org.epabc.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.updater.Weighting;

/** Sends each site to whoever estimates its hybrid: the run's updater if it is simulated, else weighting. */
final class Hybrids {
    /** A step in standard deviations that is small enough to be linear. */
    private static final double NUDGE = 0.05;

    /** Three updates of which two are damped bring a site close to its fixed point, even if it would overshoot. */
    private static final double[] SETTLING = {1, 0.8, 0.6};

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
        return estimate(block, aim, q.global(), q::site);
    }

    /** The derivative of the sum of the sites' fixed points, as the global approximation moves along a unit direction. */
    double[] slope(double[] direction, Aim aim) {
        double[] ahead = settledSum(Vectors.add(q.global(), NUDGE, direction), aim);
        double[] behind = settledSum(Vectors.add(q.global(), -NUDGE, direction), aim);
        return Vectors.scale(Vectors.add(ahead, -1, behind), 0.5 / NUDGE);
    }

    /** The sum of the sites once each has adapted to a global approximation that is held still. */
    private double[] settledSum(double[] global, Aim aim) {
        double[][] sites = IntStream.range(0, q.sites()).mapToObj(q::site).toArray(double[][]::new);
        double[] sum = new double[global.length];
        for (double alpha : SETTLING) {
            List<Estimate> estimates = estimate(active, aim, global, i -> sites[i]);
            for (int k = 0; k < active.length; k++) {
                if (!estimates.get(k).isPutOff()) {
                    sites[active[k]] = Vectors.add(
                            sites[active[k]], alpha, estimates.get(k).change());
                    sum = Vectors.add(sum, alpha, estimates.get(k).change());
                }
            }
        }
        return sum;
    }

    private List<Estimate> estimate(int[] block, Aim aim, double[] global, IntFunction<double[]> sites) {
        Map<Integer, Estimate> estimates = new HashMap<>();
        ask(simulated, request(block, true, aim, global, sites), estimates);
        ask(weighted, request(block, false, aim, global, sites), estimates);
        return Arrays.stream(block)
                .mapToObj(i -> Objects.requireNonNull(estimates.get(i)))
                .toList();
    }

    private void ask(SiteUpdater.Session session, Request request, Map<Integer, Estimate> estimates) {
        if (request.sites().length > 0) {
            List<Estimate> answers = session.estimate(request);
            requireWellFormed(answers, request.sites().length);
            IntStream.range(0, answers.size())
                    .forEach(k -> estimates.put(request.sites()[k] + request.offset(), answers.get(k)));
        }
    }

    /** What the kept simulations show of the posterior beyond the approximation. The parts add up. */
    List<SiteUpdater.Residuals> residuals(Aim aim) {
        return Stream.concat(
                        simulated.residuals(request(active, true, aim, q.global(), q::site)).stream(),
                        weighted.residuals(request(active, false, aim, q.global(), q::site)).stream())
                .toList();
    }

    private Request request(int[] block, boolean ofSimulated, Aim aim, double[] global, IntFunction<double[]> values) {
        int offset = ofSimulated ? 1 : 0;
        int[] sites = Arrays.stream(block)
                .filter(i -> (i >= 1 && i <= simulatedSites) == ofSimulated)
                .map(i -> i - offset)
                .toArray();
        return new Request(
                global,
                values,
                sites,
                offset,
                aim.error(),
                aim.rough(),
                q.response().importance());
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
    private record Request(
            double[] global,
            IntFunction<double[]> values,
            int[] sites,
            int offset,
            double error,
            boolean isRough,
            Optional<ToDoubleFunction<double[]>> importance)
            implements SiteUpdater.Request {

        @Override
        public double[] site(int site) {
            return values.apply(site + offset);
        }
    }
}
