package org.epabc.internal.likelihood.grouped;

import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * A group's own values at the nodes of a rule, for one value of the shared parameters.
 *
 * @param logWeights of weights that sum to 1, under the population times the surrogate
 * @param residuals the log likelihood less the surrogate's
 */
record Nodes(Surrogate.Conditional conditional, double[][] own, double[] logWeights, double[] residuals) {
    /** The weights under the population times the likelihood. */
    Weights posterior() {
        return Weights.of(Vectors.add(logWeights, 1, residuals));
    }

    /** The log of the likelihood's mean over the population. */
    double logIntegral() {
        return conditional.logIntegral() + posterior().logMean() + Math.log(own.length);
    }
}
