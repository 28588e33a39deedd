package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Packet;

/** A table of acceptance counts, by site and point, for sites of one simulator. Its size does not grow with the draws. */
final class Counts implements Simulations.Tally {
    private final int simulator;
    private final Ball ball;
    private final double[][] points;
    private final double[] origin;
    private final Counter counter;

    /** The row of each site of the simulator, in the order of a result, or -1 for a site that is not wanted. */
    private final int[] rows;

    private final int[][] accepted;
    private final long[] totals;
    private final double[] nearest;
    private final int[] drawn;
    private final int[] invalid;
    private final BitSet outside = new BitSet();
    private long simulated;

    Counts(Counter counter, int[] sites, Ball ball, double[][] points, double[] origin) {
        Sites data = counter.sites();
        this.simulator = data.simulatorOf(sites[0]);
        this.ball = ball;
        this.points = points;
        this.origin = origin;
        this.counter = counter;
        Map<Integer, Integer> rowOf = new HashMap<>();
        for (int row = 0; row < sites.length; row++) {
            if (data.simulatorOf(sites[row]) != simulator || rowOf.put(sites[row], row) != null) {
                throw new IllegalArgumentException("a tally is for distinct sites that share a simulator");
            }
        }
        rows = data.sharing(simulator).bySummary().stream()
                .flatMapToInt(Arrays::stream)
                .map(site -> rowOf.getOrDefault(site, -1))
                .toArray();
        accepted = new int[sites.length][points.length];
        totals = new long[sites.length];
        nearest = new double[sites.length];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        drawn = new int[points.length];
        invalid = new int[points.length];
        IntStream.range(0, points.length)
                .filter(m -> !counter.admits(points[m], origin))
                .forEach(outside::set);
    }

    @Override
    public int[] accepted(int row) {
        return accepted[row];
    }

    @Override
    public int[] drawn() {
        if (!counter.hasDomain()) {
            return drawn;
        }
        boolean bounded = counter.invalidDraws().hasDomain();
        return IntStream.range(0, drawn.length)
                .map(m -> outside.get(m) || (bounded && isInvalid(m)) ? 0 : drawn[m])
                .toArray();
    }

    @Override
    public SiteUpdater.Acceptance acceptance(int row) {
        return new SiteUpdater.Acceptance(totals[row], simulated, nearest[row]);
    }

    /** The number of chunks drawn at a point, invalid ones included. */
    int drawnAt(int point) {
        return drawn[point];
    }

    /** Whether every draw at a point was invalid. */
    boolean isInvalid(int point) {
        return drawn[point] > 0 && invalid[point] == drawn[point];
    }

    /** The chunks that it takes to draw at these points, since those outside the constraints get none. */
    long simulations(int[] at, int draws) {
        return Arrays.stream(at).filter(m -> !outside.get(m)).count() * draws;
    }

    int simulator() {
        return simulator;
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
            counter.invalidDraws().add(draws, failed[k]);
        }
        simulated += simulations(at, draws);
        for (int row : rows) {
            double distance = in.number();
            counter.saw(distance);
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
