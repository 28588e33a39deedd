package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * One step from a Gaussian towards the one with the mean and covariance of another density. It is found by reweighted
 * least squares, which reaches a Gaussian density in one step however few the points.
 *
 * @param change what to add to the log density, as a function of whitened points
 * @param cutShort whether the step was shortened to stay near the points
 */
record MomentStep(Quadratic change, boolean cutShort) {
    /** Residuals are tempered until their weights keep this share of the effective sample. */
    private static final double LEAST_SHARE = 0.3;

    /** The tempered residual of a point that is impossible. Its weight is as good as 0, and it still counts in the fit. */
    private static final double IMPOSSIBLE = -6;

    /** One step may move the mean by this many sds, and multiply the precision by these factors. */
    private static final double FURTHEST = 3;

    private static final double MOST_NARROWING = 16;
    private static final double MOST_WIDENING = 0.25;

    /**
     * The step, or nothing if no point shows the way.
     *
     * @param white points that are standard normal under the weights {@code exp(logs)}
     * @param residuals the log of the other density over the Gaussian's, at each
     */
    static Optional<MomentStep> of(double[][] white, double[] logs, double[] residuals, double damping) {
        if (Arrays.stream(residuals).noneMatch(Double::isFinite)) {
            return Optional.empty();
        }
        return regress(white, logs, residuals).map(change -> {
            List<Quadratic.Axis> axes = change.axes();
            double length = damping;
            while (length > 0 && !isSafe(change, axes, length)) {
                length /= 2;
            }
            return new MomentStep(change.times(length), length < damping);
        });
    }

    /** With the weight {@code (e^r - 1) / r} for a residual {@code r}, a fit of zero means that the moments match. */
    private static Optional<Quadratic> regress(double[][] white, double[] logs, double[] residuals) {
        double least = LEAST_SHARE
                * Weights.of(Vectors.add(logs, Double.MIN_NORMAL, residuals)).effectiveSize();
        double top = Arrays.stream(residuals).max().orElseThrow();
        double[] below = Arrays.stream(residuals).map(r -> r - top).toArray();
        double power = 1;
        while (power > Double.MIN_NORMAL
                && Weights.of(Vectors.add(logs, power, below)).effectiveSize() < least) {
            power /= 2;
        }
        Weights base = Weights.of(logs);
        double level = Weights.of(Vectors.add(logs, power, below)).logMean() - base.logMean();
        double[] weights = new double[logs.length];
        double[] values = new double[logs.length];
        for (int m = 0; m < logs.length; m++) {
            double r = Double.isFinite(below[m]) ? power * below[m] - level : IMPOSSIBLE;
            weights[m] = base.values()[m] * (r == 0 ? 1 : Math.expm1(r) / r);
            values[m] = r / power;
        }
        return Quadratic.fit(white, weights, values);
    }

    private static boolean isSafe(Quadratic change, List<Quadratic.Axis> axes, double length) {
        double squares = 0;
        for (Quadratic.Axis axis : axes) {
            double precision = 1 + length * axis.curvature();
            if (!(MOST_WIDENING <= precision && precision <= MOST_NARROWING)) {
                return false;
            }
            squares += Math.pow(length * Vectors.dot(axis.direction(), change.gradient()) / precision, 2);
        }
        return squares <= FURTHEST * FURTHEST;
    }
}
