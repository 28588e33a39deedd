package org.epabc.internal.random;

import java.util.Arrays;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/** Evenly spread points in opposite pairs, whose mean is exactly 0 and whose covariance is exactly the identity. */
public final class NormalPoints {
    private NormalPoints() {}

    /** {@code count} is even, and well over twice the dimension. */
    public static double[][] of(int dimension, int count, long key) {
        double[][] points = new double[count][dimension];
        if (dimension == 0) {
            return points;
        }
        double[][] unit = Sobol.of(dimension).points(key, count / 2);
        for (int m = 0; m < unit.length; m++) {
            // Opposite points cover the other half of the first axis.
            unit[m][0] /= 2;
            points[2 * m] = Arrays.stream(unit[m]).map(StandardNormal::quantile).toArray();
            points[2 * m + 1] = Vectors.scale(points[2 * m], -1);
        }
        MultiNormal moments =
                MultiNormal.fit(points, Weights.of(new double[count]).values()).orElseThrow();
        return Arrays.stream(points).map(moments::standardise).toArray(double[][]::new);
    }
}
