package org.epabc.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.api.SimulatorException;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Batch;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tasks.Packet;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Simulates a few summaries at each of many parameter values, each for a site of its own. */
public record DrawTask(
        SummarySampler sampler,
        int[] sites,
        double[][] thetas,
        int count,
        Jitter jitter,
        long key,
        List<double[]> summaries)
        implements Task {
    public static final int KIND = 5;

    /**
     * For each of these sites, {@code count} summaries at its theta, one after another. An invalid draw is all NaN.
     *
     * @throws BudgetSpent if the budget does not pay for them all
     */
    public static double[][] draw(
            SummarySampler sampler, int[] sites, double[][] thetas, int count, Jitter jitter, long key) {
        List<double[]> summaries = new ArrayList<>();
        List<Task> tasks = new ArrayList<>();
        Cuts.cut(
                sites.length,
                Cuts.taskSize((long) sites.length * count) / count,
                (from, to) -> tasks.add(new DrawTask(
                        sampler,
                        Arrays.copyOfRange(sites, from, to),
                        Arrays.copyOfRange(thetas, from, to),
                        count,
                        jitter,
                        Streams.key(key, from),
                        summaries)));
        if (!sampler.runner().run(tasks)) {
            throw new BudgetSpent();
        }
        return summaries.toArray(double[][]::new);
    }

    @Override
    public long simulations() {
        return (long) sites.length * count;
    }

    @Override
    public int simulator() {
        return sampler.sites().simulatorOf(sites[0]);
    }

    @Override
    public void write(Packet.Writer out) {
        out.count(KIND).key(key).count(count);
        out.counts(sites);
        Arrays.stream(thetas).forEach(out::numbers);
    }

    @Override
    public void read(Packet.Reader in) {
        RandomGenerator random = Streams.open(Streams.key(key, "jitter"));
        for (int site : sites) {
            sampler.invalidDraws().add(count, in.count());
            double[] own = in.numbers();
            if (jitter.epsilon() > 0) {
                jitter.addTo(own, sampler.sites().scales(site), random);
            }
            summaries.add(own);
        }
    }

    /** Writes, for each parameter value, its invalid draws and its summaries. */
    public static void run(Worker worker, Packet.Reader in, Packet.Writer out) {
        RandomGenerator random = Streams.open(in.key());
        int count = in.count();
        int[] sites = in.counts();
        double[][] thetas = new double[sites.length][];
        Arrays.setAll(thetas, m -> in.numbers());
        Sites data = worker.sites();
        Map<Object, List<Integer>> calls = new LinkedHashMap<>();
        for (int m = 0; m < sites.length; m++) {
            Simulator simulator = data.simulator(sites[m]);
            Object law = simulator instanceof Simulator.Conditioned given ? given.law() : simulator;
            calls.computeIfAbsent(List.of(law, simulator.length(), data.summary(sites[m])), unused -> new ArrayList<>())
                    .add(m);
        }
        int[] invalid = new int[sites.length];
        double[][] summaries = new double[sites.length][];
        Batch batch = new Batch();
        for (List<Integer> call : calls.values()) {
            int stride = Math.max(1, Batch.capacity(data.simulator(sites[call.get(0)])) / count);
            Cuts.cut(call.size(), stride, (from, to) -> {
                List<Integer> some = call.subList(from, to);
                int[] own = some.stream().mapToInt(m -> sites[m]).toArray();
                simulate(worker, batch, own, some.stream().map(m -> thetas[m]).toArray(double[][]::new), count, random);
                double[] values = worker.summarise(batch, own[0]);
                int length = count * data.observed(own[0]).length;
                for (int k = 0; k < own.length; k++) {
                    invalid[some.get(k)] = batch.invalid(k * count, (k + 1) * count);
                    summaries[some.get(k)] = Arrays.copyOfRange(values, k * length, (k + 1) * length);
                }
            });
        }
        for (int m = 0; m < sites.length; m++) {
            out.count(invalid[m]).numbers(summaries[m]);
        }
    }

    private static void simulate(
            Worker worker, Batch batch, int[] sites, double[][] thetas, int count, RandomGenerator random) {
        Sites data = worker.sites();
        Simulator first = data.simulator(sites[0]);
        try {
            batch.simulate(
                    first instanceof Simulator.Conditioned given ? new Conditions(given, data, sites) : first,
                    thetas,
                    count,
                    random);
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            int failed = IntStream.range(0, sites.length)
                    .filter(m -> e instanceof SimulatorException known && Arrays.equals(known.theta(), thetas[m]))
                    .findFirst()
                    .orElse(0);
            throw worker.failure("The simulator failed at " + worker.name(data.simulatorOf(sites[failed])), e);
        }
    }

    /** One call of a law, with another site's condition for each parameter value. */
    private record Conditions(Simulator.Conditioned first, Sites data, int[] sites) implements Simulator {
        @Override
        public Sampler at(double[] theta) {
            return first.at(theta);
        }

        @Override
        public int length() {
            return first.length();
        }

        @Override
        public void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
            double[][] conditions = new double[sites.length][];
            Arrays.setAll(conditions, m -> ((Simulator.Conditioned) data.simulator(sites[m])).condition());
            first.law().simulate(conditions, thetas, count, random, chunks);
        }
    }
}
