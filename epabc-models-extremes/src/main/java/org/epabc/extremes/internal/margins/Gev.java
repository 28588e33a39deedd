package org.epabc.extremes.internal.margins;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/**
 * The generalised extreme-value law, under which {@code (1 + shape (y - location) / scale)^(1 / shape)} is unit Frechet.
 * A shape of 0 is Gumbel's law.
 */
public record Gev(double location, double scale, double shape) {
    static final Gev UNIT_FRECHET = new Gev(1, 1, 1);
    static final Gev STANDARD_GUMBEL = new Gev(0, 1, 0);

    /** Below this shape the likelihood grows without bound as the upper end point nears the largest value. */
    private static final double LOWEST_SHAPE = -1;

    /** The likelihood is also unbounded at large shapes, as the lower end point nears the smallest value. */
    private static final double HIGHEST_SHAPE = 4;

    private static final double EDGE = 0.01;

    /** Gumbel's law by maximum likelihood, for values that are not all equal. */
    public static Gev fitGumbel(double[] values) {
        double least = StatUtils.min(values);
        double spread = StatUtils.mean(values) - least;
        double[] x = Arrays.stream(values).map(y -> (y - least) / spread).toArray();
        UnivariateFunction score = s -> s - 1 + tiltedSum(x, s, true) / tiltedSum(x, s, false);
        double s = new BrentSolver(1e-12).solve(1000, score, 1e-9, 2);
        return new Gev(least - spread * s * FastMath.log(tiltedSum(x, s, false) / x.length), spread * s, 0);
    }

    /** The local maximum of the likelihood, for values that are not all equal, or nothing if none is found. */
    public static Optional<Gev> fit(double[] values) {
        Gev start = byMoments(StatUtils.mean(values), Math.sqrt(StatUtils.populationVariance(values)));
        return start.climb(values).or(() -> heavyTailedStart(values).climb(values));
    }

    /** Gumbel's law with this mean and standard deviation. */
    public static Gev byMoments(double mean, double sd) {
        double scale = sd * Math.sqrt(6) / Math.PI;
        return new Gev(mean - Gamma.GAMMA * scale, scale, 0);
    }

    /** Whether a fit may have this shape. */
    public static boolean allowsShape(double shape) {
        return shape > LOWEST_SHAPE && shape < HIGHEST_SHAPE;
    }

    public double toFrechet(double y) {
        return FastMath.exp(logFrechet(y));
    }

    public double fromFrechet(double z) {
        double log = FastMath.log(z);
        return location + scale * (shape == 0 ? log : FastMath.expm1(shape * log) / shape);
    }

    public double logLikelihood(double[] values) {
        double sum = -values.length * FastMath.log(scale);
        for (double y : values) {
            double log = logFrechet(y);
            sum -= (1 + shape) * log + FastMath.exp(-log);
        }
        return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
    }

    private double logFrechet(double y) {
        double x = (y - location) / scale;
        return shape == 0 ? x : FastMath.log1p(shape * x) / shape;
    }

    private static double tiltedSum(double[] x, double scale, boolean timesValue) {
        double sum = 0;
        for (double value : x) {
            sum += (timesValue ? value : 1) * FastMath.exp(-value / scale);
        }
        return sum;
    }

    /** One huge value can make Gumbel's law too poor a start. This one follows the smallest value and the median. */
    private static Gev heavyTailedStart(double[] values) {
        double least = StatUtils.min(values);
        double scale = StatUtils.percentile(values, 50) - least;
        return new Gev(least + 0.7 * scale, scale, 1);
    }

    /** The maximum that is reached from this law. */
    private Optional<Gev> climb(double[] values) {
        double[][] ones = new double[values.length][];
        Arrays.fill(ones, new double[] {1, 1, 1});
        double[] standardised =
                Arrays.stream(values).map(y -> (y - location) / scale).toArray();
        return new GevRegression(standardised, ones, new int[] {0, 1, 2})
                .maximise(new double[] {0, 1, shape})
                .filter(best -> best[2] > LOWEST_SHAPE + EDGE && best[2] < HIGHEST_SHAPE - EDGE && best[1] > 1e-6)
                .map(best -> new Gev(location + scale * best[0], scale * best[1], best[2]));
    }
}
