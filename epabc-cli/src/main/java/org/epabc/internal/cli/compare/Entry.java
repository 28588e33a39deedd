package org.epabc.internal.cli.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run in {@code comparison.json}. Where it can be compared with no other, the last four are null or NaN.
 *
 * @param reference the run with the greatest evidence among those that this one can be compared with, perhaps itself
 * @param logBayesFactor against the reference, so at most 0
 * @param probability among those same runs, from equal prior odds
 */
record Entry(
        String name,
        String model,
        String status,
        boolean refined,
        double epsilon,
        double logEvidence,
        double logEvidenceError,
        @Nullable String reference,
        double logBayesFactor,
        double logBayesFactorError,
        double probability) {

    /** A run among all whose evidences measure the same thing, itself included. */
    static Entry among(SavedRun run, List<SavedRun> peers) {
        if (peers.size() < 2) {
            return of(run, null, Double.NaN, Double.NaN, Double.NaN);
        }
        SavedRun best = Collections.max(peers, Comparator.comparingDouble(SavedRun::logEvidence));
        double logFactor = run.logEvidence() - best.logEvidence();
        double error = run.name().equals(best.name()) ? 0 : Math.hypot(run.logEvidenceError(), best.logEvidenceError());
        double total = peers.stream()
                .mapToDouble(peer -> Math.exp(peer.logEvidence() - best.logEvidence()))
                .sum();
        return of(run, best.name(), logFactor, error, Math.exp(logFactor) / total);
    }

    boolean isReference() {
        return name.equals(reference);
    }

    private static Entry of(
            SavedRun run, @Nullable String reference, double logFactor, double error, double probability) {
        return new Entry(
                run.name(),
                run.model(),
                run.status(),
                run.isRefined(),
                run.epsilon(),
                run.logEvidence(),
                run.logEvidenceError(),
                reference,
                logFactor,
                error,
                probability);
    }
}
