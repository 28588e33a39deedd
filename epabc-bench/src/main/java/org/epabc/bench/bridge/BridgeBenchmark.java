package org.epabc.bench.bridge;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.bench.bridge.Workload.Shape;
import org.epabc.bench.harness.SilentContext;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;

/**
 * Takes the CPU time of the normal model's numpy calls through the model {@code external}, and in a plain Python loop.
 * The two take turns every few batches, so that both meet the same load. The arguments are optional: the number of
 * rounds, and the Python to use.
 */
public final class BridgeBenchmark {
    private static final int BATCHES_PER_TURN = 50;
    private static final int WARM_UP_BATCHES = 20_000;

    /** The summary is the script's clock, because Java reads another process's CPU time only in steps of 10 ms. */
    private static final String MODEL = """
            import time

            def simulate(theta, n, rng):
                return rng.normal(theta["mean"], theta["sd"], n)

            def summary(rows):
                return [time.process_time_ns()]
            """;

    private static final String ALONE = """
            import sys, time, numpy

            def nanoseconds(batches, rng):
                start = time.process_time_ns()
                for thetas, n in batches:
                    for mean, sd in thetas:
                        rng.normal(mean, sd, n)
                return time.process_time_ns() - start

            rng = numpy.random.default_rng(1)
            for line in sys.stdin:
                sizes = map(int, line.split())
                batches = [([(800.0 + m, 80.0) for m in range(points)], n) for points, n in zip(sizes, sizes)]
                print(nanoseconds(batches, rng), flush=True)
            """;

    private BridgeBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 9;
        String python = arguments.length > 1 ? arguments[1] : "python3";
        List<Workload> workloads = List.of(
                Workload.of(8, 4096),
                Workload.of(64, 512),
                Workload.of(512, 64),
                Workload.of(1000, 1),
                Workload.ar1Fit(),
                Workload.normalFit());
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
            Factor.Simulated bridge = factor(model);
            // Until Java has compiled its side.
            time(bridge, Collections.nCopies(WARM_UP_BATCHES, new Shape(8, 1)));
            System.out.println("values x draws   numpy alone   through epabc   ratio (quartiles)");
            for (Workload workload : workloads) {
                double[][] pairs = new double[rounds][2];
                List<Shape> batches = workload.batches();
                for (double[] pair : pairs) {
                    for (int from = 0; from < batches.size(); from += BATCHES_PER_TURN) {
                        List<Shape> turn = batches.subList(from, Math.min(batches.size(), from + BATCHES_PER_TURN));
                        turn.forEach(shape -> requests.print(shape.points() + " " + shape.draws() + " "));
                        requests.println();
                        pair[0] += Double.parseDouble(times.readLine());
                        pair[1] += time(bridge, turn);
                    }
                }
                print(workload, pairs);
            }
        } finally {
            Files.delete(script);
        }
    }

    private static Factor.Simulated factor(Model model) {
        return (Factor.Simulated)
                model.factors(Table.ofColumn("y", 850), new SilentContext()).get(0);
    }

    private static double time(Factor.Simulated bridge, List<Shape> batches) {
        List<double[][]> thetas = batches.stream()
                .map(shape -> IntStream.range(0, shape.points())
                        .mapToObj(m -> new double[] {800 + m, 80})
                        .toArray(double[][]::new))
                .toList();
        int most = batches.stream()
                .mapToInt(shape -> shape.points() * shape.draws())
                .max()
                .orElseThrow();
        double[] chunks = new double[most];
        RandomGenerator random = Streams.open(1);
        double start = cpuNanos(bridge);
        for (int k = 0; k < batches.size(); k++) {
            bridge.simulator().simulate(thetas.get(k), batches.get(k).draws(), random, chunks);
        }
        return cpuNanos(bridge) - start;
    }

    /** The CPU time of this thread and of the script. A run keeps every core busy, so that is what it pays. */
    private static double cpuNanos(Factor.Simulated bridge) {
        double[] script = new double[1];
        bridge.summary().summarise(new double[1], 1, script);
        return script[0] + (double) ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static void print(Workload workload, double[][] pairs) {
        ToDoubleFunction<double[]> ratio = pair -> pair[1] / pair[0];
        double perBatch = 1e-3 / workload.batches().size();
        System.out.printf(
                Locale.ROOT,
                "%14s %10.0f us %12.0f us   %.2f (%.2f to %.2f)%n",
                workload.name(),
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
