package org.epabc.bench.scaling;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Jmh;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Sample;

/** Runs {@link ScalingBenchmark} from one thread to every core, prints the table, and draws the plot to the file named. */
public final class SpeedUp {
    private static final List<String> SCHEDULERS =
            Effort.isBrief() ? List.of("block-parallel") : List.of("sequential", "block-parallel", "parallel");

    private SpeedUp() {}

    public static void main(String[] arguments) throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        Printout table = new Printout("model", "updater", "scheduler", "threads", "ms", "speed-up", "efficiency");
        SpeedUpPlot plot = new SpeedUpPlot(cores);
        for (String model : Workload.MODELS) {
            for (String updater : Workload.UPDATERS) {
                for (String scheduler : SCHEDULERS) {
                    System.err.println("timing " + model + ", " + updater + ", " + scheduler);
                    Sample one = measure(model, updater, scheduler, 1);
                    table.row(model, updater, scheduler, 1, one);
                    for (int threads : threadCounts(cores)) {
                        Sample many = measure(model, updater, scheduler, threads);
                        double speedUp = one.median() / many.median();
                        table.row("", "", "", threads, many, one.over(many), Printout.percent(speedUp / threads));
                        plot.add(model, updater + ", " + scheduler, threads, speedUp);
                    }
                }
            }
        }
        table.print(3);
        Path file = Path.of(arguments.length > 0 ? arguments[0] : "speed-up.png");
        plot.save(file);
        System.out.println("The plot is in " + file);
    }

    /** The powers of two, and all cores. */
    private static int[] threadCounts(int cores) {
        return IntStream.rangeClosed(2, cores)
                .filter(n -> Integer.bitCount(n) == 1 || n == cores)
                .toArray();
    }

    private static Sample measure(String model, String updater, String scheduler, int threads) {
        return Jmh.measure(
                ScalingBenchmark.class,
                "fit",
                Map.of("model", model, "updater", updater, "scheduler", scheduler, "threads", threads));
    }
}
