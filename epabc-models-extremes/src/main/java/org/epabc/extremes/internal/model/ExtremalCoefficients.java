package org.epabc.extremes.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.epabc.api.Model;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.MaxStableProcess;

/** The extremal coefficient of pairs of stations against their distance, in the data and under the posterior. */
final class ExtremalCoefficients {
    private static final int MOST_PAIRS = 3200;
    private static final int MOST_DRAWS = 500;
    private static final int DISTANCES = 60;

    /** Fewer years in common give an estimate that is all noise. */
    private static final int FEWEST_YEARS = 5;

    private ExtremalCoefficients() {}

    static Model.Curve curve(
            MaxStableProcess process, Network network, double[][] fields, double[][] draws, String unit) {
        return new Model.Curve(
                "Extremal coefficient against distance",
                "distance (" + unit + ")",
                "extremal coefficient",
                empirical(network, fields),
                fitted(process, network, draws));
    }

    private static double[][] empirical(Network network, double[][] fields) {
        int size = network.size();
        double share = 2.0 * MOST_PAIRS / (size * (size - 1L));
        double[][] uniforms = Arrays.stream(fields)
                .map(field ->
                        Arrays.stream(field).map(z -> StrictMath.exp(-1 / z)).toArray())
                .toArray(double[][]::new);
        List<double[]> points = new ArrayList<>();
        long pair = 0;
        for (int j = 1; j < size; j++) {
            for (int k = 0; k < j; k++, pair++) {
                boolean kept = Math.floor((pair + 1) * share) > Math.floor(pair * share);
                double coefficient = kept ? byMadogram(uniforms, j, k) : Double.NaN;
                if (!Double.isNaN(coefficient)) {
                    points.add(new double[] {network.distances()[j][k], coefficient});
                }
            }
        }
        return points.toArray(double[][]::new);
    }

    /** {@code (1 + d) / (1 - d)}, where {@code d} is the mean of {@code |F(y_j) - F(y_k)|}. */
    private static double byMadogram(double[][] uniforms, int j, int k) {
        double sum = 0;
        int years = 0;
        for (double[] year : uniforms) {
            if (!Double.isNaN(year[j] - year[k])) {
                sum += Math.abs(year[j] - year[k]);
                years++;
            }
        }
        return years < FEWEST_YEARS ? Double.NaN : (years + sum) / (years - sum);
    }

    /** Quantiles of the process's coefficient over the draws. */
    private static double[][] fitted(MaxStableProcess process, Network network, double[][] draws) {
        int count = Math.min(MOST_DRAWS, draws.length);
        double[] distances = new double[DISTANCES];
        Arrays.setAll(
                distances,
                i -> Math.min(
                        network.farthest(),
                        network.nearest()
                                + (network.farthest() - network.nearest())
                                        * i
                                        * i
                                        / ((DISTANCES - 1) * (DISTANCES - 1))));
        double[][] coefficients = new double[DISTANCES][count];
        for (int d = 0; d < count; d++) {
            double[] theta = draws[(int) ((long) d * draws.length / count)];
            DoubleUnaryOperator coefficient = process.extremalCoefficient(network, theta);
            for (int i = 0; i < DISTANCES; i++) {
                coefficients[i][d] = coefficient.applyAsDouble(distances[i]);
            }
        }
        return IntStream.range(0, DISTANCES)
                .mapToObj(i -> band(distances[i], coefficients[i]))
                .toArray(double[][]::new);
    }

    private static double[] band(double distance, double[] values) {
        Percentile percentile = new Percentile();
        percentile.setData(values);
        return new double[] {distance, percentile.evaluate(2.5), percentile.evaluate(50), percentile.evaluate(97.5)};
    }
}
