package org.epabc.internal.likelihood;

/** The densities of the observed chunks, known or learned. It is called in this process, from many threads at once. */
@FunctionalInterface
public interface ChunkDensities {
    /**
     * The sum of the log densities of the chunks of one group and cell, at each of the model's thetas in natural units.
     * Minus infinity is allowed and NaN is not. Batches of 64 thetas or more are the cheapest.
     */
    double[] logLikelihood(int group, int cell, double[][] thetas);
}
