package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Options;
import org.epabc.api.Provider;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/** The example models as tests use them. */
final class Examples {
    private Examples() {}

    static Model model(String name) {
        return model(name, Map.of());
    }

    static Model model(String name, Map<String, ?> given) {
        Provider<Model> provider = new ExamplesPlugin()
                .models().stream()
                        .filter(p -> p.name().equals(name))
                        .findFirst()
                        .orElseThrow();
        Map<String, Object> options = new HashMap<>(given);
        provider.options().forEach(o -> o.defaultValue().ifPresent(value -> options.putIfAbsent(o.name(), value)));
        return provider.create(Options.of(options));
    }

    static List<Factor.Simulated> factors(Model model, Table data) {
        return factors(model, data, warning -> {});
    }

    static List<Factor.Simulated> factors(Model model, Table data, Consumer<Warning> warned) {
        Model.Context context = new Model.Context() {
            @Override
            public RandomGenerator random() {
                return new SplittableRandom(0);
            }

            @Override
            public void warn(Warning warning) {
                warned.accept(warning);
            }

            @Override
            public void note(String key, Object value) {}
        };
        return model.factors(data, context).stream()
                .map(Factor.Simulated.class::cast)
                .toList();
    }

    static double[] draw(Factor.Simulated factor, int count, double... theta) {
        double[] chunks = new double[count * factor.simulator().length()];
        factor.simulator().simulate(new double[][] {theta}, count, new SplittableRandom(1), chunks);
        return chunks;
    }

    static Table simulate(Model model, int size, long seed, double... theta) {
        return model.simulate(theta, size, null, new SplittableRandom(seed)).orElseThrow();
    }

    /** A table from rows that end in semicolons, the first of them the header. */
    static Table table(String text) {
        String[] lines = text.split(";", -1);
        return Table.ofText(
                "data.csv",
                List.of(lines[0].split(",", -1)),
                Arrays.stream(lines)
                        .skip(1)
                        .map(line -> List.of(line.split(",", -1)))
                        .toList(),
                IntStream.rangeClosed(2, lines.length).toArray());
    }

    /** Pearson's test at the level 1e-4. Neighbouring cells are pooled until each expects at least 20. */
    static void assertFits(long[] observed, double[] probabilities) {
        double total = (double) Arrays.stream(observed).sum();
        double[] expected = new double[observed.length];
        long[] pooled = new long[observed.length];
        double left = total;
        int last = 0;
        for (int k = 0; k < observed.length; k++) {
            last += expected[last] >= 20 && left >= 20 ? 1 : 0;
            expected[last] += total * probabilities[k];
            pooled[last] += observed[k];
            left -= total * probabilities[k];
        }
        assertThat(left).isCloseTo(0, within(1.0));
        assertThat(new ChiSquareTest()
                        .chiSquareTest(Arrays.copyOf(expected, last + 1), Arrays.copyOf(pooled, last + 1)))
                .isGreaterThan(1e-4);
    }

    /** Holds the mean of independent values to within 4.5 of its own standard errors. */
    static void assertMean(DoubleStream values, double expected) {
        double[] x = values.toArray();
        double mean = Arrays.stream(x).average().orElseThrow();
        double squares = Arrays.stream(x).map(v -> (v - mean) * (v - mean)).sum();
        assertThat(mean).isCloseTo(expected, within(4.5 * Math.sqrt(squares) / x.length + 1e-12));
    }
}
