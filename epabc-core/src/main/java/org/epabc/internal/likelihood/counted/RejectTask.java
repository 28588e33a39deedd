package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Batch;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Steps 1 to 3 of Algorithm 7, for a stretch of a sample's quasi-random points. */
record RejectTask(Accepted sample, long start, int draws, long key) implements Task {
    static final int KIND = 2;

    private static final int POINTS_PER_CALL = 1024;

    @Override
    public long simulations() {
        return draws;
    }

    @Override
    public int simulator() {
        return sample.simulator();
    }

    @Override
    public void write(Packet.Writer out) {
        sample.write(out.count(KIND).key(key).key(start).count(draws));
    }

    @Override
    public void read(Packet.Reader in) {
        sample.add(draws, in);
    }

    /** Writes the number of invalid draws, the nearest distance, and the sums of each replicate. */
    static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        RandomGenerator random = Streams.open(in.key());
        long start = in.key();
        int draws = in.count();
        Sobol.Cursor sequence = worker.sobol().from(in.key(), start);
        int site = in.count();
        Ball ball = Ball.read(in);
        double[] origin = in.numbers();
        ExponentialFamily family = worker.components().family();
        ExponentialFamily.Transport cavity = family.transport(in.numbers());

        Sites data = worker.sites();
        int simulator = data.simulatorOf(site);
        double[] observed = data.observed(site);
        double[] scales = ball.scales(data, site);
        int stride = Math.min(
                draws,
                Math.min(POINTS_PER_CALL, Batch.capacity(data.sharing(simulator).simulator())));
        double[][] x = new double[stride][origin.length];
        double[][] working = new double[stride][origin.length];
        double[] u = new double[origin.length];
        double[] t = new double[family.size()];
        double[][] sums = new double[SiteUpdater.REPLICATES][t.length + 1];
        double nearest = Double.POSITIVE_INFINITY;
        int invalid = 0;

        for (int done = 0; done < draws; done += stride) {
            int count = Math.min(stride, draws - done);
            for (int m = 0; m < count; m++) {
                sequence.next(u);
                cavity.apply(u, x[m]);
                for (int j = 0; j < origin.length; j++) {
                    working[m][j] = origin[j] + x[m][j];
                }
            }
            Batch batch = worker.simulate(simulator, Arrays.copyOf(working, count), 1, random);
            double[] summaries = worker.summarise(batch, site);
            invalid += batch.invalid(0, count);
            for (int m = 0; m < count; m++) {
                double distance = ball.distance(observed, scales, summaries, m * observed.length);
                if (distance < nearest) {
                    nearest = distance;
                }
                if (distance <= ball.epsilon()) {
                    family.statistics(x[m], t);
                    add(t, sums[random.nextInt(sums.length)]);
                }
            }
        }

        out.count(invalid).number(nearest);
        Arrays.stream(sums).forEach(out::numbers);
    }

    private static void add(double[] t, double[] sum) {
        for (int j = 0; j < t.length; j++) {
            sum[j] += t[j];
        }
        sum[t.length]++;
    }
}
