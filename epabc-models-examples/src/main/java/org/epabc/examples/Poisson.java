package org.epabc.examples;

import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** {@code y ~ Poisson(rate)}. */
final class Poisson extends IidModel {
    Poisson(Options options) {
        super(
                options,
                theta -> Counts.poisson(theta[0]).sampler(),
                Parameter.of("rate", Range.POSITIVE, "The mean count").withExample(3));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        Counts.require(data, column);
        return super.factors(builder.withDensity(row -> logDensity(data.number(row, column))), data, column);
    }

    private static Factors.LogDensity logDensity(double count) {
        double logFactorial = Gamma.logGamma(count + 1);
        return (theta, y) -> Double.isInfinite(theta[0])
                ? Double.NEGATIVE_INFINITY
                : (count == 0 ? 0 : count * Math.log(theta[0])) - theta[0] - logFactorial;
    }
}
