package org.epabc.internal.adjustment;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.DataSets;
import org.epabc.internal.structure.Structure;

/**
 * The scores of whole data sets, simulated and scored at one parameter value. The model makes each one's factors afresh, so
 * whatever it estimates on the way varies among them as it would among real data sets.
 *
 * @param refusal why some have no score, in parentheses, or nothing
 */
record Replicas(int drawn, List<Score> estimates, String refusal) {
    /** A data set may take this many times what the fit would have taken at an accuracy of 1. */
    private static final double ALLOWANCE = 20;

    private static final double LEAST_ALLOWANCE = 1e5;

    /** Nothing if the budget runs out. */
    static Optional<Replicas> of(
            SummarySampler sampler,
            Settings settings,
            Adjustable.Scorer scorer,
            SigmaPoints sigma,
            double[] centre,
            int count) {
        long before = sampler.budget().used();
        double allowance = Math.max(LEAST_ALLOWANCE, ALLOWANCE * before * settings.accuracy() * settings.accuracy());
        List<Score> estimates = new ArrayList<>();
        String refusal = "";
        for (int k = 0; k < count; k++) {
            double expected = k == 0 ? 0 : before + (double) (sampler.budget().used() - before) / k * count;
            sampler.budget().announce("adjusting", 0, expected, Double.NaN);
            try {
                long key = Streams.key(Streams.key(settings.seed(), "adjustment"), k);
                Optional<Score> estimate =
                        scorer.score(sampler.on(simulate(sampler, centre, key), key), sigma, centre, allowance);
                if (estimate.isEmpty()) {
                    return Optional.empty();
                }
                estimate.filter(e -> Double.isFinite(Vectors.dot(e.first(), e.second())))
                        .ifPresent(estimates::add);
            } catch (InputException e) {
                refusal = " (" + e.getMessage() + ")";
            }
        }
        return Optional.of(new Replicas(count, estimates, refusal));
    }

    String loss() {
        return (drawn - estimates.size()) + " of " + drawn + " simulated data sets have no score" + refusal;
    }

    double unmatchedShare() {
        return (double) estimates.stream().mapToLong(Score::unmatched).sum()
                / Math.max(1, estimates.stream().mapToLong(Score::sites).sum());
    }

    Scores scores() {
        Scores scores = new Scores();
        estimates.forEach(estimate -> scores.add(estimate.first(), estimate.second()));
        return scores;
    }

    /** The mean curvature, or nothing where a factor has a known density. */
    Optional<DMatrixRMaj> curvature() {
        return estimates.stream()
                .map(Score::curvature)
                .filter(Objects::nonNull)
                .reduce((a, b) -> CommonOps_DDRM.add(a, b, null))
                .map(sum -> {
                    DMatrixRMaj mean = sum.copy();
                    CommonOps_DDRM.divide(mean, estimates.size());
                    return mean;
                });
    }

    private static Table simulate(SummarySampler sampler, double[] centre, long key) {
        Components components = sampler.components();
        double[] shared = components.prior().freeToNatural(centre);
        Structure structure = sampler.sites().structure();
        RandomGenerator random = Streams.open(key);
        return DataSets.simulate(components.model(), structure, shared, new double[0], random);
    }
}
