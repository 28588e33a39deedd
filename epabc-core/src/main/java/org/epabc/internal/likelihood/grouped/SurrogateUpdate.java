package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * One step towards the surrogate under which the direct parameters and a group's own values have the mean and covariance
 * that they have under its likelihood. That is EP's fixed point, and it is sought by reweighted least squares, which
 * finds a Gaussian likelihood in one step however few the points.
 *
 * @param size how far the step went, in sds of those values; infinite if it was cut short
 */
record SurrogateUpdate(Surrogate next, double size) {
    /** Residuals are tempered until their weights keep this share of the effective sample. */
    private static final double LEAST_SHARE = 0.3;

    private static final int MOST_HALVINGS = 200;

    /** The tempered residual of a point that is impossible. Its weight is as good as 0, and it still counts in the fit. */
    private static final double IMPOSSIBLE = -6;

    /** One step may move the values by this many sds, and multiply their precision by these factors. */
    private static final double FURTHEST = 4;

    private static final double MOST_NARROWING = 16;
    private static final double MOST_WIDENING = 0.25;

    /** How far above its fitted values a surrogate is still believed. */
    private static final double HEADROOM = 2;

    /** The step from points that follow the surrogate, damped to {@code damping}. */
    static SurrogateUpdate of(Surrogate old, List<Nodes> sample, double damping) {
        double[][] points = sample.stream()
                .flatMap(nodes ->
                        Arrays.stream(nodes.own()).map(nodes.conditional().shared()::with))
                .toArray(double[][]::new);
        double[] logs = sample.stream()
                .flatMapToDouble(nodes -> Arrays.stream(nodes.logWeights()))
                .toArray();
        double[] residuals = sample.stream()
                .flatMapToDouble(nodes -> Arrays.stream(nodes.residuals()))
                .toArray();
        Whitening whitening =
                Whitening.of(points, Weights.of(logs).normalised()).orElse(null);
        if (whitening == null || Arrays.stream(residuals).noneMatch(Double::isFinite)) {
            // No point shows the way. A flatter surrogate looks further next time.
            return new SurrogateUpdate(old.toThe(MOST_WIDENING), Double.POSITIVE_INFINITY);
        }
        double[][] white = Arrays.stream(points).map(whitening::apply).toArray(double[][]::new);
        Quadratic change = regress(white, logs, residuals).orElse(null);
        if (change == null) {
            return new SurrogateUpdate(old, Double.POSITIVE_INFINITY);
        }
        List<Quadratic.Axis> axes = change.axes();
        double length = damping;
        for (int halvings = 0; halvings < MOST_HALVINGS && !isSafe(change, axes, length); halvings++) {
            length /= 2;
        }
        double[] units = spreads(points, whitening.mean(), sample.get(0).own()[0].length);
        Quadratic next = old.log().plus(length, change.after(whitening)).concaveIn(units);
        double[] gains = Arrays.stream(points)
                .mapToDouble(x -> next.at(x) - old.log().at(x))
                .toArray();
        double level = Weights.of(Vectors.add(logs, 1, residuals)).logMean()
                - Weights.of(Vectors.add(logs, 1, gains)).logMean();
        double top = Arrays.stream(points).mapToDouble(next::at).max().orElseThrow();
        return new SurrogateUpdate(
                new Surrogate(next.plus(level), top + level + HEADROOM),
                length < damping ? Double.POSITIVE_INFINITY : sd(gains, logs) / damping);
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

    /** The root mean square distance from the centre in each of the last coordinates. */
    private static double[] spreads(double[][] points, double[] centre, int count) {
        return IntStream.range(centre.length - count, centre.length)
                .mapToDouble(j -> Math.sqrt(Arrays.stream(points)
                        .mapToDouble(x -> (x[j] - centre[j]) * (x[j] - centre[j]))
                        .average()
                        .orElseThrow()))
                .toArray();
    }

    private static double sd(double[] values, double[] logWeights) {
        double[] weights = Weights.of(logWeights).normalised();
        double mean = Vectors.dot(weights, values);
        return Math.sqrt(Vectors.dot(
                weights, Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray()));
    }
}
