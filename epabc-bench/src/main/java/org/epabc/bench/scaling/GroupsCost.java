package org.epabc.bench.scaling;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.internal.random.Streams;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;

/** Fits a normal mean that varies by group to 100 and to 1,000 groups, and prints what each costs. */
public final class GroupsCost {
    private static final int ROWS = 5;

    /** The heap is collected and measured when the stage changes, and at every so many reports within one. */
    private static final int REPORTS_PER_LOOK = 2000;

    private long peak;
    private long reports;
    private long collecting;
    private String stage = "";

    private GroupsCost() {}

    /** The arguments choose among {@code known} and {@code learned}. */
    public static void main(String[] arguments) {
        int few = Effort.isBrief() ? 4 : 100;
        Printout table = new Printout("likelihood", "groups", "status", "CPU s", "live heap, MB", "simulations");
        for (String likelihood : arguments.length > 0 ? List.of(arguments) : List.of("known", "learned")) {
            // The first fit only warms the JVM up.
            new GroupsCost().fit(likelihood, few);
            for (int groups : new int[] {few, 10 * few}) {
                GroupsCost cost = new GroupsCost();
                long start = cpuTime();
                Result result = cost.fit(likelihood, groups);
                double seconds = (cpuTime() - start - cost.collecting) / 1e9;
                table.row(
                        likelihood, groups, result.status().toString(), seconds, cost.peak / 1e6, result.simulations());
            }
        }
        table.print(3);
    }

    private Result fit(String likelihood, int groups) {
        EpAbc fit = likelihood.equals("known")
                ? EpAbc.factors((data, context) ->
                        Factors.of(data, context).density((theta, y) -> -(y[0] - theta[0]) * (y[0] - theta[0]) / 2))
                : EpAbc.iid((theta, random) -> theta[0] + random.nextGaussian());
        return fit.group("group")
                .prior("mean", Map.of("mean", "normal(0, 3)", "sd", "halfnormal(2)"))
                .threads(1)
                .onProgress(progress -> look(progress.stage()))
                .fit(data(groups));
    }

    private void look(String now) {
        if (!now.equals(stage) || ++reports % REPORTS_PER_LOOK == 0) {
            stage = now;
            long start = cpuTime();
            ManagementFactory.getMemoryMXBean().gc();
            peak = Math.max(
                    peak,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            collecting += cpuTime() - start;
        }
    }

    private static long cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
    }

    private static Table data(int groups) {
        RandomGenerator random = Streams.open(1);
        List<List<String>> rows = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            double mean = 1 + random.nextGaussian();
            for (int row = 0; row < ROWS; row++) {
                rows.add(List.of("g" + group, Double.toString(mean + random.nextGaussian())));
            }
        }
        return Table.ofText(
                "data",
                List.of("group", "y"),
                rows,
                IntStream.range(2, 2 + rows.size()).toArray());
    }
}
