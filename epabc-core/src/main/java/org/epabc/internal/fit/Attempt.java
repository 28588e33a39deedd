package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.Misfit;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.learned.ObservedRanks;
import org.epabc.internal.verdict.LearningReport;

/**
 * An ensemble on the data, with what its members and any fresh draws say of it. Errors are in posterior standard deviations.
 *
 * @param noise the error that the anchors' draws leave in each mean
 * @param overlap what each chunk's log density lacks of being normalised
 * @param errorOfLogs that of the log likelihood at the posterior, from the law's shape
 * @param uncovered set, as a clause, where the run asks about something that was not simulated
 */
record Attempt(
        Observations.Learned learned,
        LogFactors factors,
        Window window,
        PosteriorSearch.Found posterior,
        Disagreement disagreement,
        double noise,
        Misfit misfit,
        double overlap,
        double errorOfLogs,
        Optional<String> uncovered,
        ObservedRanks ranks,
        Optional<LearningReport.Extrapolation> extrapolation,
        FreshDraws fresh) {

    Attempt with(Disagreement other) {
        return new Attempt(
                learned,
                factors,
                window,
                posterior,
                other,
                noise,
                misfit,
                overlap,
                errorOfLogs,
                uncovered,
                ranks,
                extrapolation,
                fresh);
    }

    /** For each mean. */
    double[] errors() {
        return Arrays.stream(disagreement.ofMeans())
                .map(own -> Math.hypot(Math.hypot(own, noise), misfit.error()))
                .toArray();
    }

    Policy.Report report(long remaining) {
        return new Policy.Report(
                uncovered.isEmpty(),
                Math.hypot(disagreement.largest(), misfit.error()),
                noise,
                misfit.divergence(),
                extrapolation.isPresent(),
                remaining);
    }

    /** Under all members alike, a misfit scatters each chunk's log density, and lowers its mean by about half the divergence. */
    double evidenceError(int chunks) {
        return Math.hypot(
                Math.hypot(disagreement.ofEvidence(), Math.max(errorOfLogs, Math.sqrt(2.0 * chunks) * misfit.error())),
                chunks * (misfit.divergence() / 2 + overlap / (learned.members() - 1)));
    }
}
