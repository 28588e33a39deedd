package org.epabc.internal.cli.fitting;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Warning;
import org.epabc.internal.calibration.Calibration;
import org.epabc.internal.calibration.Findings;
import org.epabc.internal.calibration.Verdict;
import org.epabc.internal.cli.console.Console;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.cli.console.Interruption;
import org.epabc.internal.cli.output.CalibrationOutput;
import org.epabc.internal.cli.output.Digits;
import org.epabc.internal.cli.report.Report;
import org.epabc.internal.cli.store.Checkpoint;
import org.epabc.internal.cli.store.OutputFolder;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "calibrate",
        description = "Fit data sets simulated from the prior, and see how often the intervals hold the truth.",
        sortOptions = false)
public final class CalibrateCommand implements Callable<Integer> {
    private static final int MAX_DATASETS = 100_000;
    private static final List<String> FILES = List.of("report.html", "calibration.json");

    private final Console console;

    @CommandLine.Option(
            names = "--datasets",
            paramLabel = "N",
            description = "How many data sets to simulate and fit (default: 100). The budgets hold for each fit.")
    int datasets = 100;

    @Mixin
    RunFlags flags;

    public CalibrateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (datasets < 1 || datasets > MAX_DATASETS) {
            throw new InputException("--datasets must be from 1 to " + MAX_DATASETS + ", not " + datasets + ".");
        }
        long start = System.nanoTime();
        if (flags.inputs.call) {
            Interruption.atEndOfInput(console);
        }
        OutputFolder.Mode mode = flags.mode();
        try (PreparedRun run = flags.prepare()) {
            run.locating(() -> {
                Calibration.check(run.components(), run.data(), run.settings());
                return run;
            });
            Path folder = flags.folder("-calibration");
            try (OutputFolder out = OutputFolder.open(folder, mode, FILES, run.inputPaths())) {
                run.goOnAsSaved(out);
                Findings findings = calibrate(run, out);
                List<Warning> warnings = Stream.concat(run.warnings().stream(), findings.warnings().stream())
                        .toList();
                String json = CalibrationOutput.json(findings, warnings, run.provenance(console.arguments()));
                Optional<Path> earlier = out.publish(Map.of(
                        "report.html", writer -> writer.write(Report.calibration(json)),
                        "calibration.json", writer -> writer.write(json)));
                console.out().print(CalibrationOutput.table(findings));
                console.out().flush();
                warnings.forEach(console::warn);
                earlier.ifPresent(kept -> Resumption.tellOfEarlierResult(kept, console));
                String time = Digits.time((System.nanoTime() - start) / 1e9);
                console.err().println("Done in " + time + ". calibration.json and report.html are in " + folder);
                return findings.verdict() == Verdict.CALIBRATED ? ExitCode.OK : ExitCode.SHORT;
            }
        }
    }

    private Findings calibrate(PreparedRun run, OutputFolder out) {
        Monitor monitor = console.monitor(null);
        try (Checkpoint checkpoint = out.checkpoint(run.identity("calibrate"))) {
            Resumption.tellOfOtherRelease(checkpoint, console);
            Components saving =
                    run.components().on(checkpoint.around(run.components().executor()));
            Findings findings = Calibration.run(saving, run.data(), run.settings(), datasets, monitor);
            if (flags.resume) {
                Resumption.tellOfReuse(checkpoint, console);
            }
            return findings;
        }
    }
}
