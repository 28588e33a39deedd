package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.Optional;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/**
 * Least squares by a quadratic, of values at fixed points.
 *
 * @param terms by term and point: 1, then each coordinate followed by its products with the earlier ones and itself
 * @param inverse that of the terms' cross-products
 */
record QuadraticFit(double[][] points, double[][] terms, double[][] inverse) {
    static QuadraticFit at(double[][] points) {
        int dimension = points[0].length;
        double[][] terms = Vectors.zeros((dimension + 1) * (dimension + 2) / 2, points.length);
        for (int m = 0; m < points.length; m++) {
            terms[0][m] = 1;
            for (int i = 0, at = 1; i < dimension; i++) {
                terms[at++][m] = points[m][i];
                for (int j = 0; j <= i; j++) {
                    terms[at++][m] = points[m][i] * points[m][j] / (i == j ? -2 : -1);
                }
            }
        }
        double[][] products = Arrays.stream(terms)
                .map(term -> SmallMatrices.times(terms, term))
                .toArray(double[][]::new);
        return new QuadraticFit(
                points,
                terms,
                SmallMatrices.inverseFromRoot(SmallMatrices.cholesky(products).orElseThrow()));
    }

    /** The fit, up to its constant. It fades to nothing as the share of the variance that it explains falls to a half. */
    Optional<Quadratic> trend(double[] values) {
        double mean = Vectors.sum(values) / values.length;
        double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
        double[] sums = SmallMatrices.times(terms, centred);
        double[] coefficients = SmallMatrices.times(inverse, sums);
        double trust = 2 * Vectors.dot(sums, coefficients) / Vectors.dot(centred, centred) - 1;
        if (!(trust > 0)) {
            return Optional.empty();
        }
        double[] r = new double[points[0].length];
        double[][] q = SmallMatrices.square(r.length);
        for (int i = 0, at = 1; i < r.length; i++) {
            r[i] = trust * coefficients[at++];
            for (int j = 0; j <= i; j++) {
                q[i][j] = trust * coefficients[at++];
                q[j][i] = q[i][j];
            }
        }
        return Optional.of(new Quadratic(q, r));
    }
}
