package org.epabc.bench.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.epabc.bench.harness.Effort;
import org.epabc.bench.harness.Printout;
import org.epabc.bench.harness.Program;
import org.epabc.bench.harness.Sample;
import org.epabc.bench.harness.Timed;

/** Time and peak memory of whole runs, as the number of sites grows. GNU time measures the memory, where it is installed. */
public final class Growth {
    private static final Path GNU_TIME = Path.of("/usr/bin/time");

    /** Without a limit, resident memory shows how much the collector was allowed, and not how much the run needs. */
    private static final String HEAP = "-Xmx256m";

    private static final String SETTINGS = "data: data.csv\naccuracy: 0.2\n";

    private static final String COUNTED = "epsilon: 0.5\n";

    private record Series(String method, String model, String prior, List<String> truth, int... sites) {}

    private static final List<Series> SERIES = List.of(
            new Series(
                    COUNTED,
                    "normal",
                    "{mean: 'normal(0, 1)', sd: 'lognormal(0, 1)'}",
                    List.of("mean=0", "sd=1"),
                    100,
                    1000,
                    15000),
            new Series(
                    "likelihood: learned\n",
                    "regression",
                    "{intercept: 'normal(0, 1)', x: 'normal(0, 1)', sd: 'lognormal(0, 1)'}",
                    List.of("intercept=0", "x=0.5", "sd=1"),
                    1000,
                    10000),
            new Series(
                    COUNTED,
                    "ar1",
                    "{intercept: 'normal(0, 1)', slope: 'normal(0, 1)', sd: 'lognormal(0, 1)'}",
                    List.of("intercept=0", "slope=0.5", "sd=1"),
                    100,
                    1000),
            new Series(
                    "",
                    "ricker",
                    "{growth: 'normal(3.5, 0.7)', noise: 'lognormal(-1, 0.7)', scale: 'lognormal(2, 0.7)'}",
                    List.of("growth=3.8", "noise=0.3", "scale=10"),
                    100,
                    1000));

    private Growth() {}

    public static void main(String[] arguments) throws IOException {
        Printout table = new Printout("model", "status", "rows", "passes", "simulations", "seconds", "peak MB");
        for (Series series : SERIES) {
            for (int sites : Effort.isBrief() ? new int[] {30} : series.sites()) {
                try (Program program = new Program()) {
                    write(program, series, sites);
                    measure(program, series.model(), sites, table);
                }
            }
        }
        table.print(2);
    }

    private static void write(Program program, Series series, int sites) throws IOException {
        ProcessBuilder simulate = program.command("simulate", series.model(), "--size", Integer.toString(sites));
        simulate.command().addAll(series.truth());
        Files.writeString(program.file("data.csv"), Timed.run(simulate).output());
        Files.writeString(
                program.file("run.yaml"),
                "model: " + series.model() + "\nprior: " + series.prior() + "\n" + SETTINGS + series.method());
    }

    private static void measure(Program program, String model, int sites, Printout table) throws IOException {
        boolean metered = System.getProperty("os.name").equals("Linux") && Files.isExecutable(GNU_TIME);
        Path kilobytes = program.file("peak");
        List<Program.Run> runs = new ArrayList<>();
        DoubleStream.Builder megabytes = DoubleStream.builder();
        for (int round = 0; round < Effort.rounds(3); round++) {
            ProcessBuilder command =
                    program.command("run", program.file("run.yaml").toString());
            command.environment().put("JAVA_OPTS", HEAP);
            if (metered) {
                command.command().addAll(0, List.of(GNU_TIME.toString(), "-q", "-f", "%M", "-o", kilobytes.toString()));
            }
            runs.add(program.run(command));
            if (metered) {
                megabytes.add(Double.parseDouble(Files.readString(kilobytes)) / 1024);
            }
        }
        Program.Run run = runs.get(0);
        table.row(
                model,
                run.status(),
                sites,
                run.result().required("passes"),
                run.simulations(),
                Sample.of(runs, Program.Run::seconds),
                metered ? new Sample(megabytes.build()) : "needs GNU time");
    }
}
