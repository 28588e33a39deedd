package org.epabc.bench.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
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
 * a master with two one-core workers, and optionally the number of slow draws to time. It prints the tables of
 * docs/cluster.md.
 */
public final class ClusterBenchmark {
    private static final int[] CORES = {10, 30, 100, 300, 1000};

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
            new ClusterBenchmark(registry, arguments[1])
                    .run(script, arguments.length > 2 ? Long.parseLong(arguments[2]) : 5000);
        } finally {
            Files.delete(script);
        }
    }

    private void run(Path script, long draws) {
        Choice normal = Choice.of("normal");
        Profile local;
        Profile few;
        Profile many;
        print("| Measured | Value |%n|---|---|");
        try (Components threads = open(normal, Choice.of("threads"))) {
            local = wholeFit(threads);
        }
        try (Components cluster = open(normal, spark(Map.of()))) {
            few = wholeFit(cluster);
            // While this application is open the slow fits join it, which saves starting its executors again.
            compare(script, draws);
        }
        try (Components cluster = open(normal, spark(Map.of("spark.default.parallelism", "1024")))) {
            many = wholeFit(cluster);
        }
        project(local, few, many);
    }

    private void compare(Path script, long draws) {
        Choice slow = new Choice(
                "external",
                Map.of("script", script, "parameters", new TreeMap<>(Map.of("mean", "real", "sd", "positive"))));
        try (Components threads = open(slow, Choice.of("threads"));
                Components cluster = open(slow, spark(Map.of()))) {
            Profile local = stoppedFit(threads, draws);
            Profile remote = stoppedFit(cluster, draws);
            print(
                    "| A fit stopped at %,.0f draws of 10 ms, in %d calls, on two threads | %.1f s |",
                    local.sum(Profile.Call::draws), local.calls().size(), local.seconds());
            print(
                    "| The same on two one-core workers | %.1f s, or %.2f times as long |",
                    remote.seconds(), remote.seconds() / local.seconds());
        }
    }

    /**
     * With a simulator that costs next to nothing, Spark's time is its overhead: {@code few} sent a parcel for each of the
     * two workers, and {@code many} one for each task.
     */
    private static void project(Profile local, Profile few, Profile many) {
        int calls = local.calls().size();
        double tasks = local.sum(Profile.Call::tasks);
        double draws = local.sum(Profile.Call::draws);
        double serial = local.serialSeconds();
        double perCall = (few.sum(Profile.Call::seconds) - local.sum(Profile.Call::seconds)) / calls;
        double perParcel = (many.sum(Profile.Call::seconds) - few.sum(Profile.Call::seconds)) / (tasks - 2 * calls);
        print(
                "| A whole fit of the normal model: 100 sites, accuracy 0.05 | %.1f million draws in %d calls of at most"
                        + " %d tasks |",
                draws / 1e6,
                calls,
                local.calls().stream().mapToInt(Profile.Call::tasks).max().orElseThrow());
        print("| Its traffic, both ways | %.1f MB |", local.sum(Profile.Call::bytes) / 1e6);
        print("| Its serial part, the driver's own work | %.2f s |", serial);
        print(
                "| What Spark adds | %.0f ms for each call, and %.1f ms for each further parcel |",
                1e3 * perCall, 1e3 * perParcel);
        print(
                "%n| A draw takes | Serial fraction | 10 cores | 30 | 100 | 300 | 1,000 |%n|---|---|---|---|---|---|---|");
        for (double perDraw : new double[] {1e-5, 1e-3, 1e-2, 1}) {
            print(
                    "| %s ms | %.0e |%s",
                    new DecimalFormat("#,##0.##", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(1e3 * perDraw),
                    serial / (serial + perDraw * draws),
                    IntStream.of(CORES)
                            .mapToObj(cores -> String.format(
                                    Locale.ROOT, " %.1f |", local.project(cores, perDraw, perCall, perParcel)))
                            .collect(Collectors.joining()));
        }
    }

    /** The second of two, since the first starts the executors and has the code compiled. */
    private Profile wholeFit(Components components) {
        Meter.fit(components, data, settings().build());
        return Meter.fit(components, data, settings().build());
    }

    /** Before it, the smallest fit that has a task for each worker starts the scripts. */
    private Profile stoppedFit(Components components, long draws) {
        double tasks = 0;
        for (long few = 256; tasks < 2; few *= 2) {
            tasks = Meter.fit(components, data, settings().maxSimulations(few).build())
                    .sum(Profile.Call::tasks);
        }
        return Meter.fit(components, data, settings().maxSimulations(draws).build());
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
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
