package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.NormalPoints;

/** Finds the member of any family that has the moments of some points. */
final class Members {
    private Members() {}

    static Optional<double[]> like(ExponentialFamily family, MultiNormal normal) {
        double[][] standard = NormalPoints.of(normal.dimension(), 8 * normal.dimension() + 64, 0);
        return like(
                family,
                WeightedSample.of(Arrays.stream(standard).map(normal::at).toArray(double[][]::new)));
    }

    static Optional<double[]> like(ExponentialFamily family, WeightedSample sample) {
        double[] eta = new double[family.size()];
        double[] t = new double[family.size()];
        for (int m = 0; m < sample.points().length; m++) {
            if (sample.weights()[m] > 0) {
                family.statistics(sample.points()[m], t);
                eta = Vectors.add(eta, sample.weights()[m], t);
            }
        }
        return family.toNatural(eta);
    }
}
