package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.epabc.api.SimulatorException;
import org.epabc.internal.likelihood.Discrepancy;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.simulation.Summaries;
import org.epabc.internal.simulation.SummarySampler;

/**
 * A rough measure of fit that works where nothing is accepted. The nearest of a few draws estimates a density, so the
 * sum of its negative logs over a handful of sites behaves like a log likelihood with heavy tails.
 */
public final class NearestDraws implements Discrepancy {
    private static final int DRAWS = 8;

    /** The acceptance rate of the median site from which EP can start. */
    private static final double ENOUGH_RATE = 0.004;

    private final SummarySampler sampler;
    private final Ball ball;
    private final int[] sites;

    public NearestDraws(SummarySampler sampler, Ball ball, int mostSites) {
        this.sampler = sampler;
        this.ball = ball;
        sites = Cuts.spread(sampler.sites().simulated(), mostSites);
    }

    RoughLikelihood asLikelihood() {
        long simulators = Arrays.stream(sites)
                .map(sampler.sites()::simulatorOf)
                .distinct()
                .count();
        double components = Arrays.stream(sites)
                .map(site -> sampler.sites().observed(site).length)
                .sum();
        return new RoughLikelihood(
                sites.length,
                simulators * DRAWS,
                points -> sites.length == 0 || points.length == 0
                        ? Optional.of(new double[points.length])
                        : at(points, new double[points[0].length])
                                .map(reading -> Vectors.scale(reading.logDistances(), -components)));
    }

    @Override
    public SimulatorException neverValid(double[] point) {
        return sampler.neverValid(sites[0], point);
    }

    @Override
    public Optional<Reading> at(double[][] points, double[] origin) {
        List<Summaries> groups = sampler.at(sites, points, origin, DRAWS);
        if (groups.isEmpty()) {
            return Optional.empty();
        }
        double[] logs = new double[points.length];
        DoubleStream.Builder accepted = DoubleStream.builder();
        boolean valid = false;
        for (Summaries group : groups) {
            for (int site : group.sites()) {
                double[] distances = ball.distances(sampler.sites(), site, group);
                accepted.add((double) Arrays.stream(distances)
                        .filter(distance -> distance <= ball.epsilon())
                        .count());
                valid |= Arrays.stream(distances).anyMatch(Double::isFinite);
                // An exact match counts as half the smallest gap.
                double floor = Math.max(
                        ball.epsilon(),
                        Arrays.stream(distances)
                                        .filter(distance -> distance > 0 && Double.isFinite(distance))
                                        .min()
                                        .orElse(1)
                                / 2);
                for (int m = 0; m < points.length; m++) {
                    double nearest = Arrays.stream(distances, m * DRAWS, (m + 1) * DRAWS)
                            .min()
                            .orElseThrow();
                    logs[m] += Math.log(Math.min(Double.MAX_VALUE, Math.max(floor, nearest))) / sites.length;
                }
            }
        }
        return Optional.of(new Reading(
                logs, Spread.median(accepted.build().toArray()) >= ENOUGH_RATE * points.length * DRAWS, valid));
    }
}
