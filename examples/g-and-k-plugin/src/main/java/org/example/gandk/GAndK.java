package org.example.gandk;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** Independent draws from the g-and-k law, which is easy to simulate and has no closed-form density. */
record GAndK(Options options) implements Model {
    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.of("a", Range.REAL, "The median.").withExample(3),
                Parameter.of("b", Range.POSITIVE, "The scale.").withExample(1),
                Parameter.of("g", Range.REAL, "The skewness.").withExample(2),
                Parameter.of("k", Range.atLeast(0), "The weight of the tails.").withExample(0.5));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        return Factors.of(data, context, Factors.column(data, options)).iid(GAndK::draw);
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, Table like, RandomGenerator random) {
        String column = like == null ? "y" : Factors.column(like, options);
        double[] y = like == null ? new double[size] : like.numbers(like.column(column));
        // Gaps stay gaps.
        y = DoubleStream.of(y).map(v -> Double.isNaN(v) ? v : draw(theta, random)).toArray();
        return Optional.of(Table.ofColumn(column, y));
    }

    /** {@code a + b (1 + 0.8 tanh(g z / 2)) (1 + z^2)^k z}, for a standard normal {@code z}. */
    private static double draw(double[] theta, RandomGenerator random) {
        double z = random.nextGaussian();
        double tanh = 1 - 2 / (1 + Math.exp(theta[2] * z));
        return theta[0] + theta[1] * (1 + 0.8 * tanh) * Math.pow(1 + z * z, theta[3]) * z;
    }
}
