package org.epabc.internal.likelihood;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * The {@code 2d} points {@code z = +-sqrt(d) e_j}, in coordinates that make the posterior standard normal. They have its
 * mean and covariance, so a few evaluations give a factor's score, averaged over the posterior. All scores are in these
 * coordinates.
 */
public final class SigmaPoints {
    private final int dimension;
    private final double reach;

    /** The posterior covariance's lower Cholesky factor. */
    private final DMatrixRMaj root;

    public SigmaPoints(double[][] covariance) {
        dimension = covariance.length;
        reach = Math.sqrt(dimension);
        var cholesky = new CholeskyDecompositionInner_DDRM(true);
        if (!cholesky.decompose(new DMatrixRMaj(covariance))) {
            throw new IllegalArgumentException("a covariance must be positive definite");
        }
        root = cholesky.getT(null);
    }

    /** The points on the working scale, about {@code centre}: first {@code +e_0}, then {@code -e_0}, and so on. */
    public double[][] points(double[] centre) {
        double[][] points = new double[2 * dimension][dimension];
        for (int m = 0; m < points.length; m++) {
            for (int j = 0; j < dimension; j++) {
                points[m][j] = centre[j] + (m % 2 == 0 ? reach : -reach) * root.get(j, m / 2);
            }
        }
        return points;
    }

    /** The score of a factor from its logs at the points. It is exact for a Gaussian factor. */
    public double[] scoreOfLogs(double[] logs) {
        return differences(logs, 1 / (2 * reach));
    }

    /** The score of a factor from its acceptances at the points: the mean of the accepted points, or 0 if none. */
    public double[] scoreOfCounts(int[] accepted) {
        double[] counts = Arrays.stream(accepted).asDoubleStream().toArray();
        return differences(counts, reach / Math.max(1, Arrays.stream(counts).sum()));
    }

    /**
     * {@code B (J + P) B} on the working scale, for the score's variance {@code J} and the prior's precision {@code P}.
     * The bread {@code B} is the inverse of {@code H + P} for a curvature {@code H}, or the posterior covariance if there
     * is none.
     */
    public double[][] sandwich(DMatrixRMaj scoreVariance, @Nullable DMatrixRMaj curvature, double[] priorVariance) {
        DMatrixRMaj bread = root;
        if (curvature != null) {
            DMatrixRMaj inverse = withPrior(curvature, priorVariance);
            CommonOps_DDRM.invert(inverse);
            bread = CommonOps_DDRM.mult(root, inverse, null);
        }
        DMatrixRMaj half = CommonOps_DDRM.mult(bread, withPrior(scoreVariance, priorVariance), null);
        DMatrixRMaj product = CommonOps_DDRM.multTransB(half, bread, null);
        double[][] covariance = new double[dimension][dimension];
        for (int j = 0; j < dimension; j++) {
            for (int k = 0; k < dimension; k++) {
                covariance[j][k] = product.get(Math.max(j, k), Math.min(j, k));
            }
        }
        return covariance;
    }

    private DMatrixRMaj withPrior(DMatrixRMaj information, double[] priorVariance) {
        DMatrixRMaj sum = nonNegative(information);
        for (int j = 0; j < dimension; j++) {
            DMatrixRMaj row = CommonOps_DDRM.extractRow(root, j, null);
            CommonOps_DDRM.multAddTransA(1 / priorVariance[j], row, row, sum);
        }
        return sum;
    }

    private double[] differences(double[] values, double factor) {
        return IntStream.range(0, dimension)
                .mapToDouble(j -> factor * (values[2 * j] - values[2 * j + 1]))
                .toArray();
    }

    /** Noise can give an estimated variance a negative eigenvalue, which is set to zero. */
    private DMatrixRMaj nonNegative(DMatrixRMaj variance) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(dimension, true, true);
        if (!eigen.decompose(variance.copy())) {
            throw new IllegalStateException("the variance of the score has no eigenvalues");
        }
        DMatrixRMaj sum = new DMatrixRMaj(dimension, dimension);
        for (int j = 0; j < dimension; j++) {
            DMatrixRMaj vector = Objects.requireNonNull(eigen.getEigenVector(j));
            CommonOps_DDRM.multAddTransB(Math.max(0, eigen.getEigenvalue(j).real), vector, vector, sum);
        }
        return sum;
    }
}
