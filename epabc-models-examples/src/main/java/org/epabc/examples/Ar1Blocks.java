package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** A stationary Gaussian autoregression, fitted by the marginal composite likelihood of disjoint blocks. */
final class Ar1Blocks extends ColumnModel {
    private final int block;

    Ar1Blocks(Options options) {
        super(
                options,
                Ar1.INTERCEPT,
                Parameter.of("slope", Range.open(-1, 1), "The correlation of successive values")
                        .withExample(0.5),
                Ar1.SD);
        block = options.integer("block");
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.blocks(
                block,
                Factors.ofLength(
                        block, theta -> Autoregression.ofIntercept(theta).blocks(block)));
    }

    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.series(Autoregression.ofIntercept(theta).path(random));
    }
}
