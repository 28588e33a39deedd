package org.epabc.extremes.internal.margins;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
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
        UnivariateFunction score = s -> s - 1 + tiltedSum(x, s, 1) / tiltedSum(x, s, 0);
        double s = new BrentSolver(1e-12).solve(1000, score, 1e-9, 2);
        return new Gev(least - spread * s * FastMath.log(tiltedSum(x, s, 0) / x.length), spread * s, 0);
    }

    /** The local maximum of the likelihood, for values that are not all equal, or nothing if none is found. */
    public static Optional<Gev> fit(double[] values) {
        return climb(fitGumbel(values), values).or(() -> climb(heavyTailedStart(values), values));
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

    private static double tiltedSum(double[] x, double scale, int power) {
        double sum = 0;
        for (double value : x) {
            sum += FastMath.pow(value, power) * FastMath.exp(-value / scale);
        }
        return sum;
    }

    /** One huge value can make Gumbel's law too poor a start. This one follows the smallest value and the median. */
    private static Gev heavyTailedStart(double[] values) {
        double least = StatUtils.min(values);
        double scale = StatUtils.percentile(values, 50) - least;
        return new Gev(least + 0.7 * scale, scale, 1);
    }

    /** A simplex can collapse short of the maximum, so the search starts again until that gains nothing. */
    private static Optional<Gev> climb(Gev start, double[] values) {
        Gev best = start;
        try {
            for (int round = 0; round < 10 && Double.isFinite(best.logLikelihood(values)); round++) {
                Gev next = best.search(values, round == 0 ? 0.1 : 0.001);
                if (next.logLikelihood(values) - best.logLikelihood(values) < 1e-6) {
                    boolean inside = next.shape > LOWEST_SHAPE + EDGE && next.shape < HIGHEST_SHAPE - EDGE;
                    return inside && next.scale > 1e-6 * start.scale ? Optional.of(next) : Optional.empty();
                }
                best = next;
            }
        } catch (TooManyEvaluationsException e) {
            return Optional.empty();
        }
        return Optional.empty();
    }

    private Gev search(double[] values, double step) {
        ObjectiveFunction objective = new ObjectiveFunction(move -> {
            Gev law = moved(move);
            return allowsShape(law.shape) ? law.logLikelihood(values) : Double.NEGATIVE_INFINITY;
        });
        return moved(new SimplexOptimizer(-1, 1e-9)
                .optimize(
                        new MaxEval(3000),
                        objective,
                        GoalType.MAXIMIZE,
                        new InitialGuess(new double[3]),
                        new NelderMeadSimplex(3, step))
                .getPoint());
    }

    /** Moves are in units of this law's scale, so that the data's unit changes nothing. */
    private Gev moved(double[] move) {
        return new Gev(location + scale * move[0], scale * FastMath.exp(move[1]), shape + move[2]);
    }
}
