package org.epabc.bench.experiments;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.internal.cli.table.TableFormat;
import org.epabc.internal.cli.table.Tables;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Fits the rainfall as the paper does, prints each fit and draws the three figures. */
@Command(name = "Experiments", description = "Draws the paper's three figures.", showDefaultValues = true)
public final class Experiments implements Callable<Integer> {
    private static final int RUNS = 3;
    private static final int BLOCK = 10;

    @Parameters(index = "0", paramLabel = "RAINFALL", description = "The yearly maxima.")
    Path rainfall = Path.of("");

    @Parameters(index = "1", paramLabel = "STATIONS", description = "The stations.")
    Path stations = Path.of("");

    @Option(names = "--out", description = "The folder for the figures and for fits.json.")
    Path out = Path.of("epabc-bench/target/experiments");

    @Option(names = "--epsilons", split = ",", description = "Three tolerances; convergence is shown at the second.")
    double[] epsilons = {0.2, 0.05, 0.02};

    @Option(names = "--accuracies", split = ",", description = "The accuracy at each tolerance.")
    double[] accuracies = {0.05, 0.1, 0.1};

    @Option(names = "--budgets", split = ",", description = "The most fields that a fit at each tolerance may draw.")
    double[] budgets = {1e8, 1e9, 1e10};

    @Option(names = "--redraw", description = "Draw from the folder's fits.json, and fit nothing.")
    boolean redraw;

    private Experiments() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.exit(Launch.run(new Experiments(), args));
    }

    @Override
    public Integer call() throws IOException {
        if (epsilons.length != 3 || accuracies.length != 3 || budgets.length != 3) {
            throw new InputException(
                    "--epsilons, --accuracies and --budgets each take three numbers, with commas between.");
        }
        Path saved = Files.createDirectories(out).resolve("fits.json");
        if (!redraw) {
            new ObjectMapper().writeValue(saved.toFile(), fitAll());
        }
        Fits fits = new ObjectMapper().readValue(saved.toFile(), Fits.class);
        Ellipses.draw(fits.ellipses()).write(out.resolve("paper-ellipses.png"));
        HeatMaps.draw().write(out.resolve("paper-heat-maps.png"));
        Convergence.draw(fits.convergence()).write(out.resolve("paper-convergence.png"));
        System.out.println("The figures are in " + out + ".");
        return 0;
    }

    record Fits(List<Run> ellipses, List<Run> convergence) {}

    private Fits fitAll() {
        System.out.println(
                "scheduler       epsilon accuracy seed  log nu (sd, error)    log c (sd, error)     correlation"
                        + " passes settled      fields status");
        Run loose = fit(Run.SEQUENTIAL, 0, 1);
        List<Run> convergence = new ArrayList<>();
        for (String scheduler : List.of(Run.SEQUENTIAL, Run.BLOCK_PARALLEL)) {
            for (int seed = 1; seed <= RUNS; seed++) {
                convergence.add(fit(scheduler, 1, seed));
            }
        }
        return new Fits(List.of(loose, convergence.get(0), fit(Run.SEQUENTIAL, 2, 1)), convergence);
    }

    private Run fit(String scheduler, int level, long seed) {
        EpAbc fit = EpAbc.model("schlather")
                .option("model.stations", Tables.read(stations, TableFormat.AUTO))
                .prior("smoothness", "lognormal(0, 1)")
                .prior("range", "lognormal(0, 1)")
                .epsilon(epsilons[level])
                .accuracy(accuracies[level])
                .maxSimulations((long) budgets[level])
                .seed(seed)
                .scheduler(scheduler);
        if (scheduler.equals(Run.BLOCK_PARALLEL)) {
            fit.option("scheduler.block", BLOCK);
        }
        Result result = fit.fit(Tables.read(rainfall, TableFormat.AUTO));
        Run run = Run.of(scheduler, accuracies[level], seed, result);
        print(run);
        result.warnings().forEach(warning -> System.err.println("  warning: " + warning.message()));
        return run;
    }

    private static void print(Run run) {
        System.out.printf(
                Locale.ROOT,
                "%-15s %7s %8s %4d  %6.3f (%.3f, %.3f) %6.3f (%.3f, %.3f) %11.3f %6d %7.1f %,11d %s%n",
                run.scheduler(),
                run.epsilon(),
                run.accuracy(),
                run.seed(),
                run.mean()[0],
                run.sd(0),
                run.monteCarloError()[0],
                run.mean()[1],
                run.sd(1),
                run.monteCarloError()[1],
                run.correlation(),
                run.passes(),
                run.passesToSettle(0.5),
                run.simulations(),
                run.status());
    }
}
