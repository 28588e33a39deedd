package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Likelihood;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

class MethodChoiceTest {
    private static final double[] Y = Toy.sample(20, 1, 1);
    private static final double[] FLIPS = {1, 0, 1, 1, 0, 1, 1, 1, 0, 1};

    @Test
    void continuousDataAreLearned() {
        Result result = Toy.location(Y).withEmulator(Map.of()).fit();

        assertThat(result.method().likelihood()).isEqualTo("learned");
        assertThat(result.draws()).isDeepEqualTo(Toy.location(Y).learned().fit().draws());
    }

    @Test
    void roundedDataOfAContinuousSimulatorAreLearned() {
        assertThat(Toy.location(FLIPS).withEmulator(Map.of()).fit().method().likelihood())
                .isEqualTo("learned");
    }

    @Test
    void aFewDiscreteValuesAreCountedAndRefined() {
        Result result = flips().fit();

        assertThat(result.method().likelihood()).isEqualTo("counted");
        assertThat(result.refined()).isNotNull();
        assertThat(result.draws())
                .isDeepEqualTo(
                        flips().with(s -> s.likelihood(Likelihood.COUNTED).refine(true))
                                .fit()
                                .draws());
    }

    @Test
    void aGivenEpsilonIsCountedAsItWasBefore() {
        Result result = Toy.location(Y).epsilon(0.5).withEmulator(Map.of()).fit();

        assertThat(result.method().likelihood()).isEqualTo("counted");
        assertThat(result.refined()).isNull();
        assertThat(result.draws())
                .isDeepEqualTo(Toy.location(Y).epsilon(0.5).fit().draws());
    }

    @Test
    void countingTakesOverFromAnEmulatorThatDoesNotFit() {
        double[] y = IntStream.range(0, 10)
                .mapToDouble(i -> Y[2 * i] + (i % 2 == 0 ? 4 : -4))
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.iid(
                                (theta, random) -> theta[0] + random.nextGaussian() + (random.nextBoolean() ? 4 : -4)))
                .prior("mean", "normal(0, 1)")
                .withEmulator(Map.of("units", 4, "parts", 1))
                .with(s -> s.accuracy(0.3))
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.method())
                .isEqualTo(new Result.Method("counted", "Learning was tried first, and fell short."));
    }

    @Test
    void theAcceptanceRuleCannotBeLearned() {
        assertThatThrownBy(() -> Toy.location(Y)
                        .learned()
                        .with(s -> s.epsilon(new Epsilon.Acceptance(0.1)))
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("needs counting");
    }

    private static Toy flips() {
        return new Toy(FLIPS, f -> f.iid((theta, random) -> random.nextDouble() < theta[0] ? 1 : 0))
                .prior("p", "uniform(0, 1)")
                .withEmulator(Map.of());
    }
}
