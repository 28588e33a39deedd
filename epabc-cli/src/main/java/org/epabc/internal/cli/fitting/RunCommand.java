package org.epabc.internal.cli.fitting;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.epabc.api.Warning;
import org.epabc.internal.cli.compare.SavedRun;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.console.Interruption;
import org.epabc.internal.cli.output.CheckFiles;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.cli.output.ForecastFiles;
import org.epabc.internal.cli.output.PosteriorTable;
import org.epabc.internal.cli.output.ResultFiles;
import org.epabc.internal.cli.report.Populations;
import org.epabc.internal.cli.report.Report;
import org.epabc.internal.cli.report.ReturnLevelFile;
import org.epabc.internal.cli.store.Checkpoint;
import org.epabc.internal.cli.store.OutputFolder;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.learning.TrainedFile;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.result.Result;
import org.epabc.result.Status;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Fit a model to data, and write the result and a report.", sortOptions = false)
public final class RunCommand implements Callable<Integer> {
    /** In the order of writing: a folder that has the last has them all. */
    private static final List<String> FILES = List.of(
            TrainedFile.NAME,
            CheckFiles.LOO,
            CheckFiles.LOG_LIKELIHOOD,
            "draws.csv",
            "trace.csv",
            "report.html",
            "result.json");

    private static final String GROUPS = "groups.csv";

    private final Console console;

    @Mixin
    RunFlags flags;

    public RunCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        long start = System.nanoTime();
        if (flags.inputs.call) {
            Interruption.atEndOfInput(console);
        }
        OutputFolder.Mode mode = flags.mode();
        try (PreparedRun run = flags.prepare()) {
            run.locating(() -> {
                Fit.check(run.components(), run.data(), run.settings());
                return run;
            });
            Path folder = flags.folder("");
            Result result;
            Optional<Path> earlier;
            try (OutputFolder out = OutputFolder.open(folder, mode, files(run, folder), run.inputPaths())) {
                run.goOnAsSaved(out);
                Fit.Fitted fitted = fit(run, out);
                result = withWarnings(run.warnings(), fitted.result());
                earlier = publish(result, fitted, run, out);
            }
            console.out().print(PosteriorTable.of(result));
            console.out().flush();
            result.warnings().forEach(console::warn);
            earlier.ifPresent(kept -> Resumption.tellOfEarlierResult(kept, console));
            String time = Digits.time((System.nanoTime() - start) / 1e9);
            console.err().println("Done in " + time + ". The result and report.html are in " + folder);
            return result.status() == Status.CONVERGED ? ExitCode.OK : ExitCode.SHORT;
        }
    }

    private Fit.Fitted fit(PreparedRun run, OutputFolder out) {
        Monitor monitor = console.monitor(run.settings().maxTime());
        try (Checkpoint checkpoint = out.checkpoint(run.identity("run"))) {
            Resumption.tellOfOtherRelease(checkpoint, console);
            Components saving =
                    run.components().on(checkpoint.around(run.components().executor()));
            Fit.Fitted fitted = run.locating(() -> Fit.run(saving, run.data(), run.settings(), monitor));
            if (flags.resume) {
                Resumption.tellOfReuse(checkpoint, console);
            }
            return fitted;
        }
    }

    private Optional<Path> publish(Result result, Fit.Fitted fitted, PreparedRun run, OutputFolder out) {
        String json = ResultFiles.json(result, run.provenance(console.arguments(), result));
        String populations = Populations.json(run.components().prior(), result);
        Map<String, OutputFolder.Content> files = new HashMap<>(Map.of(
                "draws.csv", writer -> ResultFiles.writeDraws(result, writer),
                "trace.csv", writer -> ResultFiles.writeTrace(result, writer),
                "report.html",
                        writer -> writer.write(Report.run(
                                json, result.draws(), populations, Report.checks(result.checks(), fitted.plots()))),
                "result.json", writer -> writer.write(json)));
        if (!result.groups().isEmpty()) {
            files.put(GROUPS, writer -> ResultFiles.writeDraws(result.groups(), result.groupDraws(), writer));
        }
        Optional.ofNullable(result.forecast())
                .ifPresent(forecast ->
                        files.put(ForecastFiles.PATHS, writer -> ForecastFiles.writePaths(forecast, writer)));
        if (run.components().model().plugsInEstimates()) {
            ReturnLevelFile.of(result.notes()).ifPresent(levels -> files.put(ReturnLevelFile.NAME, levels::write));
        }
        Map<String, byte[]> binary = new HashMap<>();
        fitted.trained().ifPresent(own -> binary.put(TrainedFile.NAME, TrainedFile.toBytes(own)));
        Optional.ofNullable(result.checks())
                .ifPresent(checks -> Optional.ofNullable(checks.loo()).ifPresent(loo -> {
                    files.put(CheckFiles.LOO, writer -> CheckFiles.writeLoo(checks, loo, writer));
                    binary.put(CheckFiles.LOG_LIKELIHOOD, CheckFiles.logLikelihood(loo));
                }));
        return out.publish(files, binary);
    }

    /** A file named groups.csv may be the user's own, so it is left alone unless this run or the last one writes it. */
    private static List<String> files(PreparedRun run, Path folder) {
        boolean grouped = !run.components().prior().effects().isEmpty()
                || (Files.exists(folder.resolve(GROUPS)) && SavedRun.hasGroups(folder));
        boolean levels = run.components().model().plugsInEstimates()
                || (Files.exists(folder.resolve(ReturnLevelFile.NAME)) && SavedRun.hasReturnLevels(folder));
        List<String> names = new ArrayList<>(levels ? List.of(ReturnLevelFile.NAME) : List.of());
        names.addAll(grouped ? List.of(GROUPS) : List.of());
        if (run.settings().forecast() > 0
                || (Files.exists(folder.resolve(ForecastFiles.PATHS)) && SavedRun.hasForecast(folder))) {
            names.add(ForecastFiles.PATHS);
        }
        names.addAll(FILES);
        return names;
    }

    private static Result withWarnings(List<Warning> ofTables, Result result) {
        List<Warning> warnings = new ArrayList<>(ofTables);
        warnings.addAll(result.warnings());

        return new Result(
                result.status(),
                result.parameters(),
                result.posterior(),
                result.refined(),
                result.refinement(),
                result.adjusted(),
                result.evidence(),
                result.epsilon(),
                result.passes(),
                result.simulations(),
                warnings,
                result.draws(),
                result.diagnostics(),
                result.notes(),
                result.groups(),
                result.groupDraws(),
                result.method(),
                result.derived(),
                result.derivedDraws(),
                result.checks(),
                result.forecast());
    }
}
