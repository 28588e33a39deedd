package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** {@code y ~ Poisson(rate)}. */
final class Poisson extends ColumnModel {
    private static final Simulator LAW = theta -> Counts.poisson(theta[0]).sampler();

    Poisson(Options options) {
        super(options, Parameter.of("rate", Range.POSITIVE, "The mean count").withExample(3));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        Counts.require(data, column);
        return builder.iid(LAW);
    }

    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.iid(LAW.at(theta), random);
    }
}
