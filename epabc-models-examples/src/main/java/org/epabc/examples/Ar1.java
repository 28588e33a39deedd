package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** {@code y_t ~ N(intercept + slope y_(t-1), sd^2)}, given the first value. */
final class Ar1 extends ColumnModel {
    static final Parameter INTERCEPT = Parameter.of("intercept", Range.REAL, "The mean of a value that follows 0");
    static final Parameter SD = Parameter.of("sd", Range.POSITIVE, "The standard deviation of the innovations");

    Ar1(Options options) {
        super(
                options,
                INTERCEPT,
                Parameter.of("slope", Range.REAL, "The weight of the previous value")
                        .withExample(0.5),
                SD);
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.markov(previous -> theta -> Normal.sampler(theta[0] + theta[1] * previous[0], theta[2]));
    }

    /** With no table to imitate, the series starts from its stationary law if it has one, and else from 0. */
    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.markov(
                () -> Math.abs(theta[1]) < 1 ? Autoregression.ofIntercept(theta).first(random) : 0,
                previous -> theta[0] + theta[1] * previous + theta[2] * random.nextGaussian());
    }
}
