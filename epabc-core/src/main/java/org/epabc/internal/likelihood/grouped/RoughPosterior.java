package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.family.Cholesky;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;

/** A Gaussian for the shared parameters, on the working scale, that follows their posterior at a few fixed points. */
final class RoughPosterior {
    /** Where constraints rule points out, there are this many times as many. */
    private static final int SPARE = 4;

    private static final int TRIES_PER_DRAW = 1000;
    private static final int POINTS_FOR_MOMENTS = 4096;

    /** Where no point shows the way, this is taken from the precision, to look further next time. */
    private static final double RETREAT = 0.5;

    private final JointPrior prior;
    private final Sobol sobol;
    private final double[][] standard;
    private Whitening gaussian;

    /** Starts as the prior. It is evaluated at the same {@code count} standard points each time, so its steps can die out. */
    RoughPosterior(JointPrior prior, Sobol sobol, long key, int count) {
        this.prior = prior;
        this.sobol = sobol;
        double[][] normal = normal(key, prior.isCut() ? SPARE * count : count);
        standard =
                Arrays.stream(normal).map(moments(normal).orElseThrow()::apply).toArray(double[][]::new);
        List<JointPrior.Free> free = prior.free();
        double[] covariance = new double[free.size() * free.size()];
        IntStream.range(0, free.size())
                .forEach(j -> covariance[j * free.size() + j] = free.get(j).variance());
        gaussian = new Whitening(
                free.stream().mapToDouble(JointPrior.Free::mean).toArray(),
                Cholesky.of(free.size(), covariance).orElseThrow());
    }

    private RoughPosterior(RoughPosterior other) {
        prior = other.prior;
        sobol = other.sobol;
        standard = other.standard;
        gaussian = other.gaussian;
    }

    RoughPosterior copy() {
        return new RoughPosterior(this);
    }

    /** The points at which {@link #update} needs the likelihood. */
    double[][] points() {
        return Arrays.stream(standard)
                .map(gaussian::invert)
                .filter(prior::admits)
                .toArray(double[][]::new);
    }

    /** Takes a step, given the log likelihood at the {@link #points}. Returns its size in sds, infinite if it was cut short. */
    double update(double[] logLikelihood, double damping) {
        double[] residuals = new double[standard.length];
        for (int m = 0, next = 0; m < standard.length; m++) {
            double[] point = gaussian.invert(standard[m]);
            residuals[m] = prior.admits(point)
                    ? prior.logDensity(point) + logLikelihood[next++] + Vectors.dot(standard[m], standard[m]) / 2
                    : Double.NEGATIVE_INFINITY;
        }
        MomentStep step = MomentStep.of(standard, new double[standard.length], residuals, damping)
                .orElseGet(this::retreat);
        double[][] moved =
                Arrays.stream(standard).map(z -> new double[z.length]).toArray(double[][]::new);
        double size = 0;
        for (Quadratic.Axis axis : step.change().axes()) {
            double precision = 1 + axis.curvature();
            double shift = Vectors.dot(axis.direction(), step.change().gradient()) / precision;
            size = Math.max(size, Math.max(Math.abs(shift), Math.abs(Math.log(precision))));
            for (int m = 0; m < moved.length; m++) {
                double along = shift + Vectors.dot(axis.direction(), standard[m]) / Math.sqrt(precision);
                moved[m] = Vectors.add(moved[m], along, axis.direction());
            }
        }
        gaussian = moments(Arrays.stream(moved).map(gaussian::invert).toArray(double[][]::new))
                .orElse(gaussian);
        return step.cutShort() ? Double.POSITIVE_INFINITY : size / damping;
    }

    /** Evenly spread draws that meet the constraints. Where next to none do, draws of the prior make up the number. */
    double[][] draw(long key, int count) {
        Sobol.Cursor sequence = sobol.from(key, 0);
        RandomGenerator random = Streams.open(key);
        Stream<double[]> own = Stream.generate(() -> {
            double[] unit = new double[prior.free().size()];
            sequence.next(unit);
            return gaussian.invert(
                    Arrays.stream(unit).map(StandardNormal::quantile).toArray());
        });
        return Stream.concat(
                        own.limit((long) TRIES_PER_DRAW * count).filter(prior::admits),
                        Stream.generate(() -> prior.draw(random)))
                .limit(count)
                .toArray(double[][]::new);
    }

    /** Moves an approximation here. */
    void start(Approximation q, long key) {
        q.moveOrigin(gaussian.mean());
        double[] eta = new double[q.family().size()];
        double[] t = new double[eta.length];
        for (double[] z : normal(key, POINTS_FOR_MOMENTS)) {
            q.family().statistics(Vectors.add(gaussian.invert(z), -1, q.origin()), t);
            eta = Vectors.add(eta, 1.0 / POINTS_FOR_MOMENTS, t);
        }
        q.family().toNatural(eta).ifPresent(q::startAt);
    }

    double[] mean() {
        return gaussian.mean();
    }

    private MomentStep retreat() {
        Quadratic wider = Quadratic.zero(prior.free().size());
        IntStream.range(0, wider.centre().length).forEach(j -> wider.curvature()[j][j] = -RETREAT);
        return new MomentStep(wider, true);
    }

    private double[][] normal(long key, int count) {
        return Arrays.stream(sobol.points(key, count))
                .map(unit -> Arrays.stream(unit).map(StandardNormal::quantile).toArray())
                .toArray(double[][]::new);
    }

    private static Optional<Whitening> moments(double[][] points) {
        return Whitening.of(points, Weights.of(new double[points.length]).normalised());
    }
}
