package org.epabc.internal.cli.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.epabc.internal.cli.output.Columns;
import org.epabc.internal.cli.output.Digits;

/** A comparison for standard output. */
final class ComparisonTable {
    private static final List<String> HEADER =
            List.of("run", "model", "against", "log evidence", "error", "log Bayes factor", "error", "probability");

    private static final List<String> RANKING =
            List.of("run", "model", "against", "log likelihood", "penalty", "CLIC", "behind");

    private static final List<String> LOO =
            List.of("run", "model", "against", "elpd", "se", "difference", "se", "unreliable");

    private ComparisonTable() {}

    static String of(Comparison comparison) {
        List<List<String>> rows = new ArrayList<>(List.of(HEADER));
        comparison.runs().stream()
                .filter(run -> !comparison.ranking().has(run.name()))
                .forEach(run -> rows.add(row(run)));
        List<List<String>> ranked = new ArrayList<>(List.of(RANKING));
        comparison.ranking().rows().forEach(run -> ranked.add(row(run)));
        List<List<String>> predicted = new ArrayList<>(List.of(LOO));
        comparison.predictions().rows().stream()
                .filter(run -> !Double.isNaN(run.elpd()))
                .forEach(run -> predicted.add(row(run)));
        return aligned(rows) + aligned(ranked) + comparison.verdict().message() + "\n\n" + aligned(predicted)
                + String.join("\n", comparison.predictions().sentences()) + "\n";
    }

    static String decimals(double value) {
        return Double.isNaN(value) ? "NA" : String.format(Locale.ROOT, "%.3f", value);
    }

    private static String aligned(List<List<String>> rows) {
        return rows.size() == 1 ? "" : Columns.align(rows, "", 3) + "\n";
    }

    private static List<String> row(Ranking.Row run) {
        return Stream.concat(
                        Stream.of(run.name(), run.model(), run.reference()),
                        Stream.of(run.logLikelihood(), run.penalty(), run.clic(), run.behind())
                                .map(value -> String.format(Locale.ROOT, "%.1f", value)))
                .toList();
    }

    private static List<String> row(Predictions.Row run) {
        return List.of(
                run.name(),
                run.model(),
                Objects.requireNonNullElse(run.reference(), "(none)"),
                decimals(run.elpd()),
                Digits.significant(run.se(), 2),
                decimals(run.difference()),
                Digits.significant(run.differenceError(), 2),
                Digits.count(run.unreliable()));
    }

    private static List<String> row(Entry run) {
        return List.of(
                run.name(),
                run.model(),
                Objects.requireNonNullElse(run.reference(), "(none)"),
                decimals(run.logEvidence()),
                Digits.significant(run.logEvidenceError(), 2),
                decimals(run.logBayesFactor()),
                Digits.significant(run.logBayesFactorError(), 2),
                decimals(run.probability()));
    }
}
