package org.epabc.internal.cli.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.epabc.api.Warning;

/** Composite likelihoods of the same values, in the order of their information criterion. */
record Ranking(List<Row> rows) {

    /**
     * One run in {@code comparison.json}.
     *
     * @param reference the run with the least criterion among those that this one can be compared with, perhaps itself
     * @param behind its criterion less the reference's
     */
    record Row(
            String name,
            String model,
            int parameters,
            double logLikelihood,
            double penalty,
            double clic,
            String reference,
            double behind) {}

    /** Ranks those runs that have a criterion and a peer, and warns of what keeps them apart. */
    static Ranking of(List<SavedRun> runs, List<Warning> warnings) {
        Map<List<String>, List<SavedRun>> groups = runs.stream()
                .filter(SavedRun::hasCriterion)
                .collect(Collectors.groupingBy(
                        run -> List.of(run.observations(), run.margins()), LinkedHashMap::new, Collectors.toList()));
        List<SavedRun> firsts =
                groups.values().stream().map(group -> group.get(0)).toList();
        firsts.stream().skip(1).forEach(run -> warnings.add(apart(firsts.get(0), run)));
        List<Row> rows = new ArrayList<>();
        groups.values().stream().filter(group -> group.size() > 1).forEach(group -> rows.addAll(ranked(group)));
        return new Ranking(rows);
    }

    boolean has(String run) {
        return rows.stream().anyMatch(row -> row.name().equals(run));
    }

    /** What a ranking that is not empty comes to, among so many runs. */
    Verdict verdict(int runs) {
        if (rows.size() < runs || rows.stream().map(Row::reference).distinct().count() > 1) {
            return new Verdict("partial", "Runs are ranked only against those that they can be compared with.");
        }
        Row second = rows.get(1);
        String lead = String.format(
                Locale.ROOT,
                "'%s' leads '%s' by %.1f in the composite likelihood information criterion.",
                second.reference(),
                second.name(),
                second.behind());
        // A composite likelihood counts each value many times over, so a lead is measured against a parameter's cost.
        return second.behind() < 2 * rows.get(0).penalty() / rows.get(0).parameters()
                ? new Verdict("undecided", lead + " That is less than one parameter costs.")
                : new Verdict("favoured", lead);
    }

    private static List<Row> ranked(List<SavedRun> group) {
        List<SavedRun> sorted = group.stream()
                .sorted(Comparator.comparingDouble(run -> run.criterion("value")))
                .toList();
        SavedRun best = sorted.get(0);
        return sorted.stream()
                .map(run -> new Row(
                        run.name(),
                        run.model(),
                        run.result().path("parameters").size(),
                        run.criterion("logLikelihood"),
                        run.criterion("penalty"),
                        run.criterion("value"),
                        best.name(),
                        run.criterion("value") - best.criterion("value")))
                .toList();
    }

    private static Warning apart(SavedRun a, SavedRun b) {
        String both = a.quoted() + " and " + b.quoted();
        return a.observations().equals(b.observations())
                ? new Warning(
                        "other-margins",
                        both + " have different margins, so their likelihoods are of different values.",
                        "Give them the same margins, and under margins: ranks the same seed. Surfaces compare by"
                                + " notes.margins.tic in result.json.")
                : new Warning("other-observations", both + " were fitted to different data.", "Fit the same table.");
    }
}
