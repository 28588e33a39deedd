package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Spread;
import org.epabc.internal.simulation.Summaries;

/**
 * A rough measure of fit that works where nothing is accepted. The nearest of a few draws estimates a density, so the
 * sum of its negative logs over a handful of sites behaves like a log likelihood with heavy tails.
 */
final class Probe {
    static final int DRAWS = 8;

    private final Dispatcher dispatcher;
    private final Ball ball;
    private final int[] sites;

    /**
     * What a probe found.
     *
     * @param logDistances at each point, the mean over sites of the log of the nearest distance
     * @param accepted the acceptances of the median site, over all points
     * @param valid whether any draw was valid
     */
    record Reading(double[] logDistances, double accepted, boolean valid) {}

    Probe(Dispatcher dispatcher, Ball ball, int sites) {
        this.dispatcher = dispatcher;
        this.ball = ball;
        this.sites = spread(dispatcher.likelihood().sites(), sites);
    }

    /** Up to {@code wanted} indices, evenly spread over {@code 0 .. count - 1}. */
    static int[] spread(int count, int wanted) {
        int taken = Math.min(count, wanted);
        return IntStream.range(0, taken)
                .map(k -> (int) ((k + 0.5) * count / taken))
                .toArray();
    }

    int[] sites() {
        return sites;
    }

    /** Nothing if the budget is short. */
    Optional<Reading> at(double[][] points, double[] origin) {
        List<Summaries> groups = dispatcher.summaries(sites, points, origin, DRAWS);
        if (groups.isEmpty()) {
            return Optional.empty();
        }
        double[] logs = new double[points.length];
        DoubleStream.Builder accepted = DoubleStream.builder();
        boolean valid = false;
        for (Summaries group : groups) {
            for (int site : group.sites()) {
                double[] distances = group.distances(site, ball);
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
        return Optional.of(new Reading(logs, Spread.median(accepted.build().toArray()), valid));
    }
}
