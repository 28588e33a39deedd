package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.epabc.internal.run.Epsilon;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** The ways of choosing epsilon, and the warnings about a wide one. */
class EpsilonTest {
    private static final double[] Y = Toy.sample(60, 5, 2);

    private static Toy toy() {
        return Toy.normal(Y, "normal(0, 10)", "lognormal(0, 2)");
    }

    @Test
    void autoReachesTheTrueLikelihoodsPosterior() {
        Result result = toy().fit();

        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 10)
                                + Grid.logNormal(x[1], 0, 2)
                                + Arrays.stream(Y)
                                        .map(y -> Grid.logNormal(y, x[0], Math.exp(x[1])))
                                        .sum(),
                        3,
                        7,
                        0,
                        1.5)
                .assertMatches(result, 0.1);
        assertThat(result.epsilon()).isBetween(0.02, 0.5);
        assertThat(result.diagnostics().epsilonReason()).contains("Halving", "a bias of about");
    }

    @Test
    void autoMatchesDiscreteDataExactly() {
        double[] heads =
                IntStream.range(0, 40).mapToDouble(i -> i % 4 == 0 ? 1 : 0).toArray();
        Result result = new Toy(heads, f -> f.iid((theta, random) -> random.nextDouble() < theta[0] ? 1 : 0))
                .prior("p", "uniform(0, 1)")
                .fit();

        assertThat(result.epsilon()).isZero();
        assertThat(result.parameter("p").mean()).isCloseTo(11.0 / 42, within(4 * 0.1 * 0.067));
        assertThat(result.evidence().log())
                .isCloseTo(
                        org.apache.commons.math3.special.Beta.logBeta(11, 31),
                        within(4 * result.evidence().error() + 0.05));
    }

    @Test
    void autoSaysWhenTheBudgetStoppedIt() {
        long whole = toy().fit().simulations();
        Result result = toy().with(s -> s.maxSimulations(whole * 2 / 3)).fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(Toy.codes(result)).contains("epsilon-unsettled");
        assertThat(result.diagnostics().epsilonReason()).contains("smallest");
        assertThat(result.warnings().get(0).message()).contains("bias", "Monte Carlo error does not include");
    }

    @Test
    void aSearchThatCannotEvenStartAdvisesNoWiderEpsilon() {
        Result result = toy().with(s -> s.maxSimulations(30_000)).fit();

        assertThat(Toy.codes(result)).contains("budget-spent", "epsilon-unsettled");
        assertThat(result.warnings()).noneMatch(warning -> warning.advice().contains("Raise epsilon"));
    }

    /** Exponential waits after an unknown delay. The likelihood ends at the smallest wait, and epsilon moves that edge. */
    private static Toy delay(int size) {
        double[] y = IntStream.range(0, size)
                .mapToDouble(i -> 2 - Math.log1p(-(i + 0.5) / size))
                .toArray();
        return new Toy(y, f -> f.iid((theta, random) -> theta[0] + random.nextExponential()))
                .prior("delay", "normal(2, 1)");
    }

    @Test
    void autoGoesOnWhileAnEdgeLeavesABias() {
        int size = 8;
        Result result = delay(size).with(s -> s.refine(true).accuracy(0.05)).fit();

        double edge = 2 - Math.log1p(-0.5 / size);
        Grid.of(x -> Grid.logNormal(x[0], 2, 1) + size * x[0], edge - 2, edge)
                .assertMatches(Objects.requireNonNull(result.refined()), 0.05);
    }

    @Test
    void aGivenEpsilonThatMovesAParameterNamesIt() {
        double[] y = IntStream.range(0, 200)
                .mapToDouble(i -> 2 - Math.log1p(-(i + 0.5) / 200))
                .toArray();
        Result result = new Toy(y, f -> f.iid((theta, random) -> theta[0] + theta[1] * random.nextExponential()))
                .prior("delay", "normal(2, 1)")
                .prior("scale", "lognormal(0, 1)")
                .epsilon(0.5)
                .fit();

        assertThat(result.warnings()).anySatisfy(warning -> {
            assertThat(warning.code()).isEqualTo("epsilon-wide");
            assertThat(warning.message()).contains("lower delay by about");
        });
    }

    @Test
    void thePapersRuleLetsAnOutlierSetEpsilonAndIsWarnedAbout() {
        double[] y = Y.clone();
        y[0] = -3;
        Result result = Toy.normal(y, "normal(0, 10)", "lognormal(0, 2)")
                .with(s -> s.epsilon(new Epsilon.Acceptance(0.05)))
                .fit();

        Diagnostics.Site outlier = result.diagnostics().sites().get(0);
        assertThat((double) outlier.accepted() / outlier.simulated()).isBetween(0.03, 0.12);
        assertThat(Toy.codes(result)).contains("epsilon-wide");
    }

    @Test
    void anEpsilonThatLeavesThePriorIsWarnedAbout() {
        Result result = Toy.location(Y).epsilon(1000).fit();

        assertThat(result.parameter("mean").sd()).isCloseTo(3, withinPercentage(5));
        assertThat(result.warnings()).first().asString().contains("nearly the prior");
    }
}
