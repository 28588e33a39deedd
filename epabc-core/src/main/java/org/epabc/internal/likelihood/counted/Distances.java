package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;

/** How far an approximation's predictive draws lie from the data. Each answer is empty if the budget is short. */
public record Distances(SummarySampler sampler, Survey survey) {
    private static final int SITES = 48;
    private static final int POINTS = 256;
    private static final int DRAWS = 4;

    /** The tolerance at which the median site accepts this share of the draws that epsilon decides on. */
    public OptionalDouble typical(Approximation q, double rate) {
        int[] sites = inexactSites();
        if (sites.length == 0) {
            return OptionalDouble.of(0);
        }
        // Off a lattice, exact matches are atoms, and say nothing of the tolerance that the other values need.
        double[] quantiles = of(
                        q,
                        sites,
                        DRAWS,
                        all -> Arrays.stream(all)
                                .filter(d -> Double.isFinite(d) && (d > 0 || survey.isLattice()))
                                .toArray())
                .stream()
                .filter(d -> d.length > 0)
                .mapToDouble(d -> Spread.quantile(d, rate))
                .toArray();
        return quantiles.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(Spread.median(quantiles));
    }

    /** The least tolerance at which every site accepts this share of the draws. */
    public OptionalDouble largest(Approximation q, double rate) {
        int[] all = IntStream.range(0, sampler.sites().simulated()).toArray();
        int draws = (int) Math.min(POINTS, Math.ceil(1 / rate));
        return of(q, all, draws, d -> new double[] {Spread.quantile(d, rate)}).stream()
                .mapToDouble(quantile -> quantile[0])
                .filter(Double::isFinite)
                .max();
    }

    /** Whether this tolerance is seen to accept exact matches, and nothing else. */
    public boolean admitsOnlyExact(Approximation q, double epsilon) {
        double[] within = of(q, inexactSites(), DRAWS, UnaryOperator.identity()).stream()
                .flatMapToDouble(Arrays::stream)
                .filter(d -> d <= epsilon)
                .toArray();
        return within.length > 0 && Arrays.stream(within).allMatch(d -> d == 0);
    }

    /** A sample of the sites that epsilon matters to. */
    private int[] inexactSites() {
        Sites data = sampler.sites();
        int[] all = IntStream.range(0, data.simulated())
                .filter(site -> survey.ball().inexact(data.observed(site)).length > 0)
                .toArray();
        return Arrays.stream(Cuts.spread(all.length, SITES)).map(k -> all[k]).toArray();
    }

    /** What {@code keep} makes of each site's distances. */
    private List<double[]> of(Approximation q, int[] sites, int draws, UnaryOperator<double[]> keep) {
        Ball ball = survey.ball();
        return sampler.at(sites, q.draw(sampler.keys().unitPoints(POINTS)), q.origin(), draws).stream()
                .flatMap(group -> Arrays.stream(group.sites())
                        .mapToObj(site -> keep.apply(ball.distances(sampler.sites(), site, group))))
                .toList();
    }
}
