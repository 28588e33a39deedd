package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.likelihood.counted.matching.Matcher;
import org.epabc.internal.likelihood.counted.matching.Matchers;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Batch;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Draws chunks at the points {@code from .. to - 1} of a stratum, and counts each site's acceptances at each. */
record CountTask(Stratum stratum, int from, int to, int draws, long key) implements Task {
    static final int KIND = 1;

    @Override
    public long simulations() {
        return stratum.table().simulations(stratum.points(from, to), draws);
    }

    @Override
    public int simulator() {
        return stratum.table().simulator();
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).key(key).count(simulator()).count(draws);
        Counts table = stratum.table();
        table.ball().write(out);
        out.points(table.points(), stratum.points(from, to), table.origin());
    }

    @Override
    public void read(Packet.Reader in) {
        stratum.table().add(stratum.points(from, to), draws, in);
    }

    /** Writes each point's invalid draws, then for each site of the simulator its nearest distance and its counts. */
    static void run(Worker worker, Matchers kept, Packet.Reader in, Packet.Writer out) {
        RandomGenerator random = Streams.open(in.key());
        int simulator = in.count();
        int draws = in.count();
        List<Matcher.Run> matchers =
                kept.of(simulator, Ball.read(in)).stream().map(Matcher::start).toList();
        double[][] points = in.points();
        List<int[]> parts = worker.sites().sharing(simulator).bySummary();
        int[][][] accepted = new int[parts.size()][][];
        Arrays.setAll(accepted, part -> new int[points.length][parts.get(part).length]);
        int[] invalid = new int[points.length];

        int capacity = Batch.capacity(worker.sites().sharing(simulator).simulator());
        int stride = Math.max(1, capacity / draws);
        for (int first = 0; first < points.length; first += stride) {
            double[][] some = Arrays.copyOfRange(points, first, Math.min(points.length, first + stride));
            for (int done = 0; done < draws; done += capacity) {
                int count = Math.min(capacity, draws - done);
                Batch batch = worker.simulate(simulator, some, count, random);
                for (int part = 0; part < parts.size(); part++) {
                    double[] summaries = worker.summarise(batch, parts.get(part)[0]);
                    for (int m = 0; m < some.length; m++) {
                        matchers.get(part).count(summaries, m * count, (m + 1) * count, accepted[part][first + m]);
                    }
                }
                for (int m = 0; m < some.length; m++) {
                    invalid[first + m] += batch.invalid(m * count, (m + 1) * count);
                }
            }
        }

        out.counts(invalid);
        for (int part = 0; part < parts.size(); part++) {
            write(matchers.get(part).nearest(), accepted[part], out);
        }
    }

    private static void write(double[] nearest, int[][] accepted, Packet.Writer out) {
        for (int i = 0; i < nearest.length; i++) {
            out.number(nearest[i]);
            for (int[] atPoint : accepted) {
                out.count(atPoint[i]);
            }
        }
    }
}
