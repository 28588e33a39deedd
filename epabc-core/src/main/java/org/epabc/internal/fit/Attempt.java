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
 * @param shared for each mean, the error that fresh draws show in all members alike
 * @param noise the error that the anchors' draws leave in each mean
 * @param overlap by how much the log of the members' mean density exceeds the mean of their logs, for each chunk
 * @param errorOfLogs that of the log likelihood at the posterior, from the law's shape
 * @param uncovered set, as a clause, where the run asks about something that was not simulated
 */
record Attempt(
        Observations.Learned learned,
        LogFactors factors,
        Window window,
        PosteriorSearch.Found posterior,
        Disagreement disagreement,
        double[] shared,
        double noise,
        Misfit misfit,
        double overlap,
        double errorOfLogs,
        Optional<String> uncovered,
        ObservedRanks ranks,
        Optional<LearningReport.Extrapolation> extrapolation,
        FreshDraws fresh) {

    Attempt with(Disagreement other) {
        return copy(learned, factors, posterior, other, uncovered);
    }

    Attempt uncovered(String clause) {
        return copy(learned, factors, posterior, disagreement, Optional.of(clause));
    }

    Attempt at(PosteriorSearch.Found other) {
        return copy(learned, factors, other, disagreement, uncovered);
    }

    Attempt pooled(Observations data) {
        Observations.Learned pooled = learned.pooled();
        return copy(pooled, data.factors(Optional.of(pooled)), posterior, disagreement, uncovered);
    }

    /** What each chunk's log density lacks of being normalised. */
    double lack() {
        return learned.pools() ? 0 : overlap;
    }

    /** For each mean. */
    double[] errors() {
        return Arrays.stream(disagreement.plus(shared).ofMeans())
                .map(own -> Math.hypot(Math.hypot(own, noise), misfit.error()))
                .toArray();
    }

    Policy.Report report(long remaining) {
        return new Policy.Report(
                uncovered.isEmpty(),
                Math.hypot(disagreement.plus(shared).largest(), misfit.error()),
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

    private Attempt copy(
            Observations.Learned law,
            LogFactors logs,
            PosteriorSearch.Found found,
            Disagreement spread,
            Optional<String> gap) {
        return new Attempt(
                law,
                logs,
                window,
                found,
                spread,
                shared,
                noise,
                misfit,
                overlap,
                errorOfLogs,
                gap,
                ranks,
                extrapolation,
                fresh);
    }
}
