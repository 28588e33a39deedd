package org.epabc.bench.peers;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.SilentContext;
import org.epabc.bench.harness.Timed;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Choice;

/** Takes the CPU time of a trial of the diffusion model, beside the same exact method vectorised with numpy. */
public final class NumpyDiffusion {
    private static final int BATCH = 8192;
    private static final double[] THETA = {1, 1.5, 0.4, 0.3};

    private NumpyDiffusion() {}

    /** The one argument is optional: the Python to use. */
    public static void main(String[] arguments) throws IOException {
        Peer numpy = new Peer(arguments.length > 0 ? arguments[0] : "python3", "diffusion.py");
        int rounds = Effort.rounds(7);
        int total = BATCH * (Effort.isBrief() ? 1 : 128);
        Printout table = new Printout("draws at each value", "epabc, ns a trial", "numpy", "ratio");
        try (Registry registry = Registry.load(List.of());
                Model model = Wiring.model(new Choice("diffusion", Map.of()), registry, Resources.in(Path.of("")))) {
            Table trial = Table.ofRows(List.of("choice", "rt"), new double[][] {{1, 1}});
            Simulator simulator = ((Factor.Simulated)
                            model.factors(trial, new SilentContext()).get(0))
                    .simulator();
            for (int count : new int[] {BATCH, 8, 1}) {
                Sample ours = time(simulator, rounds, total, count);
                Optional<Sample> theirs = numpy.run(Stream.concat(
                                        Stream.of(rounds, total, count),
                                        Arrays.stream(THETA).boxed())
                                .map(String::valueOf)
                                .toList())
                        .map(NumpyDiffusion::read);
                table.row(
                        count,
                        ours,
                        theirs.map(String::valueOf).orElse("not installed"),
                        theirs.map(times -> times.over(ours)).orElse(""));
            }
        }
        table.print(1);
    }

    private static Sample time(Simulator simulator, int rounds, int total, int count) {
        double[][] thetas = new double[BATCH / count][];
        Arrays.fill(thetas, THETA);
        double[] trials = new double[2 * BATCH];
        RandomGenerator random = Streams.open(1);
        // The first two rounds are for the compiler.
        double[] times = new double[2 + rounds];
        for (int round = 0; round < times.length; round++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            for (int drawn = 0; drawn < total; drawn += BATCH) {
                simulator.simulate(thetas, count, random, trials);
            }
            times[round] = (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / total;
        }
        System.out.println("epabc: mean choice and time " + mean(trials, 0) + " " + mean(trials, 1));
        return new Sample(DoubleStream.of(times).skip(2));
    }

    private static double mean(double[] trials, int component) {
        return IntStream.range(0, BATCH)
                        .mapToDouble(k -> trials[2 * k + component])
                        .sum()
                / BATCH;
    }

    private static Sample read(Timed run) {
        List<String> lines = run.output().lines().toList();
        System.out.println("numpy " + lines.get(0) + ": mean choice and time " + lines.get(1));
        return new Sample(lines.stream().skip(2).mapToDouble(Double::parseDouble));
    }
}
