package org.epabc.internal.adjustment;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.api.Range;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;

/**
 * The composite likelihood information criterion of Varin and Vidoni, {@code -2 log L + 2 tr(J B)} at EP's mean. Lower is
 * better. {@code J} comes from the spread of the sites, so that it holds for a model that is not true.
 */
public final class Criterion {
    private Criterion() {}

    /** The result's note, for a composite likelihood of known densities. It takes the sites as independent replicates. */
    public static Optional<Map<String, Object>> note(Sites sites, Outcome outcome) {
        double[] mean = outcome.q().mean();
        if (!sites.isComposite()
                || sites.simulated() > 0
                || !sites.structure().isUniform()
                || sites.size() <= mean.length
                || !outcome.isConverged()
                || !outcome.q().family().support().equals(Range.REAL)) {
            return Optional.empty();
        }
        Scores scores = Scores.ofSites(outcome.q());
        // In the scores' coordinates, B is the identity.
        double penalty = CommonOps_DDRM.trace(scores.variance(scores.size()));
        double[] theta = sites.structure().theta(0, mean);
        double logLikelihood = sites.densities().stream()
                .mapToDouble(factor -> factor.logDensity(theta))
                .sum();
        Map<String, Object> note = new LinkedHashMap<>();
        note.put("value", 2 * (penalty - logLikelihood));
        note.put("logLikelihood", logLikelihood);
        note.put("penalty", penalty);
        return Optional.of(note);
    }
}
