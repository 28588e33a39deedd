package org.epabc.internal.likelihood;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.internal.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The score of a data set, estimated twice with independent Monte Carlo noise, in the coordinates of {@link SigmaPoints}.
 *
 * @param curvature the sum of the sites' squared scores, whose mean is their curvature; null if some factor has a known
 *     density, since that may be a composite itself
 * @param unmatched the number of sites, out of {@code sites}, whose score is missing for want of acceptances
 */
public record Score(
        double[] first, double[] second, @Nullable DMatrixRMaj curvature, long unmatched, int sites) {
    /** The score of no factor. */
    public static Score none(int dimension) {
        return new Score(new double[dimension], new double[dimension], new DMatrixRMaj(dimension, dimension), 0, 0);
    }

    /** The sum of the sites' scores, each estimated twice. */
    public static Score of(List<double[]> firsts, List<double[]> seconds, long unmatched) {
        return new Score(sum(firsts), sum(seconds), products(firsts, seconds, 1), unmatched, firsts.size());
    }

    /** The sum of the outer products of each two estimates, made symmetric, times {@code factor}. */
    public static DMatrixRMaj products(List<double[]> firsts, List<double[]> seconds, double factor) {
        DMatrixRMaj a = new DMatrixRMaj(firsts.toArray(double[][]::new));
        DMatrixRMaj b = new DMatrixRMaj(seconds.toArray(double[][]::new));
        DMatrixRMaj sum = CommonOps_DDRM.multTransA(factor / 2, a, b, null);
        CommonOps_DDRM.multAddTransA(factor / 2, b, a, sum);
        return sum;
    }

    public static double[] sum(List<double[]> scores) {
        return scores.stream().reduce(new double[scores.get(0).length], (a, b) -> Vectors.add(a, 1, b));
    }

    Score plus(Score other) {
        return new Score(
                Vectors.add(first, 1, other.first),
                Vectors.add(second, 1, other.second),
                curvature == null || other.curvature == null
                        ? null
                        : CommonOps_DDRM.add(curvature, other.curvature, null),
                unmatched + other.unmatched,
                sites + other.sites);
    }
}
