package org.epabc.internal.cli.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.epabc.api.Warning;
import org.epabc.internal.cli.output.Json;

/** The Bayes factors between those runs that have them, the ranking of composite likelihoods, why other runs have neither, and the differences in elpd. */
record Comparison(List<Entry> runs, Ranking ranking, Predictions predictions, List<Warning> warnings) {
    private static final int FORMAT = 1;

    static Comparison of(List<SavedRun> runs) {
        List<Warning> warnings = new ArrayList<>();
        List<List<SavedRun>> groups = new ArrayList<>();
        Ranking ranking = Ranking.of(runs, warnings);
        for (SavedRun run : runs) {
            if (!ranking.has(run.name())) {
                Obstacles.of(run).ifPresentOrElse(warnings::add, () -> join(run, groups, warnings));
            }
        }
        groups.stream().filter(group -> group.size() > 1).forEach(group -> warnings.addAll(doubts(group)));
        return new Comparison(
                runs.stream().map(run -> Entry.among(run, groupOf(run, groups))).toList(),
                ranking,
                Predictions.of(runs),
                warnings);
    }

    Verdict verdict() {
        return ranking.rows().isEmpty() ? Verdict.on(runs) : ranking.verdict(runs.size());
    }

    /** The text of {@code comparison.json}. */
    String json() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("verdict", verdict().kind());
        json.put("message", verdict().message());
        json.put("runs", runs);
        json.put("ranking", ranking.rows());
        json.put("loo", predictions.rows());
        json.put("looMessages", predictions.sentences());
        json.put("warnings", warnings.stream().map(Warning::toString).toList());
        json.put("warningDetails", warnings);
        return Json.text(json);
    }

    /** Adds a run to the group that measures what it does, or starts a group and says what sets it apart. */
    private static void join(SavedRun run, List<List<SavedRun>> groups, List<Warning> warnings) {
        for (List<SavedRun> group : groups) {
            if (Obstacles.between(group.get(0), run).isEmpty()) {
                group.add(run);
                return;
            }
        }
        // A run of the same observations is the nearest miss, and the one that the user can still reach.
        groups.stream()
                .map(group -> group.get(0))
                .min(Comparator.comparing(first -> !first.observations().equals(run.observations())))
                .flatMap(nearest -> Obstacles.between(nearest, run))
                .ifPresent(warnings::add);
        groups.add(new ArrayList<>(List.of(run)));
    }

    private static List<SavedRun> groupOf(SavedRun run, List<List<SavedRun>> groups) {
        return groups.stream().filter(group -> group.contains(run)).findFirst().orElse(List.of());
    }

    /** What weakens a group's Bayes factors without ruling them out. */
    private static List<Warning> doubts(List<SavedRun> group) {
        List<Warning> doubts = new ArrayList<>();
        if (group.stream().map(SavedRun::isRefined).distinct().count() > 1) {
            doubts.add(new Warning(
                    "mixed-refinement",
                    "Some of the compared evidences are refined and some are EP's, whose bias is not in their errors.",
                    "Run all of them with --refine."));
        }
        for (SavedRun run : group) {
            if (!run.warningCodes().isEmpty()) {
                doubts.add(new Warning(
                        "run-has-warnings",
                        run.quoted() + " has warnings of its own: " + String.join(", ", run.warningCodes()) + ".",
                        "Read its report before you rely on its evidence."));
            }
        }
        return doubts;
    }
}
