package org.epabc.examples;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** {@code y_t = exp(x_t / 2) e_t} for a hidden stationary autoregression {@code x}, fitted by disjoint blocks. */
final class StochasticVolatility extends ColumnModel {
    /** A persistence near 1 reaches log variances that overflow. Such a draw is far from the data, not invalid. */
    private static final double FAR = 600;

    private final int block;

    StochasticVolatility(Options options) {
        super(
                options,
                Parameter.of("level", Range.REAL, "The mean of the log variance"),
                Parameter.of("persistence", Range.open(-1, 1), "The correlation of successive log variances")
                        .withExample(0.8),
                Parameter.of("sd", Range.POSITIVE, "The standard deviation of the log variance's innovations")
                        .withExample(0.6));
        block = options.integer("block");
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.blocks(block, Factors.ofLength(block, this::blocks));
    }

    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        DoubleSupplier hidden = Autoregression.of(theta[0], theta[1], theta[2]).path(random);
        return template.series(() -> observe(hidden.getAsDouble(), random));
    }

    private Simulator.Sampler blocks(double[] theta) {
        Simulator.Sampler hidden =
                Autoregression.of(theta[0], theta[1], theta[2]).blocks(block);
        return (random, count, chunks, offset) -> {
            hidden.draw(random, count, chunks, offset);
            for (int k = offset; k < offset + count * block; k++) {
                chunks[k] = observe(chunks[k], random);
            }
        };
    }

    private static double observe(double logVariance, RandomGenerator random) {
        return Math.exp(Math.min(logVariance, FAR) / 2) * random.nextGaussian();
    }
}
