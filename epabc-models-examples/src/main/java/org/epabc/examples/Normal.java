package org.epabc.examples;

import java.util.List;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** {@code y ~ N(mean, sd^2)}. */
final class Normal extends IidModel {
    Normal(Options options) {
        super(
                options,
                theta -> sampler(theta[0], theta[1]),
                Parameter.of("mean", Range.REAL, "The mean"),
                Parameter.of("sd", Range.POSITIVE, "The standard deviation"));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return super.factors(
                builder.withDensity(row -> (theta, y) -> logDensity(y[0], theta[0], theta[1])), data, column);
    }

    static double logDensity(double y, double mean, double sd) {
        double z = (y - mean) / sd;
        return sd > 0 ? -z * z / 2 - Math.log(sd * Math.sqrt(2 * Math.PI)) : Double.NEGATIVE_INFINITY;
    }

    static Simulator.Sampler sampler(double mean, double sd) {
        return (random, count, chunks, offset) -> {
            for (int k = offset; k < offset + count; k++) {
                chunks[k] = mean + sd * random.nextGaussian();
            }
        };
    }
}
