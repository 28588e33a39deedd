package org.epabc.internal.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Weights;
import org.epabc.result.Result;

/** Points of the working scale, with weights that sum to 1. */
public record WeightedSample(double[][] points, double[] weights) {
    /** Points of equal weight. */
    public static WeightedSample of(double[][] points) {
        return new WeightedSample(points, Weights.of(new double[points.length]).normalised());
    }

    public double effectiveSize() {
        return new Weights(weights, 0).effectiveSize();
    }

    /** At most so many of the points, at even steps of their cumulative weight. A heavy one counts several times. */
    public WeightedSample thinned(int count) {
        List<double[]> kept = new ArrayList<>();
        double[] shares = new double[count];
        double cumulative = 0;
        for (int m = 0, taken = 0; m < points.length; m++) {
            cumulative += weights[m];
            int reached = (int) Math.min(count, Math.round(cumulative * count));
            if (reached > taken) {
                shares[kept.size()] = (double) (reached - taken) / count;
                kept.add(points[m]);
                taken = reached;
            }
        }
        return new WeightedSample(kept.toArray(double[][]::new), Arrays.copyOf(shares, kept.size()));
    }

    public double mean(ToDoubleFunction<double[]> function) {
        double sum = 0;
        for (int m = 0; m < points.length; m++) {
            sum += weights[m] > 0 ? weights[m] * function.applyAsDouble(points[m]) : 0;
        }
        return sum;
    }

    /** The mean and covariance, with the delta method's error of the mean. */
    public Result.Posterior moments() {
        double[] mean = SmallMatrices.mean(points, weights);
        double[] squares = new double[mean.length];
        for (int m = 0; m < points.length; m++) {
            for (int j = 0; j < mean.length; j++) {
                double term = weights[m] * (points[m][j] - mean[j]);
                squares[j] += term * term;
            }
        }
        return new Result.Posterior(
                mean,
                SmallMatrices.covariance(points, weights, mean),
                Arrays.stream(squares).map(Math::sqrt).toArray());
    }

    /** The quantile function of one component. */
    public DoubleUnaryOperator quantiles(int component) {
        int[] order = IntStream.range(0, points.length)
                .boxed()
                .sorted(Comparator.comparingDouble(m -> points[m][component]))
                .mapToInt(m -> m)
                .toArray();
        return probability -> {
            double cumulative = 0;
            int rank = 0;
            for (; rank < order.length - 1 && cumulative + weights[order[rank]] < probability; rank++) {
                cumulative += weights[order[rank]];
            }
            return points[order[rank]][component];
        };
    }

    /** Equally weighted draws, by systematic resampling, in random order. Heavy points repeat. */
    public double[][] resample(int count, RandomGenerator random) {
        double[][] draws = new double[count][];
        double shift = random.nextDouble();
        double cumulative = weights[0];
        for (int k = 0, m = 0; k < count; k++) {
            while (cumulative <= (k + shift) / count && m < points.length - 1) {
                cumulative += weights[++m];
            }
            int other = random.nextInt(k + 1);
            draws[k] = draws[other];
            draws[other] = points[m];
        }
        return draws;
    }
}
