package org.epabc.internal.ep;

/** Log factors as functions of their cells' own parameters. It may throw to end a run whose time is up. */
@FunctionalInterface
public interface CellFactors {
    /**
     * For each of these cells of the parameter map, each of its factors at each of its points. Minus infinity is allowed, and
     * NaN marks a point outside the constraints.
     *
     * @param etas by cell and point
     */
    double[][][] logs(int[] cells, double[][][] etas);
}
