package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.random.Streams;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What every {@link Model} must do. Its factors are held to {@link FactorContract}. */
public abstract class ModelContract extends FactorContract {
    private static final int SIZE = 30;

    private @Nullable Model opened;

    /** A new model under test. The contract closes it. */
    protected abstract Model model();

    /** Data that the model accepts. By default the model simulates 30 rows at {@link #theta()}. */
    protected Table data() {
        return opened().simulate(theta(), SIZE, null, Streams.open(1))
                .orElseThrow(() -> new AssertionError("the model cannot simulate a data set, so override data()"));
    }

    @Override
    protected final List<Factor> factors() {
        return opened().factors(data(), new QuietContext(Streams.open(2)));
    }

    @Test
    void parametersAreDeclared() {
        List<Parameter> parameters = opened().parameters();
        assertEquals(parameters.size(), theta().length, "theta() must have one value for each parameter");
        Set<String> names = new HashSet<>();
        for (int j = 0; j < parameters.size(); j++) {
            Parameter parameter = parameters.get(j);
            assertTrue(
                    !parameter.name().isBlank() && names.add(parameter.name()),
                    "each parameter needs a name of its own");
            assertTrue(parameter.range().contains(theta()[j]), "theta() must lie in the range of " + parameter.name());
        }
    }

    @Test
    void equalDataGiveEqualFactors() {
        assertEquals(
                factors().stream().map(Factor::label).toList(),
                factors().stream().map(Factor::label).toList(),
                "equal data must give the same factors in the same order");
        List<Factor> first = sampled();
        List<Factor> second = sampled();
        for (int k = 0; k < first.size(); k++) {
            if (first.get(k) instanceof Factor.Simulated one && second.get(k) instanceof Factor.Simulated other) {
                assertArrayEquals(
                        one.observed(),
                        other.observed(),
                        "equal data must give equal chunks; take randomness from the context");
            }
            assertArrayEquals(
                    evaluate(first.get(k), theta(), 1),
                    evaluate(second.get(k), theta(), 1),
                    "equal data must give factors that behave alike");
        }
    }

    @Test
    void simulatedDataFollowFromTheSeed() {
        Table like = data();
        assertEquals(
                cells(simulate(like, 3)),
                cells(simulate(like, 3)),
                "simulate must take all its randomness from the generator that it is given");
        assertNotEquals(cells(simulate(like, 3)), cells(simulate(like, 4)), "another seed must give other data");
    }

    @Test
    void simulatedDataKeepTheShapeOfTheTableTheyImitate() {
        Table like = data();
        Table simulated = simulate(like, 3);
        assertEquals(
                like.rows(), simulated.rows(), "simulate must keep the number of rows of the table that it imitates");
        assertFalse(
                opened().factors(simulated, new QuietContext(Streams.open(2))).isEmpty(),
                "the model must be able to fit what it simulates");
    }

    @Test
    void closingTwiceIsHarmless() {
        Model model = model();
        model.close();
        assertDoesNotThrow(model::close, "a model may be closed twice");
    }

    @AfterEach
    final void closeModel() {
        if (opened != null) {
            opened.close();
            opened = null;
        }
    }

    private Model opened() {
        if (opened == null) {
            opened = model();
        }
        return opened;
    }

    private Table simulate(Table like, long seed) {
        Optional<Table> simulated = opened().simulate(theta(), like.rows() + 1, like, Streams.open(seed));
        assumeTrue(simulated.isPresent(), "the model does not simulate whole data sets");
        return simulated.orElseThrow();
    }

    private static List<String> cells(Table table) {
        int width = table.columns().size();
        return IntStream.range(0, table.rows() * width)
                .mapToObj(k -> table.text(k / width, k % width))
                .toList();
    }

    private record QuietContext(RandomGenerator random) implements Model.Context {
        @Override
        public void warn(Warning warning) {
            assertFalse(warning.code().isBlank() || warning.advice().isBlank(), "a warning needs a code and advice");
        }

        @Override
        public void note(String key, Object value) {
            assertTrue(
                    isPlain(value),
                    "the note '" + key + "' must be a text, a number, a boolean, or a list or map of those");
        }

        private static boolean isPlain(@Nullable Object value) {
            if (value instanceof List<?> list) {
                return list.stream().allMatch(QuietContext::isPlain);
            }
            if (value instanceof Map<?, ?> map) {
                return map.values().stream().allMatch(QuietContext::isPlain);
            }
            return value instanceof String || value instanceof Number || value instanceof Boolean;
        }
    }
}
