package org.epabc.internal.cli.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.calibration.Findings;

/** A calibration's findings, as {@code calibration.json} and as standard output show them. */
public final class CalibrationOutput {
    private static final int FORMAT = 1;

    private CalibrationOutput() {}

    /** {@code run} is what is needed to repeat the calibration. */
    public static String json(Findings findings, List<Warning> warnings, Map<String, Object> run) {
        Map<String, Object> json = new LinkedHashMap<>(Map.of("format", FORMAT));
        json.putAll(Json.fields(findings));
        json.put("warnings", warnings.stream().map(Warning::toString).toList());
        json.put("warningDetails", warnings);
        json.put("run", run);
        return Json.text(json);
    }

    /** Equal calibrations give equal text. */
    public static String table(Findings findings) {
        StringBuilder text = new StringBuilder();
        for (Findings.Answer answer : findings.answers()) {
            List<List<String>> rows = new ArrayList<>();
            Stream<String> levels = answer.parameters().get(0).coverage().stream()
                    .map(coverage -> percent(coverage.level()) + "% interval");
            rows.add(Stream.concat(Stream.of("parameter", "verdict", "p-value"), levels)
                    .toList());
            answer.parameters().forEach(marginal -> rows.add(row(marginal)));
            text.append("Coverage in % (with its 95% interval) of the " + answer.name() + " answers, over "
                            + answer.count() + " data sets\n\n")
                    .append(Columns.align(rows, "", 2))
                    .append('\n');
        }
        List<List<String>> facts = List.of(
                List.of("verdict", findings.verdict().toString()),
                List.of(
                        "data sets",
                        findings.fitted() + " fitted (" + findings.shortOfTarget() + " not converged), "
                                + findings.failed() + " failed"),
                List.of("simulations", Digits.count(findings.simulations())));
        return text + Columns.align(facts, "", 2) + "\n" + findings.message() + "\n";
    }

    private static List<String> row(Findings.Marginal marginal) {
        String verdict = marginal.finding().isEmpty() ? marginal.verdict().toString() : marginal.finding();
        Stream<String> coverage = marginal.coverage().stream()
                .map(c -> percent(c.covered()) + " (" + percent(c.low()) + "-" + percent(c.high()) + ")");
        return Stream.concat(Stream.of(marginal.name(), verdict, Digits.significant(marginal.pValue(), 2)), coverage)
                .toList();
    }

    private static long percent(double share) {
        return Math.round(100 * share);
    }
}
