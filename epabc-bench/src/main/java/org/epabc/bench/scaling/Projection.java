package org.epabc.bench.scaling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.internal.cli.output.Digits;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** Projects the speed-up on more cores than the machine has, from fits on one thread. */
public final class Projection {
    private static final int[] CORES = {2, 4, 8, 16, 32, 64};
    private static final int IMBALANCE_CORES = 16;

    private Projection() {}

    public static void main(String[] arguments) {
        Stream<String> measured = Stream.of("model", "updater", "block", "passes", "converged", "s", "serial", "idle");
        Printout table = new Printout(
                Stream.concat(measured, Arrays.stream(CORES).boxed()).toArray());
        for (String model : Workload.MODELS) {
            Workload workload = Workload.of(model);
            int[] blocks = Effort.isBrief()
                    ? new int[] {10}
                    : new int[] {1, 10, workload.data().rows()};
            for (String updater : Workload.UPDATERS) {
                if (!Effort.isBrief()) {
                    // Compiles the hot code.
                    workload.fit(updater).fit(workload.data());
                }
                for (int block : blocks) {
                    table.row(row(workload, updater, block));
                }
            }
        }
        System.out.println("The columns from 2 to 64 are PROJECTED speed-ups on that many cores.");
        System.out.println(
                "idle: the share of " + IMBALANCE_CORES + " cores that few or unequal tasks would leave waiting.");
        table.print(2);
    }

    private static Object[] row(Workload workload, String updater, int block) {
        int seeds = Effort.rounds(3);
        TaskLog log = new TaskLog(CORES[CORES.length - 1]);
        EpAbc fit = workload.fit(updater)
                .scheduler("block-parallel")
                .option("scheduler.block", block)
                .executor(threads -> log);
        long start = System.nanoTime();
        List<Result> results = IntStream.rangeClosed(1, seeds)
                .mapToObj(seed -> fit.seed(seed).fit(workload.data()))
                .toList();
        double total = 1e-9 * (double) (System.nanoTime() - start);
        double serial = total - log.seconds(1);
        Stream<Object> measured = Stream.of(
                workload.model(),
                updater,
                block,
                results.stream()
                        .map(result -> Integer.toString(result.passes()))
                        .collect(Collectors.joining(",")),
                results.stream()
                        .filter(result -> result.status() == Status.CONVERGED)
                        .count(),
                Digits.significant(total / seeds, 2),
                Printout.percent(serial / total),
                Printout.percent(1 - log.seconds(1) / (IMBALANCE_CORES * log.seconds(IMBALANCE_CORES))));
        Stream<String> projected =
                Arrays.stream(CORES).mapToObj(cores -> Digits.significant(total / (serial + log.seconds(cores)), 2));
        return Stream.concat(measured, projected).toArray();
    }
}
