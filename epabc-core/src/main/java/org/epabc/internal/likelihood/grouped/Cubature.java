package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Sobol;

/**
 * A random rule for means under the standard normal law, exact for polynomials of degree three. Its nodes are scrambled
 * Sobol points and their mirror images, spread wider than that law so that they see its tails.
 *
 * @param logWeights of weights that sum to 1
 */
record Cubature(double[][] nodes, double[] logWeights) {
    /** The extra spread in one dimension. It is shared out over more, to keep the weights even. */
    private static final double WIDENING = 0.6;

    /** A rule with {@code size} nodes, a power of 2 that is at least twice the sequence's dimension. */
    static Cubature of(Sobol sobol, long key, int size) {
        double[][] unit = sobol.points(key, size / 2);
        int dimension = unit[0].length;
        double spread = 1 + WIDENING / dimension;
        double[][] nodes = new double[size][dimension];
        double[] logs = new double[size];
        for (int m = 0; m < size; m += 2) {
            // The mirror image covers the other half of the first axis.
            unit[m / 2][0] /= 2;
            for (int j = 0; j < dimension; j++) {
                nodes[m][j] = spread * StandardNormal.quantile(unit[m / 2][j]);
                nodes[m + 1][j] = -nodes[m][j];
            }
            logs[m] = -Vectors.dot(nodes[m], nodes[m]) * (1 - 1 / (spread * spread)) / 2;
            logs[m + 1] = logs[m];
        }
        double[] weights = Weights.of(logs).normalised();
        Whitening.of(nodes, weights).ifPresent(whitening -> Arrays.setAll(nodes, m -> whitening.apply(nodes[m])));
        return new Cubature(nodes, Arrays.stream(weights).map(Math::log).toArray());
    }

    /** The least power of 2 that is no less than {@code wanted}. */
    static int sizeFor(double wanted) {
        return Integer.highestOneBit(2 * (int) Math.ceil(wanted) - 1);
    }
}
