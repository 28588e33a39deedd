package org.epabc.internal.prior;

import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.internal.numerics.Vectors;

/**
 * A correlation matrix under the prior of Lewandowski, Kurowicka and Joe. Its partial correlations, each given the
 * earlier variables, are independent and free to lie anywhere in (-1, 1).
 *
 * @param size 0 for independent variables
 * @param first the index among the free parameters of the pair (1, 0); (2, 0), (2, 1) and so on follow it
 * @param shape the prior's parameter, with 1 for uniform
 */
public record Correlations(int size, int first, double shape) {
    static final Correlations NONE = new Correlations(0, 0, 1);

    /** The index among the free parameters of the pair {@code j < i}. */
    public int index(int i, int j) {
        return first + i * (i - 1) / 2 + j;
    }

    /** The prior of a partial correlation with variable {@code j}. That with the first is every correlation's too. */
    public JointPrior.Free partial(String name, int j) {
        double b = shape + (size - 2 - j) / 2.0;
        return new FreePrior(name, Range.open(-1, 1), new Scale.Probit(-1, 1), new Law.ProbitOfBeta(b, b));
    }

    /** Replaces the partial correlations among the free parameters, in natural units, by the correlations. */
    public void fromPartial(double[] shared) {
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            double left = 1;
            for (int j = 0; j < i; j++) {
                root[i][j] = shared[index(i, j)] * Math.sqrt(left);
                left *= 1 - shared[index(i, j)] * shared[index(i, j)];
                shared[index(i, j)] = Vectors.dot(root[j], root[i]);
            }
            root[i][i] = Math.sqrt(left);
        }
    }

    /**
     * The lower Cholesky factor for so many variables, given the free parameters in natural units.
     *
     * @throws InputException if they are no correlation matrix
     */
    double[][] root(int variables, double[] shared) {
        double[][] root = new double[variables][variables];
        for (int i = 0; i < variables; i++) {
            for (int j = 0; j < i && size > 0; j++) {
                root[i][j] = (shared[index(i, j)] - Vectors.dot(root[j], root[i])) / root[j][j];
            }
            double left = 1 - Vectors.dot(root[i], root[i]);
            if (left < -1e-3) {
                throw new InputException("These correlations contradict one another. Choose smaller ones.");
            }
            root[i][i] = Math.sqrt(Math.max(left, 1e-12));
        }
        return root;
    }
}
