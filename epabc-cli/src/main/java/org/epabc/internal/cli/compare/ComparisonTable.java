package org.epabc.internal.cli.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.epabc.internal.cli.output.Columns;
import org.epabc.internal.cli.output.Digits;

/** A comparison for standard output. */
final class ComparisonTable {
    private static final List<String> HEADER =
            List.of("run", "model", "against", "log evidence", "error", "log Bayes factor", "error", "probability");

    private ComparisonTable() {}

    static String of(Comparison comparison) {
        List<List<String>> rows = new ArrayList<>(List.of(HEADER));
        comparison.runs().forEach(run -> rows.add(row(run)));
        return Columns.align(rows, "", 3) + "\n" + comparison.verdict().message() + "\n";
    }

    static String decimals(double value) {
        return Double.isNaN(value) ? "NA" : String.format(Locale.ROOT, "%.3f", value);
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
