package org.epabc.api;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The approximating family {@code q(x) = h(x) exp(lambda' t(x) - phi(lambda))}, for {@code x} on the working scale.
 * Natural parameters {@code lambda} and moment parameters {@code eta = E t(x)} are flat arrays of {@link #size()}
 * numbers, which the engine adds and scales. A positive multiple of a proper {@code lambda} must be proper, and wider if
 * the multiple is below 1.
 *
 * <p>A family is immutable, uses no randomness and is called from many threads at once. A method that takes
 * {@code lambda} needs a proper one unless it says otherwise.
 */
public interface ExponentialFamily {
    /** The number of components of {@code x}. */
    int dimension();

    /** The number of components of {@code t(x)}. */
    int size();

    /** Where each component of {@code x} lives: {@link Range#REAL} or {@link Range#POSITIVE}. */
    Range support();

    /** Writes {@code t(x)} into the buffer {@code t}. */
    void statistics(double[] x, double[] t);

    /** {@code log h(x)}. */
    default double logBase(double[] x) {
        return 0;
    }

    /** Whether {@code lambda}, which may hold anything, is the natural parameter of a distribution. */
    boolean isProper(double[] lambda);

    /** The log-partition function {@code phi(lambda)}. */
    double logPartition(double[] lambda);

    /** {@code eta(lambda)}. */
    double[] toMoments(double[] lambda);

    /** {@code lambda(eta)}, or nothing if no member has these moments. */
    Optional<double[]> toNatural(double[] eta);

    /** The natural parameter of the member whose components are independent, with these means and variances. */
    double[] independent(double[] mean, double[] variance);

    double[] mean(double[] lambda);

    double[][] covariance(double[] lambda);

    /** The quantile function of one component of {@code x}. */
    DoubleUnaryOperator quantiles(double[] lambda, int component);

    /** A smooth map that turns a uniform point of the open unit cube into a draw from this member. */
    Transport transport(double[] lambda);

    /**
     * The natural parameter of {@code exp(lambda' t(x + shift))} as a function of {@code x}, up to a constant, for any
     * {@code lambda}, proper or not. A family that is closed under translation offers this, and the engine then keeps
     * the approximation near the origin, where moments lose no digits.
     */
    default Optional<double[]> translate(double[] lambda, double[] shift) {
        return Optional.empty();
    }

    /** Turns points of the unit cube into draws. It stays on one thread. */
    @FunctionalInterface
    interface Transport {
        /** Writes the image of {@code u} into the buffer {@code x}. */
        void apply(double[] u, double[] x);
    }

    /** A family as a run file names it, before the number of parameters is known. */
    @FunctionalInterface
    interface Factory {
        ExponentialFamily create(int dimension);
    }
}
