package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.epabc.api.Model;
import org.epabc.api.SummaryStatistic;
import org.epabc.api.Table;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.testkit.ModelContract;
import org.epabc.testkit.Provided;
import org.epabc.testkit.SummaryStatisticContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Every bundled model and summary inherits the test kit's contracts. This is the first module that sees them all. */
class BundledModelsTest {
    private static final Table STATIONS = Table.ofRows(
            List.of("station", "x", "y"), new double[][] {{1, 0, 0}, {2, 1, 0}, {3, 0, 2}, {4, 3, 3}, {5, 4, 1}});

    record Case(String name, Map<String, Object> options, double... theta) {
        @Override
        public String toString() {
            return name;
        }
    }

    static List<Case> cases() {
        return List.of(
                new Case("normal", Map.of(), 1, 2),
                new Case("poisson", Map.of(), 3),
                new Case("stable", Map.of(), 1.5, 0.3, 1, 0),
                new Case("regression", Map.of("response", "y", "covariates", List.of("x1", "x2")), 1, 0.5, -0.5, 1),
                new Case("ar1", Map.of(), 0, 0.7, 1),
                new Case("inar1", Map.of(), 0.4, 2),
                new Case("lotka-volterra", Map.of(), 0.5, 0.0025, 0.3),
                new Case("garch", Map.of(), 0.1, 0.1, 0.8),
                new Case("sir", Map.of("infected", 5, "dispersion", 0.1), 1.5, 0.4, 0.6),
                new Case("ricker", Map.of(), 3.8, 0.3, 10),
                new Case("ar1-blocks", Map.of("block", 3), 0, 0.7, 1),
                new Case("stochastic-volatility", Map.of(), 0, 0.9, 0.3),
                new Case("ising", Map.of(), 0.1, 0.2),
                new Case("diffusion", Map.of("lapse", 0.05, "longest", 5), 1, 1.5, 0.4, 0.3),
                new Case("schlather", Map.of("stations", STATIONS), 1, 2),
                new Case("schlather", Map.of("stations", STATIONS, "simulator", "exact", "margins", "ranks"), 1, 2),
                new Case("schlather-pairwise", Map.of("stations", STATIONS), 1, 2),
                new Case("brown-resnick", Map.of("stations", STATIONS), 1, 2),
                new Case("brown-resnick-pairwise", Map.of("stations", STATIONS), 1, 2),
                new Case("extremal-t", Map.of("stations", STATIONS), 1, 2, 3),
                new Case("extremal-t-pairwise", Map.of("stations", STATIONS), 1, 2, 3));
    }

    @Test
    void noModelIsLeftOut() {
        try (Registry registry = Registry.load(List.of())) {
            // These two have no law of their own.
            assertThat(registry.list(Kind.MODEL))
                    .extracting(entry -> entry.provider().name())
                    .filteredOn(name -> !name.equals("external") && !name.equals("table"))
                    .hasSameElementsAs(cases().stream().map(Case::name).toList());
        }
    }

    @Nested
    @ParameterizedClass
    @MethodSource("org.epabc.internal.cli.BundledModelsTest#cases")
    class Models extends ModelContract {
        private final Case tested;

        Models(Case tested) {
            this.tested = tested;
        }

        @Override
        protected Model model() {
            return Provided.model(tested.name(), tested.options());
        }

        @Override
        protected double[] theta() {
            return tested.theta().clone();
        }
    }

    @Nested
    class Madogram extends SummaryStatisticContract {
        @Override
        protected SummaryStatistic.Factory summary() {
            return Provided.summary("madogram", Map.of());
        }

        @Override
        protected double component(RandomGenerator random) {
            return 1 / random.nextExponential();
        }
    }
}
