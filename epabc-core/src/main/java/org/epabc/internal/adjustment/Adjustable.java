package org.epabc.internal.adjustment;

import java.util.Optional;
import java.util.function.Function;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.simulation.SummarySampler;

/**
 * What the adjustment needs of a fit, on the working scale.
 *
 * @param isComplete whether every site is in the answer
 * @param hasDensities whether the factors are known or learned, so that a score takes no simulation
 * @param sites the scores of the data's own sites
 */
public record Adjustable(
        double[] mean,
        double[][] covariance,
        boolean isComplete,
        boolean hasDensities,
        Function<SigmaPoints, Scores> sites,
        Scorer replicas) {

    /** Gives the score of another data set at the centre of some sigma points; nothing if the budget ends. */
    @FunctionalInterface
    public interface Scorer {
        Optional<Score> score(SummarySampler replica, SigmaPoints sigma, double[] centre, double allowance);
    }
}
