package org.epabc.bench.baseline;

import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** A way to weigh the components of a summary in a distance. */
enum Metric {
    /** Each component over its interquartile range in the table. */
    PRIOR {
        @Override
        RealMatrix weights(ReferenceTable table, int dimension) {
            double[] weights = new double[dimension];
            Arrays.setAll(weights, j -> {
                Percentile column = new Percentile();
                column.setData(Arrays.stream(table.offsets())
                        .mapToDouble(offset -> offset[j])
                        .toArray());
                return 1 / (column.evaluate(75) - column.evaluate(25));
            });
            return MatrixUtils.createRealDiagonalMatrix(weights);
        }
    },

    /** Mahalanobis distance, under the summary's covariance at the known posterior mean. */
    LOCAL {
        @Override
        RealMatrix weights(ReferenceTable table, int dimension) {
            RealMatrix pilot = MatrixUtils.createRealMatrix(table.pilot())
                    .getSubMatrix(0, table.pilot().length - 1, 0, dimension - 1);
            RealMatrix covariance = new Covariance(pilot).getCovarianceMatrix();
            return MatrixUtils.inverse(new CholeskyDecomposition(covariance, 1e-12, 0).getL());
        }
    };

    abstract RealMatrix weights(ReferenceTable table, int dimension);

    /** The squared distance of each row from the data, over the leading components. An invalid summary is far. */
    double[] distances(ReferenceTable table, int dimension) {
        RealMatrix weights =
                MatrixUtils.createRealMatrix(weights(table, dimension).getData());
        return Arrays.stream(table.offsets())
                .map(offset -> weights.operate(Arrays.copyOf(offset, dimension)))
                .mapToDouble(weighted -> Arrays.stream(weighted).reduce(0, (sum, x) -> sum + x * x))
                .map(distance -> Double.isNaN(distance) ? Double.POSITIVE_INFINITY : distance)
                .toArray();
    }
}
