package org.epabc.internal.likelihood;

import java.util.List;
import java.util.Optional;

/** Estimates the log of a product of factors, at points of the working scale. */
@FunctionalInterface
public interface LogLikelihood {
    /** The estimates, or nothing if the budget runs out. */
    Optional<List<Value>> at(double[][] points);

    /** The simulations that one point takes. */
    default long cost() {
        return 0;
    }

    /**
     * The estimate at one point. Its exponential is unbiased, but for sites whose noise is correlated.
     *
     * @param covariance a noisy estimate of the sum, over pairs of sites, of the covariance of their logs
     * @param variance the sum of the variances of the logs of those sites, with which that sum grows
     */
    record Value(double log, double covariance, double variance) {
        public static final Value ZERO = exact(Double.NEGATIVE_INFINITY);

        public static Value exact(double log) {
            return new Value(log, 0, 0);
        }

        public Value plus(Value other) {
            return new Value(log + other.log, covariance + other.covariance, variance + other.variance);
        }
    }
}
