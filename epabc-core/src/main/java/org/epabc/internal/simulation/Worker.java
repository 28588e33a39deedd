package org.epabc.internal.simulation;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.api.Parameter;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.run.Components;

/** Runs the tasks of one model on one data set, in whichever process it is built. */
public final class Worker implements Executor.Job {
    private static final ThreadLocal<Batch> BATCH = ThreadLocal.withInitial(Batch::new);

    private final Components components;
    private final Table data;
    private final long seed;
    private final Likelihood likelihood;
    private final Sobol sobol;
    private final Map<String, Set<String>> heard = new TreeMap<>();
    private final Map<Integer, Matchers> matchers = new ConcurrentHashMap<>();

    private record Matchers(Ball ball, List<Matcher> bySummary) {}

    private Worker(Components components, Table data, long seed) {
        this.components = components;
        this.data = data;
        this.seed = seed;
        likelihood = new Likelihood(components.model(), components.summary(), data, seed);
        sobol = new Sobol(components.family().dimension());
    }

    /** Builds the factors. Only the model, the prior, the summary and the family of the components are used. */
    public static Worker of(Components components, Table data, long seed) {
        return new Worker(components, data, seed);
    }

    public Components components() {
        return components;
    }

    public Table data() {
        return data;
    }

    public long seed() {
        return seed;
    }

    public Likelihood likelihood() {
        return likelihood;
    }

    /** Keeps what this job's copy in another process has noted, such as the kernel that runs there. */
    public void heard(Map<String, String> notes) {
        notes.forEach((key, text) ->
                heard.computeIfAbsent(key, unused -> new TreeSet<>()).add(text));
    }

    /** The model's notes, and under {@code workers} each text that it gave in other processes. */
    Map<String, Object> notes() {
        Map<String, Object> notes = new LinkedHashMap<>(likelihood.notes());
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
        switch (kind) {
            case CountTask.KIND -> CountTask.run(this, in, out);
            case RejectTask.KIND -> RejectTask.run(this, in, out);
            case SummaryTask.KIND -> SummaryTask.run(this, in, out);
            case DensityTask.KIND -> DensityTask.run(this, in, out);
            default -> throw new IllegalArgumentException("no task is of kind " + kind);
        }
        return out.toBytes();
    }

    Sobol sobol() {
        return sobol;
    }

    /** One matcher for each summary of a group. They are kept, since epsilon seldom changes. */
    List<Matcher> matchers(int group, Ball ball) {
        Matchers kept = matchers.get(group);
        if (kept == null || !kept.ball().equals(ball)) {
            List<int[]> parts = likelihood.group(group).bySummary();
            kept = new Matchers(
                    ball,
                    parts.stream()
                            .map(sites -> Matcher.of(likelihood, sites, ball))
                            .toList());
            matchers.put(group, kept);
        }
        return kept.bySummary();
    }

    /** Simulates a group at points of the working scale, into this thread's batch. */
    Batch simulate(int group, double[][] points, int count, RandomGenerator random) {
        double[][] thetas = new double[points.length][];
        Arrays.setAll(thetas, m -> components.prior().toNatural(points[m]));
        Batch batch = BATCH.get();
        try {
            batch.simulate(likelihood.group(group).simulator(), thetas, count, random);
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw failure("The simulator failed at " + name(group), e);
        }
        return batch;
    }

    double[] summarise(Batch batch, int site) {
        try {
            return batch.summarise(likelihood.summary(site));
        } catch (CancellationException | InputException e) {
            throw e;
        } catch (RuntimeException e) {
            throw failure("The summary failed at " + likelihood.label(site), e);
        }
    }

    /** The sites of a group, as the user would name them. */
    String name(int group) {
        int[] sites = likelihood.group(group).sites();
        String others = " and the " + (sites.length - 1) + " other sites that share its simulator";
        return likelihood.label(sites[0]) + (sites.length > 1 ? others : "");
    }

    /** The exception that users see: what failed, the parameter values and the seed that repeat it, and the cause. */
    SimulatorException failure(String what, RuntimeException cause) {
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
