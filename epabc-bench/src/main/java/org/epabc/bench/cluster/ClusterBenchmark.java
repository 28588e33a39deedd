package org.epabc.bench.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Plugin;
import org.epabc.api.Table;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.remote.AddOnLoader;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;

/**
 * Times Spark beside two threads, measures its overheads, and projects from them. The arguments are the add-on's folder,
 * a master with two one-core workers, and optionally the number of draws in each timed fit.
 */
public final class ClusterBenchmark {
    private static final int ROUNDS = 3;

    /** It waits rather than computes, so that the driver and the cluster's daemons take no core from it. */
    private static final String SLOW = """
            import time
            def simulate(theta, n, rng):
                time.sleep(0.01 * n)
                return rng.normal(theta["mean"], theta["sd"], n)
            """;

    private final Table data;
    private final Registry registry;
    private final String master;

    private ClusterBenchmark(Registry registry, String master) {
        this.registry = registry;
        this.master = master;
        RandomGenerator random = Streams.open(1);
        data = Table.ofColumn(
                "y",
                DoubleStream.generate(() -> random.nextGaussian(850, 80))
                        .limit(100)
                        .toArray());
    }

    public static void main(String[] arguments) throws IOException {
        Plugin spark = AddOnLoader.open(Path.of(arguments[0])).plugin().orElseThrow();
        Path script = Files.writeString(Files.createTempFile("slow", ".py"), SLOW);
        try (Registry registry = Registry.load(List.of(), List.of(spark))) {
            ClusterBenchmark benchmark = new ClusterBenchmark(registry, arguments[1]);
            benchmark.compare(script, arguments.length > 2 ? Long.parseLong(arguments[2]) : 5000);
            benchmark.project();
        } finally {
            Files.delete(script);
        }
    }

    private void compare(Path script, long draws) {
        Choice slow = new Choice(
                "external",
                Map.of("script", script, "parameters", new TreeMap<>(Map.of("mean", "real", "sd", "positive"))));
        try (Components threads = open(slow, Choice.of("threads"));
                Components cluster = open(slow, spark(Map.of()))) {
            // Starts the scripts and the executors.
            Meter.fit(threads, data, settings().maxSimulations(draws).build());
            Meter.fit(cluster, data, settings().maxSimulations(draws).build());
            for (int round = 0; round < ROUNDS; round++) {
                Profile local = Meter.fit(
                        threads, data, settings().maxSimulations(draws).build());
                Profile remote = Meter.fit(
                        cluster, data, settings().maxSimulations(draws).build());
                System.out.printf(
                        Locale.ROOT,
                        "%.0f draws of 10 ms in %d calls: threads %.2f s, Spark %.2f s, ratio %.3f%n",
                        remote.sum(Profile.Call::draws),
                        remote.calls().size(),
                        local.seconds(),
                        remote.seconds(),
                        remote.seconds() / local.seconds());
            }
        }
    }

    /** With a simulator that costs next to nothing, Spark's time is its overhead. */
    private void project() {
        Profile local = warm(Choice.of("threads"));
        Profile few = warm(spark(Map.of()));
        Profile many = warm(spark(Map.of("spark.default.parallelism", "1024")));
        int calls = local.calls().size();
        double tasks = local.sum(Profile.Call::tasks);
        double perCall = (few.sum(Profile.Call::seconds) - local.sum(Profile.Call::seconds)) / calls;
        double perParcel = (many.sum(Profile.Call::seconds) - few.sum(Profile.Call::seconds)) / (tasks - 2 * calls);
        System.out.printf(
                Locale.ROOT,
                "A whole fit: %d calls, %.0f tasks (at most %d in a call), %.0f draws, %.1f MB, driver's own work %.2f s%n",
                calls,
                tasks,
                local.calls().stream().mapToInt(Profile.Call::tasks).max().orElseThrow(),
                local.sum(Profile.Call::draws),
                local.sum(Profile.Call::bytes) / 1e6,
                local.serialSeconds());
        System.out.printf(
                Locale.ROOT,
                "Spark adds %.1f ms to a call, and %.1f ms for each further parcel%n",
                1e3 * perCall,
                1e3 * perParcel);
        System.out.printf(Locale.ROOT, "Projected speed-up over one thread, on 10, 30, 100, 300 and 1,000 cores:%n");
        for (double perDraw : new double[] {1e-5, 1e-3, 1e-2, 1}) {
            System.out.printf(
                    Locale.ROOT,
                    "%8.2f ms a draw (serial fraction %.0e): %s%n",
                    1e3 * perDraw,
                    local.serialSeconds() / (local.serialSeconds() + perDraw * local.sum(Profile.Call::draws)),
                    IntStream.of(10, 30, 100, 300, 1000)
                            .mapToObj(cores -> String.format(
                                    Locale.ROOT, "%7.1f", local.project(cores, perDraw, perCall, perParcel)))
                            .collect(Collectors.joining()));
        }
    }

    private Profile warm(Choice executor) {
        try (Components components = open(Choice.of("normal"), executor)) {
            Meter.fit(components, data, settings().build());
            return Meter.fit(components, data, settings().build());
        }
    }

    private static Settings.Builder settings() {
        return Settings.builder().epsilon(new Epsilon.Fixed(10)).accuracy(0.05);
    }

    private Choice spark(Map<String, String> conf) {
        return new Choice("spark", Map.of("master", master, "conf", conf));
    }

    private Components open(Choice model, Choice executor) {
        RunSpec spec = new RunSpec(
                model,
                Map.of("mean", "normal(800, 200)", "sd", "lognormal(4, 1.5)"),
                null,
                Choice.of("gaussian"),
                Choice.of("block-parallel"),
                Choice.of("recycling"),
                executor,
                2);
        return Wiring.resolve(spec, registry, Resources.in(Path.of("")));
    }
}
