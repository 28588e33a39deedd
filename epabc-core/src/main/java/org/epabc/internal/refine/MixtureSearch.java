package org.epabc.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.result.Result;

/** Chooses a mixture for a weighted sample: the number of its components, and where they start. */
public final class MixtureSearch {
    private static final int MOST_COMPONENTS = 8;
    private static final int POINTS = 512;

    /** The log likelihood that each further parameter has to gain. */
    private static final double PENALTY = 1.5;

    /** The share of its variances that is added to a covariance, which a degenerate sample may need. */
    private static final double RIDGE = 1e-12;

    private MixtureSearch() {}

    /** The mixture that fits best, or {@code fallback} if the sample has too few distinct points for any. */
    public static Mixture best(WeightedSample sample, Mixture fallback, RandomGenerator random) {
        int dimension = fallback.dimension();
        double size = sample.effectiveSize();
        Result.Posterior moments = sample.moments();
        double[][] covariance = moments.covariance();
        IntStream.range(0, dimension).forEach(j -> covariance[j][j] *= 1 + RIDGE);
        if (size < dimension + 2 || !Arrays.stream(Vectors.sds(covariance)).allMatch(sd -> sd > 0)) {
            return fallback;
        }
        Mixture one = Mixture.of(moments.mean(), covariance);

        WeightedSample few = WeightedSample.of(sample.resample(POINTS, random));
        double parameters = (dimension + 1) * (dimension + 2) / 2.0;
        double worth = Math.min(size, POINTS);
        Mixture best = one;
        double score = worth * sample.mean(one::logDensity) - PENALTY * parameters;
        for (int count = 2; count <= MOST_COMPONENTS && count * parameters <= worth; count *= 2) {
            Mixture candidate = Mixture.at(apart(few.points(), count, covariance, random), covariance)
                    .widened(1.0 / count)
                    .fit(few);
            double own = worth * sample.mean(candidate::logDensity) - PENALTY * count * parameters;
            if (own > score) {
                best = candidate;
                score = own;
            } else if (count > 2 * best.size()) {
                break;
            }
        }
        return best;
    }

    /** Points that tend to lie far from one another, as k-means++ picks them. */
    private static List<double[]> apart(double[][] points, int count, double[][] covariance, RandomGenerator random) {
        List<double[]> centres = new ArrayList<>(List.<double[]>of(points[0]));
        double[] distances = new double[points.length];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        while (centres.size() < count) {
            double[] last = centres.get(centres.size() - 1);
            Mixture around = Mixture.of(last, covariance);
            double top = around.logDensity(last);
            Arrays.setAll(
                    distances, m -> Math.min(distances[m], top - around.logDensity(points[m]) + Double.MIN_NORMAL));
            centres.add(new WeightedSample(points, new Weights(distances, 0).normalised()).resample(1, random)[0]);
        }
        return centres;
    }
}
