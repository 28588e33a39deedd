package org.epabc.internal.plugins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.epabc.api.Factor;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Table;
import org.epabc.internal.family.IndependentGammas;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.RunSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class WiringTest {
    private static final Resources HERE = Resources.in(Path.of(""));

    private final AtomicInteger opened = new AtomicInteger();
    private final AtomicInteger closed = new AtomicInteger();
    private final Registry registry = Registry.load(List.of(), List.of(new Toys()));

    @Test
    void eachComponentIsMadeOnceAndTheFamilySettlesTheScale() {
        try (Components components = Wiring.resolve(spec("gamma(2, 1)", "gamma", "threads"), registry, HERE)) {
            assertThat(components.family()).isInstanceOf(IndependentGammas.class);
            assertThat(components.family().dimension()).isEqualTo(1);
            assertThat(components.prior().free().get(0).scale()).isEqualTo("identity");
            assertThat(components.summary()).isNull();
            assertThat(closed).hasValue(0);
        }
        assertThat(opened).hasValue(1);
    }

    @Test
    void aBadPriorComesOutUnwrappedAndClosesTheModel() {
        assertThatThrownBy(() -> Wiring.resolve(spec("normal(0, 1)", "gaussian", "threads"), registry, HERE))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("prior.rate: ");
        assertThat(closed).hasValue(1);
    }

    @Test
    void anUnknownNameIsRefusedBeforeAnythingStarts() {
        assertThatThrownBy(() -> Wiring.resolve(spec("gamma(2, 1)", "gaussian", "thread"), registry, HERE))
                .isInstanceOfSatisfying(
                        UnknownNameException.class, e -> assertThat(e.kind()).isSameAs(Kind.EXECUTOR))
                .hasMessageStartingWith("executor: unknown executor 'thread'. Did you mean 'threads'? Choose from: ");
        assertThat(opened).hasValue(0);
    }

    @Test
    void optionsGetTheirDeclaredTypesAndDefaults() {
        Map<String, Object> written = Map.of(
                "size", "1e3", "rate", "1_0.5", "exact", "no", "column", "no", "names", "x1", "pairs", Map.of("a", 1));
        assertThat(options(written).asMap())
                .isEqualTo(Map.of(
                        "size",
                        1000,
                        "rate",
                        10.5,
                        "exact",
                        false,
                        "column",
                        "no",
                        "names",
                        List.of("x1"),
                        "pairs",
                        Map.of("a", "1"),
                        "margins",
                        "gev"));
    }

    static List<Arguments> badOptions() {
        return List.of(
                Arguments.of("sise", "1", "Did you mean 'size'?"),
                Arguments.of("size", "1.5", "is not a whole number"),
                Arguments.of("size", "3e9", "is not a whole number of at most"),
                Arguments.of("size", 0, "Choose a value in [1, inf)"),
                Arguments.of("rate", Double.NaN, "is not a number"),
                Arguments.of("exact", "maybe", "Write true or false"),
                Arguments.of("margins", "gve", "Did you mean 'gev'? Choose from: gev, ranks."),
                Arguments.of("column", List.of("a"), "a single value belongs here, not a list"),
                Arguments.of("pairs", "a", "a map belongs here"),
                Arguments.of("script", "no-such-script.py", "there is no file"));
    }

    @ParameterizedTest
    @MethodSource("badOptions")
    void aBadOptionIsRefusedByItsKey(String name, Object value, String message) {
        Map<String, Object> written = new HashMap<>(Map.of("size", 1));
        written.put(name, value);
        assertThatThrownBy(() -> options(written))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("model." + name + ": ")
                .hasMessageContaining(message);
    }

    @Test
    void aRequiredOptionIsAskedForWithItsHelp() {
        assertThatThrownBy(() -> options(Map.of())).hasMessageContainingAll("needs the option 'size'", "How many.");
    }

    private Options options(Map<String, Object> written) {
        return Wiring.options(Kind.MODEL, new Choice("toy", written), registry, HERE);
    }

    private static RunSpec spec(String prior, String family, String executor) {
        return new RunSpec(
                new Choice("toy", Map.of("size", 1)),
                Map.of("rate", prior, "shift", "fixed(0)"),
                null,
                Choice.of(family),
                Choice.of("block-parallel"),
                Choice.of("idle"),
                Choice.of(executor),
                1);
    }

    private final class Toys implements Plugin {
        @Override
        public List<Provider<Model>> models() {
            return List.of(Provider.of(
                    "toy",
                    "",
                    options -> new Toy(),
                    Option.of("size", Option.Type.INTEGER, "How many.").within(Range.atLeast(1)),
                    Option.of("rate", Option.Type.NUMBER, "").optional(),
                    Option.of("exact", Option.Type.FLAG, "").optional(),
                    Option.of("column", Option.Type.TEXT, "").optional(),
                    Option.of("margins", Option.Type.TEXT, "")
                            .oneOf("gev", "ranks")
                            .withDefault("gev"),
                    Option.of("names", Option.Type.TEXTS, "").optional(),
                    Option.of("pairs", Option.Type.MAP, "").optional(),
                    Option.of("script", Option.Type.FILE, "").optional()));
        }

        @Override
        public List<Provider<SiteUpdater>> updaters() {
            return List.of(Provider.of("idle", "", options -> (family, simulations) -> request -> List.of()));
        }
    }

    private final class Toy implements Model {
        Toy() {
            opened.incrementAndGet();
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(Parameter.of("shift", Range.REAL, ""), Parameter.of("rate", Range.POSITIVE, ""));
        }

        @Override
        public List<Factor> factors(Table data, Context context) {
            return List.of();
        }

        @Override
        public void close() {
            closed.incrementAndGet();
        }
    }
}
