package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** {@code y_t = Binomial(y_(t-1), survival) + Poisson(rate)}, given the first value. */
final class Inar1 extends ColumnModel {
    Inar1(Options options) {
        super(
                options,
                Parameter.of("survival", Range.open(0, 1), "The chance that each one counted is counted again"),
                Parameter.of("rate", Range.POSITIVE, "The mean number of newcomers at each step")
                        .withExample(2));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        Counts.require(data, column);
        return builder.markov(previous -> theta -> step(theta, previous[0]).sampler());
    }

    /** With no table to imitate, the series starts from its stationary law. */
    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.markov(
                () -> Counts.poisson(theta[1] / (1 - theta[0])).draw(random),
                previous -> step(theta, previous).draw(random));
    }

    private static Counts step(double[] theta, double previous) {
        return Counts.binomial(previous, theta[0]).plus(Counts.poisson(theta[1]));
    }
}
