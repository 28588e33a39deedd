package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Batch;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Returns simulated summaries themselves, for the small samples that start or check a fit. */
public record SummaryTask(Summaries target, int from, int to, long simulations, long key) implements Task {
    public static final int KIND = 3;

    @Override
    public int simulator() {
        return target.simulator();
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).key(key).count(target.draws()).counts(target.representatives());
        out.points(target.points(), IntStream.range(from, to).toArray(), target.origin());
    }

    @Override
    public void read(Packet.Reader in) {
        target.add(from, to, in);
    }

    /** Writes, for each point, its invalid draws and then its summaries for each of the given sites. */
    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        RandomGenerator random = Streams.open(in.key());
        int draws = in.count();
        int[] sites = in.counts();
        double[][] points = in.points();
        int group = worker.sites().simulatorOf(sites[0]);
        int stride = Math.max(1, Batch.capacity(worker.sites().sharing(group).simulator()) / draws);
        for (int first = 0; first < points.length; first += stride) {
            double[][] some = Arrays.copyOfRange(points, first, Math.min(points.length, first + stride));
            Batch batch = worker.simulate(group, some, draws, random);
            double[][] summaries = new double[sites.length][];
            Arrays.setAll(
                    summaries,
                    k -> Arrays.copyOf(
                            worker.summarise(batch, sites[k]),
                            some.length * draws * worker.sites().observed(sites[k]).length));
            for (int m = 0; m < some.length; m++) {
                out.count(batch.invalid(m * draws, (m + 1) * draws));
                for (double[] values : summaries) {
                    int width = values.length / some.length;
                    out.numbers(Arrays.copyOfRange(values, m * width, (m + 1) * width));
                }
            }
        }
    }
}
