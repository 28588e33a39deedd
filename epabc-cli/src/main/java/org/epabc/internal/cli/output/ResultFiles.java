package org.epabc.internal.cli.output;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.cli.table.Tables;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;

/** The contents of {@code result.json}, {@code draws.csv}, {@code groups.csv} and {@code trace.csv}. */
public final class ResultFiles {
    private static final int FORMAT = 1;

    private ResultFiles() {}

    /** {@code run} is what is needed to repeat the run. */
    public static String json(Result result, Map<String, Object> run) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("status", result.status().toString());
        json.put("parameters", result.parameters());
        if (!result.groups().isEmpty()) {
            json.put("groups", result.groups());
        }
        if (!result.derived().isEmpty()) {
            json.put("derived", result.derived());
        }
        Optional.ofNullable(result.forecast())
                .ifPresent(forecast -> json.put("forecast", ForecastFiles.fields(forecast)));
        json.put("posterior", result.posterior());
        Optional.ofNullable(result.refined()).ifPresent(refined -> json.put("refined", refined));
        Optional.ofNullable(result.refinement()).ifPresent(refinement -> json.put("refinement", refinement));
        Optional.ofNullable(result.adjusted()).ifPresent(adjusted -> json.put("adjusted", adjusted));
        json.put("logEvidence", result.evidence().log());
        json.put("logEvidenceError", result.evidence().error());
        Optional.ofNullable(result.checks()).map(CheckFiles::fields).ifPresent(json::putAll);
        json.put("composite", result.evidence().composite());
        json.put("observations", result.evidence().observations());
        json.put("likelihood", result.method().likelihood());

        json.put("epsilon", result.epsilon());
        json.put("passes", result.passes());
        json.put("simulations", result.simulations());
        json.put("warnings", result.warnings().stream().map(Warning::toString).toList());
        json.put("warningDetails", result.warnings());
        json.put("run", run);
        json.put("notes", result.notes());
        Map<String, Object> diagnostics = Json.fields(result.diagnostics());
        diagnostics.remove("trace");
        json.put("diagnostics", diagnostics);
        return Json.text(json);
    }

    /** The parameters, and then the derived quantities. */
    public static void writeDraws(Result result, Appendable out) throws IOException {
        double[][] rows = result.draws().clone();
        for (int m = 0; m < result.derivedDraws().length; m++) {
            rows[m] = DoubleStream.concat(Arrays.stream(rows[m]), Arrays.stream(result.derivedDraws()[m]))
                    .toArray();
        }
        writeDraws(
                Stream.concat(result.parameters().stream(), result.derived().stream())
                        .toList(),
                rows,
                out);
    }

    public static void writeDraws(List<Result.Marginal> columns, double[][] draws, Appendable out) throws IOException {
        Tables.writeRow(columns.stream().map(Result.Marginal::name).toList(), out);
        for (double[] draw : draws) {
            out.append(numbers(draw)).append('\n');
        }
    }

    public static void writeTrace(Result result, Appendable out) throws IOException {
        Stream<String> moments = Stream.concat(names(result, "mean_"), names(result, "sd_"));
        Tables.writeRow(
                Stream.concat(Stream.of("pass", "updates", "simulations"), moments)
                        .toList(),
                out);
        for (Diagnostics.Step step : result.diagnostics().trace()) {
            out.append(step.pass() + "," + step.updates() + "," + step.simulations() + ",");
            out.append(numbers(step.mean()))
                    .append(',')
                    .append(numbers(step.sd()))
                    .append('\n');
        }
    }

    private static Stream<String> names(Result result, String prefix) {
        return result.parameters().stream().map(marginal -> prefix + marginal.name());
    }

    private static String numbers(double[] values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) {
            text.append(text.isEmpty() ? "" : ",").append(value);
        }
        return text.toString();
    }
}
