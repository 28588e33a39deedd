package org.epabc.internal.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Range;

/**
 * The Gaussian family {@code q(x) = exp(r' x - x' Q x / 2 - phi)}. The statistics are {@code x} and then the lower
 * triangle of {@code x x'}, row by row. So the natural parameter is {@code r} and then the lower triangle of {@code -Q},
 * with its diagonal halved.
 */
public final class Gaussian implements ExponentialFamily {
    private final int dimension;

    public Gaussian(int dimension) {
        this.dimension = dimension;
    }

    @Override
    public int dimension() {
        return dimension;
    }

    @Override
    public int size() {
        return at(dimension, 0);
    }

    @Override
    public Range support() {
        return Range.REAL;
    }

    @Override
    public void statistics(double[] x, double[] t) {
        int k = dimension;
        for (int i = 0; i < dimension; i++) {
            t[i] = x[i];
            for (int j = 0; j <= i; j++) {
                t[k++] = x[i] * x[j];
            }
        }
    }

    @Override
    public boolean isProper(double[] lambda) {
        return isFinite(lambda) && Cholesky.of(dimension, precision(lambda)).isPresent();
    }

    @Override
    public double logPartition(double[] lambda) {
        Cholesky precision = factor(lambda);
        double[] z = Arrays.copyOf(lambda, dimension);
        precision.solveLower(z);
        double sum = 0;
        for (int i = 0; i < dimension; i++) {
            sum -= StandardNormal.logDensity(z[i]) + Math.log(precision.diagonal(i));
        }
        return sum;
    }

    @Override
    public double[] toMoments(double[] lambda) {
        Cholesky precision = factor(lambda);
        double[][] covariance = precision.inverse();
        double[] eta = new double[size()];
        statistics(precision.solve(lambda), eta);
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                eta[at(i, j)] += covariance[i][j];
            }
        }
        return eta;
    }

    @Override
    public Optional<double[]> toNatural(double[] eta) {
        double[] covariance = new double[dimension * dimension];
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                covariance[i * dimension + j] = eta[at(i, j)] - eta[i] * eta[j];
                covariance[j * dimension + i] = covariance[i * dimension + j];
            }
        }
        return Cholesky.of(dimension, covariance)
                .filter(factor -> exceedsRounding(factor, eta))
                .map(factor -> natural(factor.solve(eta), factor.inverse()))
                .filter(this::isProper);
    }

    @Override
    public double[] independent(double[] mean, double[] variance) {
        double[] lambda = new double[size()];
        for (int i = 0; i < dimension; i++) {
            lambda[i] = mean[i] / variance[i];
            lambda[at(i, i)] = -0.5 / variance[i];
        }
        return lambda;
    }

    @Override
    public double[] mean(double[] lambda) {
        return factor(lambda).solve(lambda);
    }

    @Override
    public double[][] covariance(double[] lambda) {
        return factor(lambda).inverse();
    }

    @Override
    public DoubleUnaryOperator quantiles(double[] lambda, int component) {
        double mean = mean(lambda)[component];
        double sd = Math.sqrt(covariance(lambda)[component][component]);
        return p -> mean + sd * StandardNormal.quantile(p);
    }

    @Override
    public Transport transport(double[] lambda) {
        Cholesky precision = factor(lambda);
        double[] mean = precision.solve(lambda);
        return (u, x) -> {
            for (int i = 0; i < dimension; i++) {
                x[i] = StandardNormal.quantile(u[i]);
            }
            precision.solveUpper(x);
            for (int i = 0; i < dimension; i++) {
                x[i] += mean[i];
            }
        };
    }

    @Override
    public Optional<double[]> translate(double[] lambda, double[] shift) {
        double[] precision = precision(lambda);
        double[] moved = lambda.clone();
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < dimension; j++) {
                moved[i] -= precision[i * dimension + j] * shift[j];
            }
        }
        return Optional.of(moved);
    }

    /** The position of {@code x_i x_j} among the statistics, for {@code j <= i}. */
    private int at(int i, int j) {
        return dimension + i * (i + 1) / 2 + j;
    }

    private double[] precision(double[] lambda) {
        double[] precision = new double[dimension * dimension];
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                precision[i * dimension + j] = -lambda[at(i, j)];
                precision[j * dimension + i] = -lambda[at(i, j)];
            }
            precision[i * dimension + i] = -2 * lambda[at(i, i)];
        }
        return precision;
    }

    private double[] natural(double[] r, double[][] precision) {
        double[] lambda = Arrays.copyOf(r, size());
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j < i; j++) {
                lambda[at(i, j)] = -precision[i][j];
            }
            lambda[at(i, i)] = -0.5 * precision[i][i];
        }
        return lambda;
    }

    private Cholesky factor(double[] lambda) {
        return Cholesky.of(dimension, precision(lambda))
                .orElseThrow(() -> new IllegalArgumentException("the precision is not positive definite"));
    }

    /** A variance within rounding of its second moment is what a degenerate sample leaves behind. */
    private boolean exceedsRounding(Cholesky covariance, double[] eta) {
        for (int i = 0; i < dimension; i++) {
            if (covariance.diagonal(i) * covariance.diagonal(i) <= 8 * Math.ulp(eta[at(i, i)])) {
                return false;
            }
        }
        return true;
    }

    private static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
