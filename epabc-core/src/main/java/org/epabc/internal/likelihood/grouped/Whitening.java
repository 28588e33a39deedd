package org.epabc.internal.likelihood.grouped;

import java.util.Optional;
import org.epabc.internal.family.Cholesky;
import org.epabc.internal.numerics.Vectors;

/** The affine map that gives weighted points mean zero and the identity as their covariance. */
record Whitening(double[] mean, Cholesky root) {
    /** Nothing if the points lie in a hyperplane. The weights sum to 1. */
    static Optional<Whitening> of(double[][] points, double[] weights) {
        int order = points[0].length;
        double[] mean = new double[order];
        for (int m = 0; m < points.length; m++) {
            for (int j = 0; j < order; j++) {
                mean[j] += weights[m] * points[m][j];
            }
        }
        double[] covariance = new double[order * order];
        for (int m = 0; m < points.length; m++) {
            for (int at = 0; at < covariance.length; at++) {
                int j = at / order;
                int k = at % order;
                covariance[at] += weights[m] * (points[m][j] - mean[j]) * (points[m][k] - mean[k]);
            }
        }
        return Cholesky.of(order, covariance).map(root -> new Whitening(mean, root));
    }

    double[] apply(double[] point) {
        double[] white = Vectors.add(point, -1, mean);
        root.solveLower(white);
        return white;
    }

    double[] invert(double[] white) {
        return Vectors.add(mean, 1, root.timesLower(white));
    }

    /** The gradient in the points, of a function with this gradient in the whitened points. */
    double[] pullBack(double[] gradient) {
        double[] slopes = gradient.clone();
        root.solveUpper(slopes);
        return slopes;
    }
}
