package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;

/** A table of acceptance counts, by site and point, for sites of one group. Its size does not grow with the draws. */
public final class Counts implements Simulations.Tally {
    private final int group;
    private final Ball ball;
    private final double[][] points;
    private final double[] origin;
    private final Observations observations;

    /** The row of each site of the group, in the order of a result, or -1 for a site that is not wanted. */
    private final int[] rows;

    private final int[][] accepted;
    private final long[] totals;
    private final double[] nearest;
    private final int[] drawn;
    private final int[] invalid;
    private long simulated;

    Counts(
            Likelihood likelihood,
            int[] sites,
            Ball ball,
            double[][] points,
            double[] origin,
            Observations observations) {
        this.group = likelihood.groupOf(sites[0]);
        this.ball = ball;
        this.points = points;
        this.origin = origin;
        this.observations = observations;
        Map<Integer, Integer> rowOf = new HashMap<>();
        for (int row = 0; row < sites.length; row++) {
            if (likelihood.groupOf(sites[row]) != group || rowOf.put(sites[row], row) != null) {
                throw new IllegalArgumentException("a tally is for distinct sites that share a simulator");
            }
        }
        rows = likelihood.group(group).bySummary().stream()
                .flatMapToInt(Arrays::stream)
                .map(site -> rowOf.getOrDefault(site, -1))
                .toArray();
        accepted = new int[sites.length][points.length];
        totals = new long[sites.length];
        nearest = new double[sites.length];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        drawn = new int[points.length];
        invalid = new int[points.length];
    }

    @Override
    public int[] accepted(int row) {
        return accepted[row];
    }

    @Override
    public int[] drawn() {
        if (!observations.hasDomain()) {
            return drawn;
        }
        return IntStream.range(0, drawn.length)
                .map(m -> isInvalid(m) ? 0 : drawn[m])
                .toArray();
    }

    @Override
    public SiteUpdater.Acceptance acceptance(int row) {
        return new SiteUpdater.Acceptance(totals[row], simulated, nearest[row]);
    }

    /** The number of chunks drawn at a point, invalid ones included. */
    public int drawnAt(int point) {
        return drawn[point];
    }

    /** Whether every draw at a point was invalid. */
    public boolean isInvalid(int point) {
        return drawn[point] > 0 && invalid[point] == drawn[point];
    }

    int group() {
        return group;
    }

    Ball ball() {
        return ball;
    }

    double[][] points() {
        return points;
    }

    double[] origin() {
        return origin;
    }

    /** Adds the result of a {@link CountTask}. */
    void add(int[] at, int draws, Packet.Reader in) {
        int[] failed = in.counts();
        for (int k = 0; k < at.length; k++) {
            drawn[at[k]] = Math.addExact(drawn[at[k]], draws);
            invalid[at[k]] += failed[k];
            observations.point(draws, failed[k]);
        }
        simulated += (long) at.length * draws;
        for (int row : rows) {
            double distance = in.number();
            observations.distance(distance);
            if (row < 0) {
                Arrays.stream(at).forEach(m -> in.count());
                continue;
            }
            nearest[row] = Math.min(nearest[row], distance);
            int[] counts = accepted[row];
            long total = 0;
            for (int m : at) {
                int count = in.count();
                counts[m] += count;
                total += count;
            }
            totals[row] += total;
        }
    }
}
