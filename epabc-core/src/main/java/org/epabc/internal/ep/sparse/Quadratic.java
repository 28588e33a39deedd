package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/** The function {@code r'z - z'Qz / 2}: the log of a site, or of a Gaussian up to its constant. No array is changed. */
record Quadratic(double[][] q, double[] r) {

    static Quadratic zero(int dimension) {
        return new Quadratic(SmallMatrices.square(dimension), new double[dimension]);
    }

    static Quadratic of(MultiNormal normal) {
        double[][] precision = SmallMatrices.inverseFromRoot(normal.root());
        return new Quadratic(precision, SmallMatrices.times(precision, normal.mean()));
    }

    Quadratic plus(double factor, Quadratic other) {
        return new Quadratic(SmallMatrices.add(q, factor, other.q), Vectors.add(r, factor, other.r));
    }

    double at(double[] z) {
        double sum = 0;
        for (int i = 0; i < r.length; i++) {
            double[] row = q[i];
            double slope = r[i] - row[i] * z[i] / 2;
            for (int j = 0; j < i; j++) {
                slope -= row[j] * z[j];
            }
            sum += slope * z[i];
        }
        return sum;
    }

    /** The least that makes it concave when added, and leaves its slope at {@code z} as it is. */
    Quadratic lackOfConcavity(double[] z) {
        double[][] lack = SmallMatrices.square(r.length);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(r.length, true, true);
        if (r.length > 0 && SmallMatrices.cholesky(q).isEmpty() && eigen.decompose(new DMatrixRMaj(q))) {
            for (int k = 0; k < r.length; k++) {
                double[] vector = eigen.getEigenVector(k).data;
                double value = Math.min(0, eigen.getEigenvalue(k).real);
                Arrays.setAll(lack, i -> Vectors.add(lack[i], -value * vector[i], vector));
            }
        }
        return new Quadratic(lack, SmallMatrices.times(lack, z));
    }

    /** The same function, up to a constant, of {@code w}, where {@code z = shift + map w}. */
    Quadratic in(double[] shift, double[][] map) {
        double[][] turned = SmallMatrices.transpose(map);
        return new Quadratic(
                SmallMatrices.times(turned, SmallMatrices.times(q, map)),
                SmallMatrices.times(turned, Vectors.add(r, -1, SmallMatrices.times(q, shift))));
    }
}
