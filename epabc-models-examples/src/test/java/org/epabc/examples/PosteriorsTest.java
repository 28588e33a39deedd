package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** Whole fits against the exact ABC posterior, summed on a grid. Every prior is normal on the working scale. */
class PosteriorsTest {
    private static final NormalDistribution STANDARD = new NormalDistribution(null, 0, 1);
    private static final double ACCURACY = 0.1;

    /** The grid reaches this many of EP's sds each way, in steps of one. A wrong answer still fails, at its edge. */
    private static final int REACH = 4;

    @Test
    void ising() {
        int side = 12;
        Table data = simulate("ising", side * side, 0.1, 0.2);
        double[] spins = data.numbers(2);
        Result result = EpAbc.model("ising")
                .prior("field", "normal(0, 0.5)")
                .prior("coupling", "normal(0, 0.5)")
                .epsilon(0)
                .fit(data);

        assertAgrees(result, w -> {
            double log = -2 * (w[0] * w[0] + w[1] * w[1]);
            for (int i = 0; i < spins.length; i++) {
                double around = (i % side > 0 ? spins[i - 1] : 0)
                        + (i % side < side - 1 ? spins[i + 1] : 0)
                        + (i >= side ? spins[i - side] : 0)
                        + (i + side < spins.length ? spins[i + side] : 0);
                log -= Math.log1p(Math.exp(-2 * spins[i] * (w[0] + w[1] * around)));
            }
            return log;
        });
    }

    @Test
    void garch() {
        double epsilon = 0.3;
        double[] y = simulate("garch", 80, 0.4, 0.5, 0.3).numbers(0);
        Result result = EpAbc.model("garch")
                .prior("omega", "lognormal(-0.5, 0.5)")
                .prior("alpha", "uniform(0, 1)")
                .prior("beta", "uniform(0, 1)")
                .epsilon(epsilon)
                .fit(y);

        assertAgrees(result, w -> {
            double[] theta = {Math.exp(w[0]), STANDARD.cumulativeProbability(w[1]), STANDARD.cumulativeProbability(w[2])
            };
            double[] v = ExactLaws.garchVariances(theta, y);
            return prior(w[0], -0.5, 0.5)
                    + prior(w[1], 0, 1)
                    + prior(w[2], 0, 1)
                    + IntStream.range(0, y.length)
                            .mapToDouble(t -> Math.log(window(y[t], epsilon, Math.sqrt(v[t]))))
                            .sum();
        });
    }

    /** Under the maximum norm the two values of a block are matched independently, given their log variances. */
    @Test
    void stochasticVolatility() {
        double epsilon = 0.4;
        double[] y = simulate("stochastic-volatility", 100, 0, 0.6, 0.7).numbers(0);
        Result result = EpAbc.model("stochastic-volatility")
                .prior("level", "normal(0, 1)")
                .prior("persistence", "uniform(0, 0.8)")
                .prior("sd", "lognormal(-0.3, 0.3)")
                .epsilon(epsilon)
                .norm("maximum")
                .fit(y);
        double[] x = IntStream.rangeClosed(-25, 25).mapToDouble(k -> 0.3 * k).toArray();
        double[][] matched = Arrays.stream(y)
                .mapToObj(value -> Arrays.stream(x)
                        .map(h -> window(value, epsilon, Math.exp(h / 2)))
                        .toArray())
                .toArray(double[][]::new);

        assertAgrees(result, w -> {
            double rho = 0.8 * STANDARD.cumulativeProbability(w[1]);
            double sd = Math.exp(w[2]);
            double spread = sd / Math.sqrt(1 - rho * rho);
            double[][] joint = new double[x.length][x.length];
            for (int j = 0; j < x.length; j++) {
                for (int k = 0; k < x.length; k++) {
                    joint[j][k] = Math.exp(prior(x[j], w[0], spread) + prior(x[k], w[0] + rho * (x[j] - w[0]), sd))
                            / (spread * sd);
                }
            }
            RealMatrix law = MatrixUtils.createRealMatrix(joint);
            double log = prior(w[0], 0, 1) + prior(w[1], 0, 1) + prior(w[2], -0.3, 0.3);
            for (int t = 0; t < y.length; t += 2) {
                log += Math.log(MatrixUtils.createRealVector(law.operate(matched[t + 1]))
                        .dotProduct(MatrixUtils.createRealVector(matched[t])));
            }
            return log;
        });
    }

    @Test
    void lotkaVolterra() {
        int side = 18;
        double[][] rows = {
            {0, 5, 3},
            {0.5, 7, 3},
            {1, 8, 4},
            {1.5, 7, 6},
            {2, 4, 7},
            {2.5, 3, 6},
            {3.2, 3, 4},
            {3.7, 4, 2},
            {4.2, 6, 2}
        };
        Result result = EpAbc.model("lotka-volterra")
                .prior("birth", "lognormal(0, 0.5)")
                .prior("predation", "lognormal(-1.5, 0.5)")
                .prior("death", "lognormal(0, 0.5)")
                .epsilon(0)
                .fit(Table.ofRows(List.of("time", "prey", "predator"), rows));

        assertAgrees(result, w -> {
            double[] theta = Arrays.stream(w).map(Math::exp).toArray();
            double log = prior(w[0], 0, 0.5) + prior(w[1], -1.5, 0.5) + prior(w[2], 0, 0.5);
            for (int t = 1; t < rows.length; t++) {
                double[] from = rows[t - 1];
                double[] law = ExactLaws.lotkaVolterra(theta, (int) from[1], (int) from[2], rows[t][0] - from[0], side);
                log += Math.log(law[(int) (rows[t][1] * side + rows[t][2])]);
            }
            return log;
        });
    }

    private static Table simulate(String model, int size, double... theta) {
        return Examples.simulate(Examples.model(model), size, 1, theta);
    }

    private static double prior(double x, double mean, double sd) {
        return -(x - mean) * (x - mean) / (2 * sd * sd);
    }

    /** The chance that a centred normal lies within epsilon of y, taken in the lower tail to keep its digits. */
    private static double window(double y, double epsilon, double sd) {
        return STANDARD.probability((-Math.abs(y) - epsilon) / sd, (-Math.abs(y) + epsilon) / sd);
    }

    /** Means agree to three times the accuracy asked for. Sds agree to 25%, since a Gaussian is narrow where skewed. */
    private static void assertAgrees(Result result, ToDoubleFunction<double[]> logPosterior) {
        assertThat(result.status()).as(result.warnings().toString()).isEqualTo(Status.CONVERGED);
        double[] centre = result.posterior().mean();
        double[][] covariance = result.posterior().covariance();
        RealMatrix root = new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 0).getL();
        int width = 2 * REACH + 1;
        double top = logPosterior.applyAsDouble(centre);
        double total = 0;
        double[][] sums = new double[centre.length][2];
        for (int cell = 0; cell < Math.pow(width, centre.length); cell++) {
            double[] z = new double[centre.length];
            for (int j = 0, rest = cell; j < z.length; j++, rest /= width) {
                z[j] = rest % width - REACH;
            }
            double[] step = root.operate(z);
            double[] point = IntStream.range(0, z.length)
                    .mapToDouble(j -> centre[j] + step[j])
                    .toArray();
            double weight = Math.exp(logPosterior.applyAsDouble(point) - top);
            total += weight;
            for (int j = 0; j < z.length; j++) {
                sums[j][0] += weight * step[j];
                sums[j][1] += weight * step[j] * step[j];
            }
        }
        for (int j = 0; j < centre.length; j++) {
            double gap = sums[j][0] / total;
            double sd = Math.sqrt(sums[j][1] / total - gap * gap);
            assertThat(gap / sd).as("error of mean %d, in sds", j).isCloseTo(0, within(3 * ACCURACY));
            assertThat(Math.sqrt(covariance[j][j])).as("sd %d", j).isCloseTo(sd, withinPercentage(25));
        }
    }
}
