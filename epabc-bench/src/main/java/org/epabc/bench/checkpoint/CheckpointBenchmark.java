package org.epabc.bench.checkpoint;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.api.Executor;
import org.epabc.api.Table;
import org.epabc.internal.cli.store.Checkpoint;
import org.epabc.internal.cli.store.OutputFolder;
import org.epabc.internal.cli.store.RunIdentity;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Whole fits with and without a checkpoint. Two timings of one fit can differ by more than the checkpoint costs, so
 * {@link #saved} also clocks the checkpoint's own work: its cost is {@code checkpointMillis / runMillis}.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 5, time = 2)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class CheckpointBenchmark {
    /** Large results from a cheap simulator, many small results, and a costly simulator. */
    @Param({"normal", "ar1", "schlather"})
    public String model;

    private Registry registry;
    private Components components;
    private Settings settings;
    private RunIdentity identity;
    private Table data;
    private Path folder;

    /** Sums over all measured fits. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Cost {
        public double runMillis;
        public double checkpointMillis;
        public double journalMegabytes;
        public long fits;
    }

    @Setup
    public void prepare() throws IOException {
        folder = Files.createTempDirectory("epabc-checkpoint");
        registry = Registry.load(List.of());
        Workload workload = workload();
        RunSpec spec = new RunSpec(
                new Choice(model, workload.options()),
                workload.prior(),
                null,
                Choice.of("gaussian"),
                Choice.of("block-parallel"),
                Choice.of("recycling"),
                Choice.of("threads"),
                Runtime.getRuntime().availableProcessors());
        components = Wiring.resolve(spec, registry, Resources.in(folder));
        settings = Settings.builder()
                .epsilon(new Epsilon.Fixed(workload.epsilon()))
                .build();
        data = components
                .model()
                .simulate(workload.truth(), workload.rows(), null, Streams.open(1))
                .orElseThrow();
        identity = RunIdentity.of("run", spec, settings).with("data", data);
    }

    @TearDown
    public void cleanUp() throws IOException {
        components.close();
        registry.close();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }

    @Benchmark
    public Result baseline() {
        return Fit.fit(components, data, settings, Monitor.NONE);
    }

    @Benchmark
    public Result saved(Cost cost) throws IOException {
        long start = System.nanoTime();
        Stopwatch own = new Stopwatch();
        Result result;
        own.start();
        try (OutputFolder out = OutputFolder.open(folder, OutputFolder.Mode.FORCE, List.of("result.json"), List.of());
                Checkpoint checkpoint = out.checkpoint(identity)) {
            Executor saving = own.counting(checkpoint.around(own.excepting(components.executor())));
            own.stop();
            result = Fit.fit(components.on(saving), data, settings, Monitor.NONE);
            cost.checkpointMillis += 1e-6 * (double) committerCpuNanos();
            own.start();
        }
        own.stop();
        cost.runMillis += 1e-6 * (double) (System.nanoTime() - start);
        cost.checkpointMillis += own.millis();
        cost.journalMegabytes += 1e-6 * (double) Files.size(folder.resolve("checkpoint.journal"));
        cost.fits++;
        return result;
    }

    private record Workload(
            Map<String, Object> options, Map<String, String> prior, double epsilon, int rows, double... truth) {}

    private Workload workload() {
        String real = "normal(0, 1)";
        String positive = "lognormal(0, 1)";
        return switch (model) {
            case "normal" -> new Workload(Map.of(), Map.of("mean", real, "sd", positive), 0.1, 500, 0, 1);
            case "ar1" ->
                new Workload(Map.of(), Map.of("intercept", real, "slope", real, "sd", positive), 0.1, 100, 0, 0.5, 1);
            default ->
                new Workload(
                        Map.of("stations", stations(), "margins", "frechet"),
                        Map.of("smoothness", positive, "range", positive),
                        0.2,
                        40,
                        1,
                        4);
        };
    }

    private static Table stations() {
        RandomGenerator random = Streams.open(2);
        double[][] rows = new double[40][];
        Arrays.setAll(rows, j -> new double[] {j, random.nextDouble(50), random.nextDouble(50)});
        return Table.ofRows(List.of("station", "x", "y"), rows);
    }

    private static long committerCpuNanos() {
        var threads = ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && thread.getThreadName().equals("epabc-checkpoint"))
                .mapToLong(thread -> threads.getThreadCpuTime(thread.getThreadId()))
                .sum();
    }
}
