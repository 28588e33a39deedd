package org.epabc.internal.family;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** A positive definite matrix as {@code L L'}. Nothing here depends on the units of its rows. */
public final class Cholesky {
    private final int order;
    private final double[] lower;

    private Cholesky(int order, double[] lower) {
        this.order = order;
        this.lower = lower;
    }

    /** Factors a symmetric matrix, given row by row, in place. Gives nothing unless it is finite and positive definite. */
    public static Optional<Cholesky> of(int order, double[] matrix) {
        if (!new CholeskyDecompositionInner_DDRM(true).decompose(DMatrixRMaj.wrap(order, order, matrix))) {
            return Optional.empty();
        }
        for (int i = 0; i < order; i++) {
            if (!Double.isFinite(matrix[i * order + i])) {
                return Optional.empty();
            }
        }
        return Optional.of(new Cholesky(order, matrix));
    }

    public double diagonal(int i) {
        return lower[i * order + i];
    }

    /** Replaces {@code b} with {@code L^-1 b}. */
    public void solveLower(double[] b) {
        TriangularSolver_DDRM.solveL(lower, b, order);
    }

    /** Replaces {@code b} with {@code L'^-1 b}. */
    public void solveUpper(double[] b) {
        TriangularSolver_DDRM.solveTranL(lower, b, order);
    }

    /** The matrix's inverse times the start of {@code b}. */
    public double[] solve(double[] b) {
        double[] x = Arrays.copyOf(b, order);
        solveLower(x);
        solveUpper(x);
        return x;
    }

    /** The matrix's inverse, exactly symmetric. */
    double[][] inverse() {
        double[] root = lower.clone();
        TriangularSolver_DDRM.invertLower(root, order);
        double[][] inverse = new double[order][order];
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = 0;
                for (int k = i; k < order; k++) {
                    sum += root[k * order + i] * root[k * order + j];
                }
                inverse[i][j] = sum;
                inverse[j][i] = sum;
            }
        }
        return inverse;
    }
}
