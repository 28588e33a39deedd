package org.epabc.internal.tasks;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.run.Components;
import org.epabc.internal.sites.Sites;

/** Runs the tasks of one model on one data set, in whichever process it is built. */
public final class Worker implements Executor.Job {
    private static final ThreadLocal<Batch> BATCH = ThreadLocal.withInitial(Batch::new);

    private final Components components;
    private final Table data;
    private final long seed;
    private final Sites sites;
    private final boolean censored;

    private final Map<String, Set<String>> heard = new TreeMap<>();
    private final Function<Worker, Map<Integer, Task.Handler>> kinds;
    private final Map<Integer, Task.Handler> handlers;

    /**
     * Builds the factors. The executor of the components is not used.
     *
     * @param censored whether an empty row is a draw that failed
     * @param kinds gives a worker its handler for each kind of task
     */
    public Worker(
            Components components,
            Table data,
            long seed,
            boolean censored,
            Function<Worker, Map<Integer, Task.Handler>> kinds) {
        this.components = components;
        this.data = data;
        this.seed = seed;
        sites = new Sites(components.model(), components.prior(), components.summary(), data, seed, censored);
        this.censored = censored;

        this.kinds = kinds;
        handlers = kinds.apply(this);
    }

    /** The same model on another data set. */
    public Worker on(Table other, long otherSeed) {
        return new Worker(components, other, otherSeed, censored, kinds);
    }

    public Components components() {
        return components;
    }

    public Table data() {
        return data;
    }

    public boolean isCensored() {
        return censored;
    }

    public long seed() {
        return seed;
    }

    public Sites sites() {
        return sites;
    }

    /** Keeps what this job's copy in another process has noted, such as the kernel that runs there. */
    public void heard(Map<String, String> notes) {
        notes.forEach((key, text) ->
                heard.computeIfAbsent(key, unused -> new TreeSet<>()).add(text));
    }

    /** The model's notes, and under {@code workers} each text that it gave in other processes. */
    public Map<String, Object> notes() {
        Map<String, Object> notes = new LinkedHashMap<>(sites.notes());
        if (!heard.isEmpty()) {
            Map<String, List<String>> texts = new TreeMap<>();
            heard.forEach((key, values) -> texts.put(key, List.copyOf(values)));
            notes.put("workers", texts);
        }
        return Collections.unmodifiableMap(notes);
    }

    @Override
    public byte[] run(byte[] task) {
        Packet.Reader in = new Packet.Reader(task);
        Packet.Writer out = new Packet.Writer();
        int revision = in.count();
        if (revision != Task.REVISION) {
            throw new IllegalArgumentException(
                    "a task of revision " + revision + " comes from another release of epabc");
        }
        int kind = in.count();
        Task.Handler handler = handlers.get(kind);
        if (handler == null) {
            throw new IllegalArgumentException("no task is of kind " + kind);
        }
        handler.run(in, out);
        return out.toBytes();
    }

    public Sobol sobol() {
        return Sobol.of(components.family().dimension());
    }

    /**
     * Simulates at points of the working scale, in the median group, into this thread's batch.
     * A point outside the constraints is passed over: its summaries are NaN, and it is not counted as invalid.
     */
    public Batch simulate(int simulator, double[][] points, int count, RandomGenerator random) {
        int cell = sites.sharing(simulator).cell();
        int[] inside = IntStream.range(0, points.length)
                .filter(m -> components.prior().admits(points[m]))
                .toArray();
        double[][] thetas = new double[inside.length][];
        Arrays.setAll(thetas, k -> sites.structure().theta(cell, points[inside[k]]));
        Batch batch = BATCH.get();
        try {
            batch.simulate(sites.sharing(simulator).simulator(), thetas, count, random);
            batch.spread(inside, points.length, count);
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw failure("The simulator failed at " + name(simulator), e);
        }
        return batch;
    }

    /** Whether a point, measured from {@code origin}, meets the constraints. */
    public boolean admits(double[] point, double[] origin) {
        return !components.prior().isCut() || components.prior().admits(Vectors.add(origin, 1, point));
    }

    public double[] summarise(Batch batch, int site) {
        try {
            return batch.summarise(sites.summary(site));
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw failure("The summary failed at " + sites.label(site), e);
        }
    }

    /** The sites of a simulator, as the user would name them. */
    public String name(int simulator) {
        int[] sharing = sites.sharing(simulator).sites();
        String others = " and the " + (sharing.length - 1) + " other sites that share its simulator";
        return sites.label(sharing[0]) + (sharing.length > 1 ? others : "");
    }

    /** The exception that users see: what failed, the parameter values and the seed that repeat it, and the cause. */
    public SimulatorException failure(String what, RuntimeException cause) {
        double[] theta = cause instanceof SimulatorException known ? known.theta() : new double[0];
        String values = theta.length == 0 ? "" : ", with " + describe(theta);
        String why = cause instanceof SimulatorException ? cause.getMessage() : cause.toString();
        Throwable root = cause instanceof SimulatorException ? cause.getCause() : cause;
        return new SimulatorException(what + values + " (seed " + seed + " repeats it): " + why, theta, root);
    }

    private String describe(double[] theta) {
        List<Parameter> parameters = components.model().parameters();
        return IntStream.range(0, Math.min(theta.length, parameters.size()))
                .mapToObj(j -> parameters.get(j).name() + " = " + theta[j])
                .collect(Collectors.joining(", "));
    }
}
