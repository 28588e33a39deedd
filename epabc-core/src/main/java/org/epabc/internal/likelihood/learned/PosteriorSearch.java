package org.epabc.internal.likelihood.learned;

import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.refine.Mixture;

/**
 * Finds the posterior under a learned likelihood, in the coordinates that designs have. Those are the working scale's,
 * unless a parameter varies by group. Nothing is simulated.
 */
interface PosteriorSearch {
    /** A Gaussian like the prior, for the first design. */
    Mixture prior();

    /** Whether the prior allows a point. */
    boolean admits(double[] point);

    /** The model's theta at a point. */
    double[] theta(int cell, double[] point);

    /** Under the likelihood to a power, for the next design. */
    Posterior tempered(Ensemble ensemble, Design design, double power);

    /** Near enough to the posterior to simulate at. */
    Posterior rough(Ensemble ensemble, Design design);

    /** {@code start} is the mixture of a rough one. */
    Posterior full(Ensemble ensemble, Design design, Mixture start);
}
