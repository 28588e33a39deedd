package org.epabc.emulator.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Regresses scores on one feature after another. Where a score is noise, each feature explains a chi-squared of one degree. */
public final class Projection {
    /** A feature of which the earlier ones leave less than this share adds nothing. */
    private static final double COLLINEAR = 1e-12;

    private final double[] roots;
    private final double[][] scores;
    private final double[] explained;
    private final List<double[]> basis = new ArrayList<>();

    /** Each score has a sum for each row, of mean 0 and the row's variance. */
    public Projection(double[][] sums, double[] variances) {
        roots = new double[variances.length];
        scores = new double[sums.length][variances.length];
        explained = new double[sums.length];
        for (int m = 0; m < roots.length; m++) {
            roots[m] = Math.sqrt(variances[m]);
            for (int k = 0; k < sums.length; k++) {
                scores[k][m] = sums[k][m] / roots[m];
            }
        }
    }

    public static double[] constant(int rows, double value) {
        double[] feature = new double[rows];
        Arrays.fill(feature, value);
        return feature;
    }

    /** Takes over a feature, and returns the most that it explains of a score beyond the earlier ones. */
    public double add(double[] feature) {
        for (int m = 0; m < feature.length; m++) {
            feature[m] *= roots[m];
        }
        double before = LeastSquares.dot(feature, feature);
        for (double[] earlier : basis) {
            LeastSquares.addTo(feature, -LeastSquares.dot(feature, earlier), earlier, feature.length);
        }
        double left = LeastSquares.dot(feature, feature);
        if (!(left > COLLINEAR * before)) {
            return 0;
        }
        LeastSquares.addTo(feature, 1 / Math.sqrt(left) - 1, feature, feature.length);
        basis.add(feature);
        double most = 0;
        for (int k = 0; k < scores.length; k++) {
            double z = LeastSquares.dot(feature, scores[k]);
            explained[k] += z * z;
            most = Math.max(most, z * z);
        }
        return most;
    }

    /** The most that all features together explain of a score. */
    public double explained() {
        return Arrays.stream(explained).max().orElse(0);
    }
}
