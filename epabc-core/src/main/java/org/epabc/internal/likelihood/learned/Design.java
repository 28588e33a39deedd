package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.internal.family.Cholesky;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.tasks.Keys;
import org.epabc.result.Result;

/**
 * Where simulations are made: a mixture on the working scale, with wider tails. What was learned from them is trusted only
 * inside its window, the region that holds nearly all of them. Immutable.
 */
final class Design {
    private static final double WIDE_SHARE = 0.15;
    private static final int POINTS = 2048;
    private static final double OUTSIDE = 0.002;
    private static final double FRINGE = 0.02;

    /** A posterior with more of its mass than this in the fringe leans on the window. */
    private static final double MOST_IN_FRINGE = 0.1;

    /** So does one whose root mean square along some direction is more than this, in the design's standard deviations. */
    private static final double REACH = 2;

    /** Draws whose standard deviation spans fewer doubles than this show steps of rounding where there should be a slope. */
    private static final double FEWEST_ULPS = 100;

    private final Mixture core;
    private final Mixture mixture;
    private final Result.Posterior moments;
    private final double lowest;
    private final double fringe;

    Design(Mixture core, Keys keys) {
        this.core = core;
        mixture = core.with(WIDE_SHARE, core.widened(1 + 2 * Math.sqrt(2.0 / core.dimension())));
        double[][] points = mixture.draw(keys.unitPoints(POINTS, core.dimension()), 0.5);
        moments = WeightedSample.of(points).moments();
        double[] logs = Arrays.stream(points).mapToDouble(mixture::logDensity).toArray();
        lowest = Spread.quantile(logs, OUTSIDE);
        fringe = Spread.quantile(logs, FRINGE);
    }

    Mixture core() {
        return core;
    }

    Mixture mixture() {
        return mixture;
    }

    boolean contains(double[] point) {
        return mixture.logDensity(point) >= lowest;
    }

    boolean isLostInRounding() {
        double[] mean = moments.mean();
        double[][] covariance = moments.covariance();
        return IntStream.range(0, mean.length)
                .anyMatch(j -> Math.sqrt(covariance[j][j]) < FEWEST_ULPS * Math.ulp(mean[j]));
    }

    /** Whether a posterior lies well inside the window. */
    boolean covers(WeightedSample sample) {
        return sample.mean(point -> mixture.logDensity(point) < fringe ? 1 : 0) <= MOST_IN_FRINGE
                && reaches(sample.moments());
    }

    /**
     * With many parameters the fringe is far out, and a narrow posterior can lie short of it along one direction where
     * hardly a draw was made. All members then extrapolate alike.
     */
    private boolean reaches(Result.Posterior posterior) {
        double[] offset = Vectors.add(posterior.mean(), -1, moments.mean());
        double[][] own = moments.covariance();
        double[][] other = posterior.covariance();
        int size = offset.length;
        double[] slack = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                slack[i * size + j] = REACH * REACH * own[i][j] - other[i][j] - offset[i] * offset[j];
            }
        }
        return Cholesky.of(size, slack).isPresent();
    }
}
