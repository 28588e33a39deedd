package org.epabc.internal.family;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Range;

/**
 * Independent Gamma laws. Each component has the statistics {@code (log x, x)} and the base measure {@code 1 / x}, so
 * its natural parameter is {@code (shape, -rate)} and a multiple of that keeps the mean.
 */
public final class IndependentGammas implements ExponentialFamily {
    private final int dimension;

    public IndependentGammas(int dimension) {
        this.dimension = dimension;
    }

    @Override
    public int dimension() {
        return dimension;
    }

    @Override
    public int size() {
        return 2 * dimension;
    }

    @Override
    public Range support() {
        return Range.POSITIVE;
    }

    @Override
    public void statistics(double[] x, double[] t) {
        for (int j = 0; j < dimension; j++) {
            t[2 * j] = Math.log(x[j]);
            t[2 * j + 1] = x[j];
        }
    }

    @Override
    public double logBase(double[] x) {
        double sum = 0;
        for (int j = 0; j < dimension; j++) {
            sum -= Math.log(x[j]);
        }
        return sum;
    }

    @Override
    public boolean isProper(double[] lambda) {
        for (int j = 0; j < dimension; j++) {
            if (!Range.POSITIVE.contains(shape(lambda, j)) || !Range.POSITIVE.contains(rate(lambda, j))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public double logPartition(double[] lambda) {
        double sum = 0;
        for (int j = 0; j < dimension; j++) {
            sum += LogGamma.value(shape(lambda, j)) - shape(lambda, j) * Math.log(rate(lambda, j));
        }
        return sum;
    }

    @Override
    public double[] toMoments(double[] lambda) {
        double[] eta = new double[size()];
        for (int j = 0; j < dimension; j++) {
            double mean = shape(lambda, j) / rate(lambda, j);
            eta[2 * j] = Math.log(mean) - StandardGamma.gap(shape(lambda, j));
            eta[2 * j + 1] = mean;
        }
        return eta;
    }

    @Override
    public Optional<double[]> toNatural(double[] eta) {
        double[] lambda = new double[size()];
        for (int j = 0; j < dimension; j++) {
            double gap = Math.log(eta[2 * j + 1]) - eta[2 * j];
            // A gap within rounding of 0 belongs to a single point.
            if (!(gap > 4 * Math.ulp(1 + Math.abs(eta[2 * j])))) {
                return Optional.empty();
            }
            lambda[2 * j] = StandardGamma.shape(gap);
            lambda[2 * j + 1] = -lambda[2 * j] / eta[2 * j + 1];
        }
        return Optional.of(lambda).filter(this::isProper);
    }

    @Override
    public double[] independent(double[] mean, double[] variance) {
        double[] lambda = new double[size()];
        for (int j = 0; j < dimension; j++) {
            double rate = mean[j] / variance[j];
            lambda[2 * j] = mean[j] * rate;
            lambda[2 * j + 1] = -rate;
        }
        return lambda;
    }

    @Override
    public double[] mean(double[] lambda) {
        double[] mean = new double[dimension];
        Arrays.setAll(mean, j -> shape(lambda, j) / rate(lambda, j));
        return mean;
    }

    @Override
    public double[][] covariance(double[] lambda) {
        double[][] covariance = new double[dimension][dimension];
        for (int j = 0; j < dimension; j++) {
            covariance[j][j] = shape(lambda, j) / rate(lambda, j) / rate(lambda, j);
        }
        return covariance;
    }

    @Override
    public DoubleUnaryOperator quantiles(double[] lambda, int component) {
        double shape = shape(lambda, component);
        double rate = rate(lambda, component);
        return p -> Math.max(Double.MIN_NORMAL, Math.exp(StandardGamma.logQuantile(shape, p)) / rate);
    }

    @Override
    public Transport transport(double[] lambda) {
        DoubleUnaryOperator[] quantiles = new DoubleUnaryOperator[dimension];
        Arrays.setAll(quantiles, j -> quantiles(lambda, j));
        return (u, x) -> {
            for (int j = 0; j < dimension; j++) {
                x[j] = quantiles[j].applyAsDouble(u[j]);
            }
        };
    }

    private static double shape(double[] lambda, int component) {
        return lambda[2 * component];
    }

    private static double rate(double[] lambda, int component) {
        return -lambda[2 * component + 1];
    }
}
