package org.epabc.extremes.internal.likelihood;

/** The sum of one process's log bivariate densities over pairs of stations. Not thread-safe. */
interface PairwiseSum {
    void set(double[] theta);

    /**
     * The sum over the pairs of some stations, without the terms that hold only one station's value.
     *
     * @param inverses one over each of these stations' values, and then a kernel's lanes of zeros
     */
    double over(int[] stations, double[] inverses);
}
