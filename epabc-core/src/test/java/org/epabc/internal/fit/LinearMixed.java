package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.epabc.result.Result;
import org.epabc.result.Status;

/**
 * The exact posterior of {@code y = W x + e} with standard normal errors, as an independent reference. Given the
 * hyperparameters, {@code x} has a centred Gaussian prior and so a Gaussian posterior. A grid sums over those.
 */
final class LinearMixed {
    private final RealMatrix gram;
    private final RealVector projection;
    private final double constant;
    private final List<double[]> means = new ArrayList<>();
    private final List<double[]> variances = new ArrayList<>();
    private final List<Double> logs = new ArrayList<>();

    LinearMixed(double[][] design, double[] y) {
        RealMatrix w = MatrixUtils.createRealMatrix(design);
        gram = w.transpose().multiply(w);
        projection = new ArrayRealVector(w.preMultiply(y));
        constant = Arrays.stream(y).map(value -> Grid.logNormal(value, 0, 1)).sum();
    }

    /** Adds a point of the grid, which has this prior mass. */
    LinearMixed add(double mass, double[][] covariance, double... hyperparameters) {
        CholeskyDecomposition prior = new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance), 1e-9, 0);
        CholeskyDecomposition posterior =
                new CholeskyDecomposition(prior.getSolver().getInverse().add(gram), 1e-6, 0);
        RealMatrix inverse = posterior.getSolver().getInverse();
        RealVector mean = inverse.operate(projection);
        logs.add(Math.log(mass) + constant + mean.dotProduct(projection) / 2 - logRoot(prior) - logRoot(posterior));
        means.add(mean.append(new ArrayRealVector(hyperparameters)).toArray());
        variances.add(IntStream.range(0, covariance.length + hyperparameters.length)
                .mapToDouble(j -> j < covariance.length ? inverse.getEntry(j, j) : 0)
                .toArray());
        return this;
    }

    /** Holds each named marginal to three times the accuracy, and the evidence to four of its own errors. The names are those of {@code x}, and then those of the hyperparameters. */
    void assertMatches(Result result, double accuracy, List<String> names) {
        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        assertThat(Stream.concat(result.parameters().stream(), result.groups().stream())
                        .map(Result.Marginal::name))
                .containsExactlyInAnyOrderElementsOf(names);
        double top = Collections.max(logs);
        double total = logs.stream().mapToDouble(log -> Math.exp(log - top)).sum();
        double[] weights =
                logs.stream().mapToDouble(log -> Math.exp(log - top) / total).toArray();
        for (int k = 0; k < names.size(); k++) {
            int j = k;
            double mean = IntStream.range(0, weights.length)
                    .mapToDouble(m -> weights[m] * means.get(m)[j])
                    .sum();
            double sd = Math.sqrt(IntStream.range(0, weights.length)
                    .mapToDouble(m -> weights[m] * (variances.get(m)[j] + Math.pow(means.get(m)[j] - mean, 2)))
                    .sum());
            Result.Marginal found = result.parameter(names.get(j));
            assertThat((found.mean() - mean) / sd)
                    .as("the mean of %s", found.name())
                    .isCloseTo(0, within(3 * accuracy));
            assertThat(Math.log(found.sd() / sd))
                    .as("the sd of %s", found.name())
                    .isCloseTo(0, within(3 * accuracy / Math.sqrt(2)));
        }
        assertThat(result.evidence().log())
                .isCloseTo(top + Math.log(total), within(4 * result.evidence().error() + 0.05));
    }

    private static double logRoot(CholeskyDecomposition matrix) {
        RealMatrix root = matrix.getL();
        return IntStream.range(0, root.getRowDimension())
                .mapToDouble(j -> Math.log(root.getEntry(j, j)))
                .sum();
    }
}
