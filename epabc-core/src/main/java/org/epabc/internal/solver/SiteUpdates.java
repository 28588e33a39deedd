package org.epabc.internal.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Hybrids;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.tuning.Precision;

/** Sends each site to the source of its factor. Valid until the origin of the approximation moves. */
final class SiteUpdates {
    /** A step in standard deviations that is small enough to be linear. */
    private static final double NUDGE = 0.05;

    /** Three updates of which two are damped bring a site close to its fixed point, even if it would overshoot. */
    private static final double[] SETTLING = {1, 0.8, 0.6};

    private final Target target;
    private final int[] sites;
    private final boolean hadBounds;
    private final List<Part> parts;

    private record Part(int[] sites, int offset, SiteUpdater.Session session) {
        /** The request for this part's sites among a block. */
        Request request(int[] block, Approximation q, Precision precision) {
            int[] own = Arrays.stream(block)
                    .filter(i -> Arrays.binarySearch(sites, i) >= 0)
                    .map(i -> i - offset)
                    .toArray();
            return new Request(q, own, offset, precision.error(), precision.rough());
        }
    }

    SiteUpdates(Target target, double[] origin) {
        this.target = target;
        sites = target.sites();
        hadBounds = target.data().domain().isBounded();
        parts = target.sources().stream()
                .map(source -> new Part(source.sites(), source.offset(), source.hybrids(origin)))
                .toList();
    }

    /** Whether what is known of the simulators has changed site 0 since these sessions began. */
    boolean isOutdated() {
        return hadBounds != target.data().domain().isBounded();
    }

    boolean recycles() {
        return parts.stream()
                .allMatch(part -> part.sites().length == 0 || part.session().recycles());
    }

    Hybrids at(Precision precision) {
        return new Hybrids() {
            @Override
            public int[] sites() {
                return sites;
            }

            @Override
            public List<Estimate> estimate(int[] block, Approximation q) {
                return SiteUpdates.this.estimate(block, q, precision);
            }

            @Override
            public boolean recycles() {
                return SiteUpdates.this.recycles();
            }
        };
    }

    /** What the kept simulations show of the posterior beyond the approximation. The parts add up. */
    List<SiteUpdater.Residuals> residuals(Approximation q, Precision precision) {
        return parts.stream()
                .flatMap(part -> part.session().residuals(part.request(sites, q, precision)).stream())
                .toList();
    }

    /** The derivative of the sum of the sites' fixed points, as the global approximation moves along a unit direction. */
    double[] slope(Approximation q, double[] direction, Precision precision) {
        double[] ahead = settledSum(q.heldAt(Vectors.add(q.global(), NUDGE, direction)), precision);
        double[] behind = settledSum(q.heldAt(Vectors.add(q.global(), -NUDGE, direction)), precision);
        return Vectors.scale(Vectors.add(ahead, -1, behind), 0.5 / NUDGE);
    }

    /** The sum of the sites once each has adapted to a global approximation that is held still. */
    private double[] settledSum(Approximation held, Precision precision) {
        double[] sum = new double[held.global().length];
        for (double alpha : SETTLING) {
            List<Estimate> estimates = estimate(sites, held, precision);
            for (int k = 0; k < sites.length; k++) {
                if (!estimates.get(k).isPutOff()) {
                    held.moveSite(sites[k], alpha, estimates.get(k).change());
                    sum = Vectors.add(sum, alpha, estimates.get(k).change());
                }
            }
        }
        return sum;
    }

    private List<Estimate> estimate(int[] block, Approximation q, Precision precision) {
        Map<Integer, Estimate> estimates = new HashMap<>();
        for (Part part : parts) {
            Request request = part.request(block, q, precision);
            if (request.sites().length > 0) {
                List<Estimate> answers = part.session().estimate(request);
                requireWellFormed(answers, request);
                IntStream.range(0, answers.size())
                        .forEach(k -> estimates.put(request.sites()[k] + part.offset(), answers.get(k)));
            }
        }
        return Arrays.stream(block)
                .mapToObj(i -> Objects.requireNonNull(estimates.get(i)))
                .toList();
    }

    private static void requireWellFormed(List<Estimate> estimates, Request request) {
        boolean sound = estimates.size() == request.sites().length
                && estimates.stream()
                        .allMatch(estimate -> estimate.isPutOff()
                                || (estimate.change().length == request.global().length
                                        && Arrays.stream(estimate.change()).allMatch(Double::isFinite)));
        if (!sound) {
            throw new IllegalStateException(
                    "the site updater did not return one finite estimate of the family's size for each site");
        }
    }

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

        @Override
        public double[] cavity(int site) {
            return q.cavity(site + offset);
        }

        @Override
        public Optional<ToDoubleFunction<double[]>> importance() {
            return q.feedback().importance();
        }
    }
}
