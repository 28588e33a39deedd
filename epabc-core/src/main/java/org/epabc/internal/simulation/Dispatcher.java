package org.epabc.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Simulations;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;

/**
 * Cuts requests for simulations into tasks. The cuts and the random keys follow from the seed and the sequence of
 * requests alone, never from the machine.
 */
public final class Dispatcher {
    /** Enough tasks to share out even a small request, since a draw may take seconds. */
    private static final int FEWEST_TASKS = 32;

    /** A rejection task returns many sums, however few its draws. */
    private static final int FEWEST_REJECTION_DRAWS = 256;

    private static final int MOST_TASKS = 1024;
    private static final int USUAL_DRAWS = 1 << 15;
    private static final int MOST_DRAWS = 1 << 20;

    private final Worker worker;
    private final Budget budget;
    private final Observations observations = new Observations();
    private final long key;
    private long keysUsed;

    public Dispatcher(Worker worker, Settings settings, Monitor monitor) {
        this(worker, new Budget(settings, monitor), settings.seed());
    }

    private Dispatcher(Worker worker, Budget budget, long seed) {
        this.worker = worker;
        this.budget = budget;
        key = Streams.key(seed, "simulations");
    }

    /** A dispatcher for another data set, which spends from this one's budget. */
    public Dispatcher on(Table data, long seed) {
        return new Dispatcher(Worker.of(components(), data, seed), budget, seed);
    }

    public Components components() {
        return worker.components();
    }

    public Likelihood likelihood() {
        return worker.likelihood();
    }

    public Map<String, Object> notes() {
        return worker.notes();
    }

    public Budget budget() {
        return budget;
    }

    public Observations observations() {
        return observations;
    }

    /** A key that no earlier call has given. */
    public long nextKey() {
        return Streams.key(key, keysUsed++);
    }

    /** The start of a newly scrambled Sobol sequence. */
    public double[][] unitPoints(int count) {
        return worker.sobol().points(nextKey(), count);
    }

    /** An updater's view, for one tolerance and with points measured from {@code origin}. */
    public Simulations simulations(Ball ball, double[] origin) {
        return new SiteSimulations(this, ball, origin);
    }

    /** An empty table of counts for sites that share a simulator. */
    public Counts counts(int[] sites, Ball ball, double[][] points, double[] origin) {
        return new Counts(likelihood(), sites, ball, points, origin, observations);
    }

    /** Draws {@code draws[k]} more chunks at each point of table {@code k}, and returns whether the budget allowed them all. */
    public boolean count(List<Counts> tables, int[] draws) {
        return count(IntStream.range(0, draws.length)
                .mapToObj(k -> Stratum.whole(tables.get(k), draws[k]))
                .toList());
    }

    /** The same, with a number of draws for each point. */
    boolean count(List<Counts> tables, int[][] draws) {
        return count(IntStream.range(0, draws.length)
                .boxed()
                .flatMap(k -> Stratum.byDraws(tables.get(k), draws[k]))
                .toList());
    }

    private boolean count(List<Stratum> strata) {
        long size = taskSize(strata.stream()
                .mapToLong(stratum -> (long) stratum.draws() * stratum.size())
                .sum());
        List<Task> tasks = new ArrayList<>();
        for (Stratum stratum : strata) {
            for (long done = 0; done < stratum.draws(); done += MOST_DRAWS) {
                int count = (int) Math.min(MOST_DRAWS, stratum.draws() - done);
                cut(
                        stratum.size(),
                        size / count,
                        (from, to) -> tasks.add(new CountTask(stratum, from, to, count, nextKey())));
            }
        }
        return budget.run(worker, tasks);
    }

    /** The summaries of {@code draws} chunks at each point for the given sites, by group; none if the budget is short. */
    public List<Summaries> summaries(int[] sites, double[][] points, double[] origin, int draws) {
        List<Summaries> groups = Arrays.stream(sites)
                .boxed()
                .collect(Collectors.groupingBy(likelihood()::groupOf, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(part -> part.stream().mapToInt(site -> site).toArray())
                .map(part -> new Summaries(likelihood(), part, points, origin, draws, observations))
                .toList();
        long total = (long) groups.size() * points.length * draws;
        if (total > budget.remaining()) {
            return List.of();
        }
        List<Task> tasks = new ArrayList<>();
        for (Summaries group : groups) {
            cut(
                    points.length,
                    taskSize(total) / draws,
                    (from, to) -> tasks.add(new SummaryTask(group, from, to, nextKey())));
        }
        return budget.run(worker, tasks) ? groups : List.of();
    }

    /** The log of each of these known densities at each point, or nothing if the time ran out. */
    public Optional<double[][]> logDensities(int[] factors, double[][] points, double[] origin) {
        double[][] values = new double[factors.length][points.length];
        List<Task> tasks = new ArrayList<>();
        if (factors.length > 0) {
            cut(
                    points.length,
                    points.length / FEWEST_TASKS,
                    (from, to) -> tasks.add(new DensityTask(factors, points, origin, from, to, values)));
        }
        return budget.run(worker, tasks) ? Optional.of(values) : Optional.empty();
    }

    /** The exception for a simulator that has given no valid draw. {@code point} is one at which it was tried. */
    public SimulatorException neverValid(int site, double[] point) {
        String why = "all " + budget.used() + " draws so far, at these and other values from the prior, hold NaN or an"
                + " infinity. Check the simulator, the summary and the prior.";
        return worker.failure(
                "The simulator failed at " + worker.name(likelihood().groupOf(site)),
                new SimulatorException(why, components().prior().toNatural(point), null));
    }

    void reject(List<Accepted> samples, long[] draws) {
        long size =
                Math.max(FEWEST_REJECTION_DRAWS, taskSize(Arrays.stream(draws).sum()));
        List<Task> tasks = new ArrayList<>();
        long planned = 0;
        for (int k = 0; k < draws.length; k++) {
            long start = samples.get(k).acceptance().simulated();
            for (long done = 0; done < draws[k] && planned <= budget.remaining(); done += size) {
                int count = (int) Math.min(size, draws[k] - done);
                tasks.add(new RejectTask(samples.get(k), start + done, count, nextKey()));
                planned += count;
            }
        }
        budget.run(worker, tasks);
    }

    private static long taskSize(long draws) {
        long tasks = Math.max(FEWEST_TASKS, Math.min(MOST_TASKS, draws / USUAL_DRAWS));
        return Math.max(1, Math.min(MOST_DRAWS, (draws + tasks - 1) / tasks));
    }

    private static void cut(int points, long perTask, BiConsumer<Integer, Integer> stretch) {
        int step = (int) Math.max(1, Math.min(points, perTask));
        for (int from = 0; from < points; from += step) {
            stretch.accept(from, Math.min(points, from + step));
        }
    }
}
