package org.epabc.internal.adjustment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.prior.Priors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.tasks.ThreadExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Values from {@code N(mean, 1)}, each written in {@code copies} successive rows, which the factors take as independent.
 * Data sets at a mean above {@code limit} fail.
 */
public record Copies(int copies, boolean known, double limit) implements Model {
    public static Components components(Model model, Map<String, String> priors, int threads) {
        return new Components(
                model,
                Priors.parse(priors, model.parameters(), Range.REAL),
                null,
                new Gaussian(priors.size()),
                (pass, sites, random) -> List.of(IntStream.range(0, sites).toArray()),
                new Recycling(),
                new ThreadExecutor(threads));
    }

    /** With a standard normal prior. */
    public Components components(int threads) {
        return components(this, Map.of("mean", "normal(0, 1)"), threads);
    }

    public Table data(int rows) {
        return simulate(new double[] {0}, rows, null, Streams.open(1)).orElseThrow();
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of("mean", Range.REAL, "The mean"));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        Factors builder = Factors.of(data, context).composite();
        return known
                ? builder.density((theta, y) -> -(y[0] - theta[0]) * (y[0] - theta[0]) / 2)
                : builder.iid((theta, random) -> theta[0] + random.nextGaussian());
    }

    @Override
    public Optional<Table> simulate(double[] theta, int size, @Nullable Table like, RandomGenerator random) {
        if (theta[0] > limit) {
            throw new IllegalStateException("beyond the limit");
        }
        double[] y = new double[size];
        Arrays.setAll(y, row -> row % copies == 0 ? theta[0] + random.nextGaussian() : y[row - 1]);
        return Optional.of(Table.ofColumn("y", y));
    }
}
