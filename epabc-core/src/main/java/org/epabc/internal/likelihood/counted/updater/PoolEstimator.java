package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater.Acceptance;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.api.SiteUpdater.Request;
import org.epabc.api.SiteUpdater.Residuals;
import org.epabc.internal.hybrid.Jackknife;
import org.epabc.internal.hybrid.Moments;
import org.epabc.internal.hybrid.ProposalPoints;
import org.epabc.internal.hybrid.Reference;
import org.epabc.internal.hybrid.Residual;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Mapper;

/**
 * Answers one request from the counts at hand, and simulates nothing. Each pool estimates the same integrals, so
 * several are averaged by what their draws are worth. Thread-safe.
 */
final class PoolEstimator {
    /**
     * Amplified noise lies along one direction, which 32 groups measure to only 13%, and a run pays twice that share in
     * simulations. A pool with points enough for smaller groups to be evenly spread is therefore cut finer.
     */
    private static final int FINE_CUTS = 4;

    private static final int FINE_FROM = ProposalPoints.sizeFor(8192);

    private final ExponentialFamily family;
    private final Request request;
    private final List<View> views;
    private final Optional<Reference> usual;

    PoolEstimator(ExponentialFamily family, List<Pool> pools, Request request) {
        this.family = family;
        this.request = request;
        boolean fine = request.importance().isPresent()
                && pools.get(pools.size() - 1).proposal().size() >= FINE_FROM;
        views = pools.stream()
                .map(pool -> View.of(pool, request.global(), fine ? FINE_CUTS : 1))
                .toList();
        usual = views.size() == 1 ? Reference.of(family, views.get(0).moments()) : Optional.empty();
    }

    Estimate estimate(int site) {
        List<View> used =
                views.stream().filter(view -> view.counts().worth(site) > 0).toList();
        Acceptance seen =
                used.stream().map(view -> view.counts().acceptance(site)).reduce(Acceptance.NONE, Acceptance::plus);
        return estimate(site, used).withAcceptance(seen);
    }

    Residuals residuals(Mapper mapper) {
        List<Residuals> parts = views.stream()
                .map(view -> Residual.sum(
                        view.proposal(),
                        view.global(),
                        Arrays.stream(request.sites())
                                .filter(site -> view.counts().worth(site) > 0)
                                .toArray(),
                        site -> new Residual.Site(hybrid(view, site), view.global(site)),
                        mapper))
                .toList();
        return Residual.average(
                parts, views.stream().mapToDouble(view -> view.counts().worth()).toArray());
    }

    private Estimate estimate(int site, List<View> used) {
        List<Weights> hybrids = used.stream().map(view -> hybrid(view, site)).toList();
        double top = IntStream.range(0, used.size())
                .mapToDouble(k -> hybrids.get(k).logUnit() + logShare(used.get(k), site))
                .max()
                .orElse(0);
        double sum = 0;
        double squares = 0;
        double variance = 0;
        for (int k = 0; k < used.size(); k++) {
            double scale = Math.exp(hybrids.get(k).logUnit() + logShare(used.get(k), site) - top);
            double[] weights = hybrids.get(k).values();
            int[] accepted = used.get(k).counts().accepted(site);
            for (int m = 0; m < weights.length; m++) {
                double weight = scale * weights[m];
                sum += weight;
                squares += weight * weight;
                variance += weight * weight / Math.max(1, accepted[m]);
            }
        }
        if (!(sum * sum / variance >= Jackknife.fewest(family))) {
            return Estimate.putOff();
        }
        Moments hybrid = IntStream.range(0, used.size())
                .mapToObj(k -> used.get(k).moments(hybrids.get(k)).times(logShare(used.get(k), site)))
                .reduce(Moments::plus)
                .orElseThrow();
        double size = sum * sum / squares;
        return reference(site, used)
                .map(global -> Jackknife.estimate(family, hybrid, global, size))
                .orElseGet(Estimate::putOff);
    }

    /** The approximation's moments over the very points that a site's hybrid is taken over. */
    private Optional<Reference> reference(int site, List<View> used) {
        if (views.size() == 1 && used.get(0).isComplete(site)) {
            return usual;
        }
        return used.stream()
                .map(view -> view.moments(site).times(logShare(view, site)))
                .reduce(Moments::plus)
                .flatMap(moments -> Reference.of(family, moments));
    }

    /** The log of the factor on a pool's weights. Hybrid and approximation share it, so only ratios matter. */
    private double logShare(View view, int site) {
        return views.size() == 1
                ? 0
                : Math.log(view.counts().worth(site) / view.proposal().size());
    }

    /** The cavity's weight times the acceptance rate, at each point. */
    private Weights hybrid(View view, int site) {
        int[] accepted = view.counts().accepted(site);
        int[] drawn = view.counts().drawn(site);
        double[] logs = view.proposal().logWeights(request.cavity(site));
        Weights cavity = Weights.of(restrict(logs, accepted));
        double[] values = cavity.values();
        for (int m = 0; m < values.length; m++) {
            values[m] *= (double) accepted[m] / Math.max(1, drawn[m]);
        }
        return cavity;
    }

    /** The log weights, with no weight where the count is 0. */
    private static double[] restrict(double[] logs, int[] counts) {
        double[] kept = new double[logs.length];
        for (int m = 0; m < kept.length; m++) {
            kept[m] = counts[m] > 0 ? logs[m] : Double.NEGATIVE_INFINITY;
        }
        return kept;
    }

    /** A pool under the global approximation. A site's own weights leave out the points where it has no draws. */
    private record View(Pool counts, double[] logs, Weights global, Moments moments, int cuts) {
        static View of(Pool counts, double[] lambda, int cuts) {
            double[] logs = counts.proposal().logWeights(lambda);
            Weights global = Weights.of(logs);
            return new View(counts, logs, global, counts.proposal().moments(global, cuts), cuts);
        }

        ProposalPoints proposal() {
            return counts.proposal();
        }

        boolean isComplete(int site) {
            for (int count : counts.drawn(site)) {
                if (count == 0) {
                    return false;
                }
            }
            return true;
        }

        Weights global(int site) {
            return isComplete(site) ? global : Weights.of(restrict(logs, counts.drawn(site)));
        }

        Moments moments(int site) {
            return isComplete(site) ? moments : moments(global(site));
        }

        Moments moments(Weights weights) {
            return proposal().moments(weights, cuts);
        }
    }
}
