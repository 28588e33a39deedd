package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.internal.family.StandardNormal;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** A posterior by quadrature, as an independent reference. It has one or two parameters, on the working scale. */
public record Grid(double[] mean, double[] sd, double logEvidence) {
    private static final int CELLS = 160;

    /** {@code bounds} holds the low and high end for each parameter. */
    public static Grid of(ToDoubleFunction<double[]> logJoint, double... bounds) {
        int dimension = bounds.length / 2;
        int cells = dimension == 1 ? CELLS * 10 : CELLS;
        double[][] points = new double[(int) Math.pow(cells, dimension)][dimension];
        double logCell = 0;
        for (int j = 0; j < dimension; j++) {
            double width = (bounds[2 * j + 1] - bounds[2 * j]) / cells;
            logCell += Math.log(width);
            for (int m = 0; m < points.length; m++) {
                points[m][j] = bounds[2 * j] + width * ((j == 0 ? m % cells : m / cells) + 0.5);
            }
        }
        double[] logs = Arrays.stream(points).mapToDouble(logJoint).toArray();
        double top = Arrays.stream(logs).max().orElseThrow();
        double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - top)).toArray();
        double total = Arrays.stream(weights).sum();
        double[] mean = new double[dimension];
        double[] sd = new double[dimension];
        Arrays.setAll(
                mean,
                j -> IntStream.range(0, points.length)
                                .mapToDouble(m -> weights[m] * points[m][j])
                                .sum()
                        / total);
        Arrays.setAll(
                sd,
                j -> Math.sqrt(IntStream.range(0, points.length)
                                .mapToDouble(m -> weights[m] * Math.pow(points[m][j] - mean[j], 2))
                                .sum()
                        / total));
        return new Grid(mean, sd, top + Math.log(total) + logCell);
    }

    public static double logNormal(double x, double mean, double sd) {
        return -0.5 * Math.pow((x - mean) / sd, 2) - Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    /** The log ABC likelihood of normal data, with the volumes divided out. */
    public static double logAbc(double[] y, double mean, double sd, double epsilon) {
        return Arrays.stream(y)
                .map(value -> Math.abs(value - mean))
                .map(gap ->
                        Math.log((StandardNormal.cdf((epsilon - gap) / sd) - StandardNormal.cdf((-epsilon - gap) / sd))
                                / (2 * epsilon)))
                .sum();
    }

    /** Holds EP's answer to four Monte Carlo errors of {@code accuracy}, and the evidence to four of its own. */
    public void assertMatches(Result result, double accuracy) {
        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        assertMatches(result.refined() == null ? result.posterior() : result.refined(), accuracy);
        assertThat(result.evidence().log())
                .isCloseTo(logEvidence, within(4 * result.evidence().error() + 0.05));
    }

    public void assertMatches(Result.Posterior posterior, double accuracy) {
        for (int j = 0; j < mean.length; j++) {
            assertThat((posterior.mean()[j] - mean[j]) / sd[j]).as("mean %d", j).isCloseTo(0, within(4 * accuracy));
            assertThat(Math.log(Math.sqrt(posterior.covariance()[j][j]) / sd[j]))
                    .as("sd %d", j)
                    .isCloseTo(0, within(4 * accuracy / Math.sqrt(2)));
        }
    }
}
