package org.epabc.internal.cli.compare;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.epabc.api.Warning;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prediction.LeaveOneOut;
import org.jspecify.annotations.Nullable;

/** The runs' differences in leave-one-out predictive density, and why a run has none. */
record Predictions(List<Row> rows) {

    /** A smaller difference matters little, and its standard error is not to be trusted (Sivula and others). */
    private static final double NOTABLE = 4;

    private static final double STANDARD_ERRORS = 2;

    /**
     * One run. Where it has no difference, {@code reason} says why.
     *
     * @param reference the run with the greatest elpd among those that this one can be compared with, perhaps itself
     * @param differenceError the standard error over data sets, from the chunks' own differences
     * @param learningError what the two learned likelihoods add to that
     */
    record Row(
            String name,
            String model,
            double elpd,
            double se,
            int unreliable,
            @Nullable String reference,
            double difference,
            double differenceError,
            double learningError,
            @Nullable String reason) {}

    static Predictions of(List<SavedRun> runs) {
        List<SavedRun> sound =
                runs.stream().filter(run -> obstacle(run).isEmpty()).toList();
        return new Predictions(runs.stream()
                .map(run -> obstacle(run).map(reason -> alone(run, reason)).orElseGet(() -> among(run, sound)))
                .toList());
    }

    /** What the differences come to, and then the reasons. */
    List<String> sentences() {
        List<String> sentences = new ArrayList<>();
        rows.stream()
                .filter(row -> row.reference() != null && !row.name().equals(row.reference()))
                .sorted(Comparator.comparingDouble(row -> -row.difference()))
                .forEach(row -> sentences.add(lead(row)));
        rows.stream()
                .filter(row -> row.reference() != null && row.unreliable() > 0)
                .forEach(row -> sentences.add("'" + row.name() + "' has " + row.unreliable() + " unreliable term"
                        + (row.unreliable() == 1 ? "" : "s") + " in loo.csv, so its elpd may be too high."));
        rows.stream()
                .filter(row -> row.reason() != null)
                .forEach(row -> sentences.add("No difference in elpd for '" + row.name() + "': " + row.reason()));
        return sentences;
    }

    private static String lead(Row row) {
        double error = Math.hypot(row.differenceError(), row.learningError());
        boolean clear = -row.difference() > Math.max(NOTABLE, STANDARD_ERRORS * error);
        return String.format(
                Locale.ROOT,
                "'%s' leads '%s' in elpd by %.1f +/- %.1f, %s.",
                row.reference(),
                row.name(),
                0 - row.difference(),
                error,
                clear ? "so it predicts better" : "which is too little to tell them apart");
    }

    private static Row among(SavedRun run, List<SavedRun> sound) {
        List<SavedRun> peers =
                sound.stream().filter(other -> between(run, other).isEmpty()).toList();
        if (peers.size() < 2) {
            return alone(
                    run,
                    sound.stream()
                            .flatMap(other -> between(run, other).stream())
                            .findFirst()
                            .orElse("no other run has an elpd that can be compared."));
        }
        SavedRun best = Collections.max(peers, Comparator.comparingDouble(peer -> peer.loo("elpd")));
        double[] differences = Vectors.add(run.looTerms(), -1, best.looTerms());
        return row(
                run,
                best.name(),
                run.loo("elpd") - best.loo("elpd"),
                LeaveOneOut.errorOfSum(differences),
                run.name().equals(best.name()) ? 0 : Math.hypot(run.loo("learningError"), best.loo("learningError")),
                null);
    }

    private static Row alone(SavedRun run, String reason) {
        return row(run, null, Double.NaN, Double.NaN, Double.NaN, reason);
    }

    private static Row row(
            SavedRun run,
            @Nullable String reference,
            double difference,
            double error,
            double learning,
            @Nullable String reason) {
        return new Row(
                run.name(),
                run.model(),
                run.loo("elpd"),
                run.loo("se"),
                (int) run.loo("unreliable"),
                reference,
                difference,
                error,
                learning,
                reason);
    }

    private static Optional<String> obstacle(SavedRun run) {
        if (run.isComposite()) {
            return Optional.of("a composite likelihood gives no predictive density.");
        }
        if (run.isCounted()) {
            return Optional.of(
                    "a counted likelihood gives the chunks no density. Run it with --set likelihood=learned.");
        }
        if (!run.status().equals("converged")) {
            return Optional.of("it ended as " + run.status() + ". Follow the warnings in its report.");
        }
        if (run.looKind().isEmpty()) {
            return Optional.of("an earlier release wrote it. Run it again.");
        }
        return Double.isNaN(run.loo("elpd"))
                ? Optional.of("its model cannot give some chunk, whose term in loo.csv is empty.")
                : Optional.empty();
    }

    private static Optional<String> between(SavedRun a, SavedRun b) {
        return Obstacles.between(a, b)
                .map(Warning::message)
                .or(() -> a.looKind().equals(b.looKind())
                        ? Optional.empty()
                        : Optional.of("its terms are " + a.looKind() + " densities, and those of " + b.quoted()
                                + " are " + b.looKind() + " ones."));
    }
}
