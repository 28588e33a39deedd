package org.epabc.bench.baseline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.bench.experiments.Launch;
import org.epabc.bench.harness.CpuClock;
import org.epabc.internal.cli.runfile.RunFile;
import org.epabc.internal.cli.table.Tables;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.epabc.result.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs EP-ABC and then each baseline on one run file, on one thread, and compares their costs at equal error. */
@Command(name = "Baselines", description = "Times standard ABC beside EP-ABC.", showDefaultValues = true)
public final class Baselines implements Callable<Integer> {
    @Parameters(paramLabel = "RUN.yaml", description = "A run file whose model has independent chunks of one law.")
    Path runFile = Path.of("");

    @Option(names = "--mean", required = true, split = ",", description = "The known means, on the working scale.")
    double[] mean = {};

    @Option(names = "--sd", required = true, split = ",", description = "The known sds, on the working scale.")
    double[] sd = {};

    @Option(names = "--error", description = "The error at which costs are compared.")
    double level = 0.5;

    @Option(names = "--accuracies", split = ",", description = "The accuracies to try for EP-ABC.")
    double[] accuracies = {0.3, 0.2};

    @Option(names = "--seeds", description = "Fits at each accuracy, and the most stretches of a table at each size.")
    int seeds = 5;

    @Option(names = "--datasets", description = "The length of each baseline's table.")
    int datasets = 64_000;

    private Baselines() {}

    public static void main(String[] args) {
        System.exit(Launch.run(new Baselines(), args));
    }

    @Override
    public Integer call() {
        RunFile file = RunFile.read(runFile);
        Inputs files = new Inputs(file);
        Table data = files.table(file.data().toString());
        try (Registry registry = Registry.load(file.plugins());
                Components components = Wiring.resolve(file.spec(registry, 1), registry, files, data)) {
            Answer known = known(components.prior().free().size());
            WholeData model = new WholeData(components.model(), components.prior(), data);
            System.out.println("Known means (sds): " + known.describe() + ". Each line ends with its first seed's.");
            List<Trial> ep = fitAll(components, data, file.settings(), known);
            for (GlobalSummary summary : model.summaries()) {
                compare(model, summary, known, ep);
            }
        }
        return 0;
    }

    private Answer known(int parameters) {
        if (mean.length != parameters
                || sd.length != parameters
                || !Arrays.stream(sd).allMatch(x -> x > 0)) {
            throw new InputException("--mean and --sd each take " + parameters + " numbers, and the sds are positive.");
        }
        if (seeds < 1 || datasets < 1) {
            throw new InputException("--seeds and --datasets must be at least 1.");
        }
        return new Answer(mean, sd);
    }

    private List<Trial> fitAll(Components components, Table data, Settings settings, Answer known) {
        Settings warmUp = settings.toBuilder().accuracy(accuracies[0]).seed(0).build();
        Fit.fit(components, data, warmUp, Monitor.NONE)
                .warnings()
                .forEach(warning -> System.err.println("warning: " + warning.message()));
        System.out.println("EP-ABC");
        List<Trial> trials = new ArrayList<>();
        for (double accuracy : accuracies) {
            Trial trial = fit(components, data, settings.toBuilder().accuracy(accuracy), known);
            System.out.println(trial.describe());
            trials.add(trial);
        }
        return trials;
    }

    private Trial fit(Components components, Table data, Settings.Builder settings, Answer known) {
        List<Answer> answers = new ArrayList<>();
        long simulations = 0;
        int converged = 0;
        CpuClock clock = new CpuClock();
        for (int seed = 1; seed <= seeds; seed++) {
            Result result = Fit.fit(components, data, settings.seed(seed).build(), Monitor.NONE);
            answers.add(Answer.of(Objects.requireNonNullElse(result.refined(), result.posterior())));
            simulations += result.simulations();
            converged += result.status() == Status.CONVERGED ? 1 : 0;
        }
        String setting = "accuracy " + settings.build().accuracy() + ", " + converged + " converged";
        return Trial.of(setting, answers, clock.seconds() / seeds, simulations / seeds, known);
    }

    private void compare(WholeData model, GlobalSummary summary, Answer known, List<Trial> ep) {
        ReferenceTable table = ReferenceTable.simulate(model, summary, known, datasets);
        StandardAbc abc = new StandardAbc(table, summary.dimensions(), model.chunks(), known, seeds);
        for (Estimator estimator : Estimator.values()) {
            System.out.println(summary.name() + ", " + estimator.name().toLowerCase(Locale.ROOT));
            List<Trial> trials = abc.trials(estimator);
            trials.forEach(trial -> System.out.println(trial.describe()));
            System.out.println("  => " + Verdict.of(ep, trials, level));
        }
    }

    private record Inputs(RunFile run) implements Resources {
        @Override
        public Table table(String path) {
            return Tables.read(file(path), run.tableFormat());
        }

        @Override
        public Path file(String path) {
            return Path.of(path);
        }
    }
}
