package org.epabc.emulator.internal.network;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvectors of a fading sum of outer products. They start as the axes. */
final class Eigenbasis {
    private static final float KEPT = 0.5f;

    /** Smaller components would make products subnormal, and slow. */
    private static final double NEGLIGIBLE = 1e-9;

    private final int size;
    private final float[][] sum;
    private final float[][] product;
    private final float[][] rows;
    private float[][] columns;

    Eigenbasis(int size) {
        this.size = size;
        sum = Matrices.zeros(size, size);
        product = Matrices.like(sum);
        rows = Matrices.like(sum);
        columns = Matrices.like(sum);
        for (int j = 0; j < size; j++) {
            rows[j][j] = 1;
            columns[j][j] = 1;
        }
    }

    float[][] asRows() {
        return rows;
    }

    float[][] asColumns() {
        return columns;
    }

    /** Adds a matrix times its transpose. */
    void add(float[][] matrix, float[][] transposed, int inner, float weight) {
        Matrices.multiply(matrix, transposed, inner, product);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                sum[i][j] += weight * product[i][j];
            }
        }
    }

    /** Moves to the present eigenvectors, and returns the cosine of each new one (a row) with each old one. */
    float[][] renew() {
        float[][] old = columns;
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                matrix.set(i, j, sum[i][j]);
                sum[i][j] *= KEPT;
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (eigen.decompose(matrix)) {
            columns = Matrices.like(sum);
            for (int j = 0; j < size; j++) {
                DMatrixRMaj vector = eigen.getEigenVector(j);
                for (int i = 0; i < size; i++) {
                    rows[j][i] = Math.abs(vector.get(i)) < NEGLIGIBLE ? 0 : (float) vector.get(i);
                    columns[i][j] = rows[j][i];
                }
            }
        }
        return Matrices.multiply(rows, old, size, Matrices.like(sum));
    }
}
