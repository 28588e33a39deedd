package org.epabc.bench.bridge;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;

/**
 * Takes the CPU time of the normal model's numpy calls through the model {@code external}, and in a plain Python loop. Rounds of the two
 * alternate, so that both meet the same load. The arguments are optional: the number of rounds, and the Python to use.
 */
public final class BridgeBenchmark {
    private static final int BATCHES_PER_ROUND = 400;

    /** Parameter values by draws at each. All but the last fill one of the engine's batches. */
    private static final int[][] SHAPES = {{8, 4096}, {64, 512}, {512, 64}, {1000, 1}};

    private static final String MODEL = """
            def simulate(theta, n, rng):
                return rng.normal(theta["mean"], theta["sd"], n)
            """;

    private static final String ALONE = """
            import sys, time, numpy
            rng = numpy.random.default_rng(1)
            for line in sys.stdin:
                batches, points, n = map(int, line.split())
                thetas = [(800.0 + m, 80.0) for m in range(points)]
                start = time.process_time_ns()
                for batch in range(batches):
                    for mean, sd in thetas:
                        rng.normal(mean, sd, n)
                print(time.process_time_ns() - start, flush=True)
            """;

    private BridgeBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 9;
        String python = arguments.length > 1 ? arguments[1] : "python3";
        Path script = Files.writeString(Files.createTempFile("normal", ".py"), MODEL);
        Choice choice = new Choice(
                "external",
                Map.of(
                        "script", script,
                        "interpreter", python,
                        "parameters", new TreeMap<>(Map.of("mean", "real", "sd", "positive"))));
        Process alone = new ProcessBuilder(python, "-c", ALONE)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (Registry registry = Registry.load(List.of());
                Model model = Wiring.model(choice, registry, Resources.in(script));
                PrintStream requests = new PrintStream(alone.getOutputStream(), true, StandardCharsets.UTF_8);
                BufferedReader times = alone.inputReader(StandardCharsets.UTF_8)) {
            Simulator bridge = simulator(model);
            System.out.println("values x draws   numpy alone   through epabc   ratio (quartiles)");
            for (int[] shape : SHAPES) {
                double[][] pairs = new double[rounds][];
                time(bridge, shape);
                for (int round = 0; round < rounds; round++) {
                    requests.println(BATCHES_PER_ROUND + " " + shape[0] + " " + shape[1]);
                    pairs[round] = new double[] {Double.parseDouble(times.readLine()), time(bridge, shape)};
                }
                print(shape, pairs);
            }
        } finally {
            Files.delete(script);
        }
    }

    private static Simulator simulator(Model model) {
        Model.Context context = new Model.Context() {
            @Override
            public RandomGenerator random() {
                return Streams.open(1);
            }

            @Override
            public void warn(Warning warning) {}

            @Override
            public void note(String key, Object value) {}
        };
        return ((Factor.Simulated)
                        model.factors(Table.ofColumn("y", 850), context).get(0))
                .simulator();
    }

    private static double time(Simulator bridge, int[] shape) {
        double[][] thetas = new double[shape[0]][];
        Arrays.setAll(thetas, m -> new double[] {800 + m, 80});
        double[] chunks = new double[shape[0] * shape[1]];
        RandomGenerator random = Streams.open(1);
        long start = cpuNanos();
        for (int batch = 0; batch < BATCHES_PER_ROUND; batch++) {
            bridge.simulate(thetas, shape[1], random, chunks);
        }
        return (double) (cpuNanos() - start);
    }

    /** The CPU time of this thread and of the scripts. A run keeps every core busy, so that is what it pays. */
    private static long cpuNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime()
                + ProcessHandle.current()
                        .descendants()
                        .mapToLong(script -> script.info()
                                .totalCpuDuration()
                                .orElse(Duration.ZERO)
                                .toNanos())
                        .sum();
    }

    private static void print(int[] shape, double[][] pairs) {
        ToDoubleFunction<double[]> ratio = pair -> pair[1] / pair[0];
        double perBatch = 1e-3 / BATCHES_PER_ROUND;
        System.out.printf(
                Locale.ROOT,
                "%6d x %-5d %10.0f us %12.0f us   %.2f (%.2f to %.2f)%n",
                shape[0],
                shape[1],
                quantile(pairs, pair -> pair[0], 0.5) * perBatch,
                quantile(pairs, pair -> pair[1], 0.5) * perBatch,
                quantile(pairs, ratio, 0.5),
                quantile(pairs, ratio, 0.25),
                quantile(pairs, ratio, 0.75));
    }

    private static double quantile(double[][] pairs, ToDoubleFunction<double[]> value, double level) {
        return Arrays.stream(pairs).mapToDouble(value).sorted().toArray()[(int) Math.round(level * (pairs.length - 1))];
    }
}
