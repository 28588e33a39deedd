package org.epabc.internal.cli.compare;

import java.util.Optional;
import java.util.Set;
import org.epabc.api.Warning;
import org.epabc.internal.cli.output.Digits;

/** The reasons for which a ratio of two evidences would be no Bayes factor. */
final class Obstacles {
    /** Warnings by which a run says that more simulations would not mend it. */
    private static final Set<String> BEYOND_BUDGET =
            Set.of("stalled", "learned-imprecise", "learned-misfit", "outside-training", "extrapolated");

    private Obstacles() {}

    /** Why this run's evidence can be compared with no other. */
    static Optional<Warning> of(SavedRun run) {
        if (run.isComposite()) {
            return found(
                    "composite-evidence",
                    run.quoted() + " has a composite likelihood, so its evidence is no probability of the data.",
                    "Converged pairwise fits of the same data and margins are ranked among themselves. Otherwise judge it by its predictive checks, or fit a model whose factors multiply to the likelihood.");
        }
        if (!run.status().equals("converged")) {
            return found(
                    "unfinished-evidence",
                    run.quoted() + " ended as " + run.status() + ", so its evidence cannot be trusted.",
                    mayGainFromBudget(run)
                            ? "Follow the warnings in its report, or resume it with a larger budget."
                            : "Follow the warnings in its report.");
        }
        if (Double.isNaN(run.logEvidence())) {
            return found("no-evidence", run.quoted() + " has no evidence.", "Follow the warnings in its report.");
        }
        return Optional.empty();
    }

    /** Why two evidences, each sound by itself, measure different things. */
    static Optional<Warning> between(SavedRun a, SavedRun b) {
        String both = a.quoted() + " and " + b.quoted();
        if (!a.observations().equals(b.observations())) {
            return found(
                    "other-observations",
                    both + " were fitted to different data or summaries.",
                    "Fit the same observations with the same summary. A Markov model does not explain its first"
                            + " row, so leave that row out of an IID model's data.");
        }
        if (tolerance(a) != tolerance(b)) {
            return found(
                    "other-epsilon",
                    both + " have different epsilons, " + Digits.brief(tolerance(a), 15) + " and "
                            + Digits.brief(tolerance(b), 15) + ".",
                    "Run both with the same number, as in --set epsilon="
                            + Digits.brief(Math.max(tolerance(a), tolerance(b)), 3) + ".");
        }
        return tolerance(a) == 0 ? Optional.empty() : betweenBalls(a, b, both);
    }

    private static boolean mayGainFromBudget(SavedRun run) {
        return run.status().equals("budget-spent")
                && run.warningCodes().stream().noneMatch(BEYOND_BUDGET::contains);
    }

    private static Optional<Warning> betweenBalls(SavedRun a, SavedRun b, String both) {
        if (!a.norm().equals(b.norm()) && !a.hasScalarSummaries() && !b.hasScalarSummaries()) {
            return found(
                    "other-norm",
                    both + " measure distance by different norms, " + a.norm() + " and " + b.norm() + ".",
                    "Run both with the same norm.");
        }
        if (!a.summaryScales().equals(b.summaryScales())) {
            return found(
                    "other-scaling",
                    both + " scale their summaries differently, so one epsilon means two things.",
                    "Run both without scaling the summaries.");
        }
        return Optional.empty();
    }

    /** A known likelihood is as exact as an exact match. */
    private static double tolerance(SavedRun run) {
        return Double.isNaN(run.epsilon()) ? 0 : run.epsilon();
    }

    private static Optional<Warning> found(String code, String message, String advice) {
        return Optional.of(new Warning(code, message, advice));
    }
}
