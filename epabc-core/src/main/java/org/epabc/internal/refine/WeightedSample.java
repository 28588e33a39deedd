package org.epabc.internal.refine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.result.Result;

/** Points of the working scale, with weights that sum to 1. */
public record WeightedSample(double[][] points, double[] weights) {
    /** Points of equal weight. */
    public static WeightedSample of(double[][] points) {
        return new WeightedSample(points, Weights.of(new double[points.length]).normalised());
    }

    double effectiveSize() {
        return new Weights(weights, 0).effectiveSize();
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
        int dimension = points[0].length;
        double[] mean = new double[dimension];
        for (int m = 0; m < points.length; m++) {
            for (int j = 0; j < dimension; j++) {
                mean[j] += weights[m] * (points[m][j] - points[0][j]);
            }
        }
        Arrays.setAll(mean, j -> mean[j] + points[0][j]);
        double[][] covariance = new double[dimension][dimension];
        double[] squares = new double[dimension];
        for (int m = 0; m < points.length; m++) {
            double[] gap = Vectors.add(points[m], -1, mean);
            for (int j = 0; j < dimension; j++) {
                squares[j] += weights[m] * weights[m] * gap[j] * gap[j];
                for (int k = 0; k < dimension; k++) {
                    covariance[j][k] += weights[m] * (gap[j] * gap[k]);
                }
            }
        }
        return new Result.Posterior(
                mean, covariance, Arrays.stream(squares).map(Math::sqrt).toArray());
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
