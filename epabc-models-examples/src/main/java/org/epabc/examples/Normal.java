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

/** {@code y ~ N(mean, sd^2)}. */
final class Normal extends ColumnModel {
    private static final Simulator LAW = theta -> sampler(theta[0], theta[1]);

    Normal(Options options) {
        super(
                options,
                Parameter.of("mean", Range.REAL, "The mean"),
                Parameter.of("sd", Range.POSITIVE, "The standard deviation"));
    }

    static Simulator.Sampler sampler(double mean, double sd) {
        return (random, count, chunks, offset) -> {
            for (int k = offset; k < offset + count; k++) {
                chunks[k] = mean + sd * random.nextGaussian();
            }
        };
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.iid(LAW);
    }

    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.iid(LAW.at(theta), random);
    }
}
