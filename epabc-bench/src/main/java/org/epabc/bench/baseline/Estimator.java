package org.epabc.bench.baseline;

import java.util.Arrays;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** How the accepted rows of a table become posterior draws. */
enum Estimator {
    REJECTION {
        @Override
        int fewest(int dimension) {
            return 5;
        }

        @Override
        double[][] draws(double[][] thetas, double[][] offsets) {
            return thetas;
        }
    },

    /** Moves each accepted draw, along a least-squares plane, to where its summary would equal the observed one. */
    REGRESSION {
        @Override
        int fewest(int dimension) {
            return 3 * (dimension + 1);
        }

        @Override
        double[][] draws(double[][] thetas, double[][] offsets) {
            int dimension = offsets[0].length;
            double[][] rows = new double[offsets.length][];
            for (int m = 0; m < rows.length; m++) {
                rows[m] = Arrays.copyOf(offsets[m], dimension + 1);
                rows[m][dimension] = 1;
            }
            RealMatrix design = MatrixUtils.createRealMatrix(rows);
            RealMatrix accepted = MatrixUtils.createRealMatrix(thetas);
            RealMatrix slopes = new QRDecomposition(design).getSolver().solve(accepted);
            slopes.setRow(dimension, new double[thetas[0].length]);
            return accepted.subtract(design.multiply(slopes)).getData();
        }
    };

    /** The fewest accepted rows that it can work with. */
    abstract int fewest(int dimension);

    abstract double[][] draws(double[][] thetas, double[][] offsets);
}
