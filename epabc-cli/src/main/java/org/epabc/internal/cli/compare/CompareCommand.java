package org.epabc.internal.cli.compare;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.epabc.api.InputException;
import org.epabc.internal.cli.report.Report;
import org.epabc.internal.cli.store.OutputFolder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reads finished runs, prints their Bayes factors and differences in elpd, and writes a report. */
@Command(name = "compare", description = "Compare finished runs: evidences, Bayes factors, elpd and posteriors.")
public final class CompareCommand implements Callable<Integer> {
    private static final String REPORT = "report.html";
    private static final String COMPARISON = "comparison.json";

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "DIR", arity = "1..*", description = "The output folders of two or more runs.")
    List<Path> folders;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write comparison.json and report.html (default: comparison).")
    Path out = Path.of("comparison");

    @Override
    public Integer call() throws IOException {
        List<SavedRun> runs = folders.stream().map(SavedRun::read).toList();
        requireTwoDistinct(runs);
        Comparison comparison = Comparison.of(runs);
        publish(comparison, runs);
        spec.commandLine().getOut().append(ComparisonTable.of(comparison)).flush();
        PrintWriter err = spec.commandLine().getErr();
        comparison.warnings().forEach(warning -> err.println("Warning (" + warning.code() + "): " + warning));
        err.println("The overlaid posteriors are in " + out.resolve(REPORT));
        return CommandLine.ExitCode.OK;
    }

    private static void requireTwoDistinct(List<SavedRun> runs) throws IOException {
        if (runs.size() < 2) {
            throw new InputException("compare needs two or more runs. Name another output folder.");
        }
        Map<Path, String> seen = new HashMap<>();
        for (SavedRun run : runs) {
            String earlier = seen.put(run.file().toRealPath(), run.name());
            if (earlier != null) {
                throw new InputException(earlier + " and " + run.name() + " are the same run. Name each run once.");
            }
        }
    }

    private void publish(Comparison comparison, List<SavedRun> runs) {
        String json = comparison.json();
        String html = Report.comparison(
                json,
                runs.stream().map(SavedRun::posteriorJson).toList(),
                runs.stream().map(SavedRun::refinedDraws).toList());
        refuseAnotherReport();
        List<Path> inputs = runs.stream().map(SavedRun::file).toList();
        try (OutputFolder folder =
                OutputFolder.open(out, OutputFolder.Mode.FORCE, List.of(REPORT, COMPARISON), inputs)) {
            folder.publish(Map.of(REPORT, writer -> writer.write(html), COMPARISON, writer -> writer.write(json)));
        }
    }

    /** An earlier comparison is quick to make again and is replaced. Any other report is not. */
    private void refuseAnotherReport() {
        boolean ours = has(COMPARISON) && !has("result.json") && !has("calibration.json");
        if (has(REPORT) && !ours) {
            throw new InputException(
                    out + " holds a report that is not a comparison's. Choose another folder with --out.");
        }
    }

    private boolean has(String file) {
        return Files.exists(out.resolve(file));
    }
}
