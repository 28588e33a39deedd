package org.epabc.internal.error;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Vectors;

/**
 * How far the fixed point moves when the sites are nudged. Noise in the sites shifts the cavities, which shifts the
 * sites again, so the error at the fixed point is {@code (I - J)^-1} times that of one pass. On a curved ridge that is
 * several times more. To first order {@code J = F^-1 sum_i (F_i - F)}, where {@code F} and {@code F_i} are the covariances of
 * {@code t(x)} under the approximation and under a hybrid. Immutable.
 */
public final class Feedback {
    public static final Feedback NONE = new Feedback(new DMatrixRMaj(0, 0), 1, x -> 1);

    /** Beyond ten Gaussian parameters the estimate of J is all noise, and dear. */
    private static final int MOST_STATISTICS = 65;

    private static final double SLOWEST = 0.9;

    /** The first-order formula overstates a large eigenvalue, and the gain is sensitive to that. */
    private static final double WORTH_MEASURING = 0.3;

    private static final double NOTABLE_GAIN = 1.3;

    /** What an error in the rest of the approximation counts for, beside one in its means. */
    private static final double WEIGHT_OF_REST = 0.3;

    private final DMatrixRMaj matrix;
    private final double gain;
    private final ToDoubleFunction<double[]> importance;

    private Feedback(DMatrixRMaj matrix, double gain, ToDoubleFunction<double[]> importance) {
        this.matrix = matrix;
        this.gain = gain;
        this.importance = importance;
    }

    /** {@code exact} gives {@code J} times a vector without the first-order shortcut, at the cost of several passes. */
    public static Feedback of(
            ExponentialFamily family, List<SiteUpdater.Residuals> parts, UnaryOperator<double[]> exact) {
        int size = family.size();
        if (parts.isEmpty() || size > MOST_STATISTICS) {
            return NONE;
        }
        DMatrixRMaj lower = moment(
                centred(family, parts.get(0)),
                parts.get(0).weights(),
                0,
                parts.get(0).points().length);
        if (!DecompositionFactory_DDRM.chol(size, true).decompose(lower)) {
            return NONE;
        }
        DMatrixRMaj whiten = lower.copy();
        TriangularSolver_DDRM.invertLower(whiten.data, size);
        DMatrixRMaj jacobian = new DMatrixRMaj(size, size);
        double noise = 0;
        for (SiteUpdater.Residuals part : parts) {
            noise += addJacobian(CommonOps_DDRM.multTransB(centred(family, part), whiten, null), part, jacobian);
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        double signal = Math.max(0, 1 - noise / Math.pow(NormOps_DDRM.normF(jacobian), 2));
        if (!Double.isFinite(signal) || !eigen.decompose(jacobian)) {
            return NONE;
        }
        DMatrixRMaj whitened = new DMatrixRMaj(size, size);
        double gain = 1;
        for (int k = 0; k < size; k++) {
            double rate = denoise(eigen.getEigenvalue(k).real, signal, noise / size);
            if (rate > WORTH_MEASURING) {
                double[] direction = CommonOps_DDRM.multTransA(whiten, eigen.getEigenVector(k), null).data;
                double[] dual = CommonOps_DDRM.mult(lower, eigen.getEigenVector(k), null).data;
                double measured = Vectors.dot(dual, exact.apply(direction));
                // The groups overstate the noise of evenly spread points, so a measured rate is not shrunk.
                rate = Double.isNaN(measured) ? rate : Math.max(0, measured);
            }
            double factor = 1 / (1 - Math.min(SLOWEST, rate));
            CommonOps_DDRM.multAddTransB(factor, eigen.getEigenVector(k), eigen.getEigenVector(k), whitened);
            gain = Math.max(gain, factor);
        }
        DMatrixRMaj matrix = CommonOps_DDRM.multTransA(whiten, CommonOps_DDRM.multTransB(whitened, lower, null), null);
        DMatrixRMaj influence = CommonOps_DDRM.mult(
                relevance(family, parts.get(0), whiten), CommonOps_DDRM.mult(whitened, whiten, null), null);
        return new Feedback(matrix, gain, importance(family, eta(family, parts.get(0)), influence));
    }

    public boolean amplifies() {
        return gain > NOTABLE_GAIN;
    }

    /** How far the fixed point moves for an error in the log likelihood at a point, if that is far from uniform. */
    public Optional<ToDoubleFunction<double[]>> importance() {
        return amplifies() ? Optional.of(importance) : Optional.empty();
    }

    private static ToDoubleFunction<double[]> importance(
            ExponentialFamily family, double[] eta, DMatrixRMaj influence) {
        return x -> {
            double[] t = new double[eta.length];
            family.statistics(x, t);
            return NormOps_DDRM.normF(
                    CommonOps_DDRM.mult(influence, DMatrixRMaj.wrap(t.length, 1, Vectors.add(t, -1, eta)), null));
        };
    }

    /** Rows whose product with a whitened change of lambda says how much it matters: each mean in full, the rest less. */
    private static DMatrixRMaj relevance(ExponentialFamily family, SiteUpdater.Residuals part, DMatrixRMaj whiten) {
        DMatrixRMaj weighted = CommonOps_DDRM.multTransB(centred(family, part), whiten, null);
        CommonOps_DDRM.multRows(part.weights(), weighted);
        DMatrixRMaj means = CommonOps_DDRM.multTransA(new DMatrixRMaj(part.points()), weighted, null);
        double[] lengths = IntStream.range(0, means.numRows)
                .mapToDouble(
                        j -> NormOps_DDRM.normF(CommonOps_DDRM.extractRow(means, j, null)) * Math.sqrt(means.numRows))
                .toArray();
        CommonOps_DDRM.divideRows(lengths, means);
        DMatrixRMaj rest = CommonOps_DDRM.identity(family.size());
        CommonOps_DDRM.scale(WEIGHT_OF_REST, rest);
        return CommonOps_DDRM.concatRowsMulti(means, rest);
    }

    /** The largest factor by which a nudge grows, which is also how much further a slow pass has yet to go. */
    public double gain() {
        return gain;
    }

    /** The change of the fixed point that follows from a change in the sum of the sites. */
    public double[] apply(double[] nudge) {
        return matrix.numRows == 0
                ? nudge
                : CommonOps_DDRM.mult(matrix, DMatrixRMaj.wrap(nudge.length, 1, nudge), null).data;
    }

    /**
     * Noise of variance {@code s^2} a row fills the spectrum up to {@code 2 s}, and pushes a true eigenvalue {@code rho}
     * out to {@code rho + s^2 / rho}. Eigenvalues within the noise keep only the matrix's overall share of signal.
     */
    private static double denoise(double eigenvalue, double signal, double variance) {
        boolean standsOut = eigenvalue > 2.3 * Math.sqrt(variance);
        return standsOut ? (eigenvalue + Math.sqrt(eigenvalue * eigenvalue - 4 * variance)) / 2 : signal * eigenvalue;
    }

    /** Adds one part's share of J, in whitened statistics, and returns the sum of the variances of its entries. */
    private static double addJacobian(DMatrixRMaj statistics, SiteUpdater.Residuals part, DMatrixRMaj jacobian) {
        int points = statistics.numRows;
        int run = Math.max(1, points / SiteUpdater.REPLICATES);
        double[] weights = IntStream.range(0, points)
                .mapToDouble(m -> part.weights()[m] * part.values()[m])
                .toArray();
        DMatrixRMaj total = new DMatrixRMaj(jacobian.numRows, jacobian.numRows);
        double squares = 0;
        for (int from = 0; from < points; from += run) {
            DMatrixRMaj share = moment(statistics, weights, from, Math.min(points, from + run));
            CommonOps_DDRM.addEquals(total, share);
            squares += Math.pow(NormOps_DDRM.normF(share), 2);
        }
        CommonOps_DDRM.addEquals(jacobian, total);
        return Math.max(0, squares - Math.pow(NormOps_DDRM.normF(total), 2) * run / points);
    }

    /** The weighted sum of the outer products of some rows. */
    private static DMatrixRMaj moment(DMatrixRMaj rows, double[] weights, int from, int to) {
        DMatrixRMaj some = CommonOps_DDRM.extract(rows, from, to, 0, rows.numCols);
        DMatrixRMaj weighted = some.copy();
        CommonOps_DDRM.multRows(Arrays.copyOfRange(weights, from, to), weighted);
        return CommonOps_DDRM.multTransA(weighted, some, null);
    }

    /** {@code t(x) - eta}, a row for each point. */
    private static DMatrixRMaj centred(ExponentialFamily family, SiteUpdater.Residuals part) {
        double[] eta = eta(family, part);
        double[] t = new double[family.size()];
        double[][] rows = new double[part.points().length][];
        for (int m = 0; m < rows.length; m++) {
            family.statistics(part.points()[m], t);
            rows[m] = Vectors.add(t, -1, eta);
        }
        return new DMatrixRMaj(rows);
    }

    private static double[] eta(ExponentialFamily family, SiteUpdater.Residuals part) {
        double[] eta = new double[family.size()];
        double[] t = new double[family.size()];
        for (int m = 0; m < part.points().length; m++) {
            family.statistics(part.points()[m], t);
            eta = Vectors.add(eta, part.weights()[m], t);
        }
        return eta;
    }
}
