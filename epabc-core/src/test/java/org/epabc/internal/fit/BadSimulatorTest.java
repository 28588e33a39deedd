package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Draws that are not numbers, and simulators that throw. */
class BadSimulatorTest {
    private static final double[] Y = Toy.sample(40, 0.05, 1);
    private static final double EPSILON = 0.2;

    @ParameterizedTest
    @CsvSource({"NaN,true", "Infinity,true", "NaN,false"})
    void invalidDrawsAreRejectionsThatStayInTheDenominator(double invalid, boolean recycle) {
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) ->
                                random.nextDouble() < 0.1 ? invalid : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .epsilon(EPSILON)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .fit();

        Grid.of(x -> Grid.logNormal(x[0], 0, 3) + Grid.logAbc(Y, x[0], 1, EPSILON) + Y.length * Math.log(0.9), -2, 2)
                .assertMatches(result, 0.1);
        assertThat((double) result.diagnostics().invalidSimulations() / result.simulations())
                .isCloseTo(0.1, within(0.005));
        assertThat(Toy.codes(result)).containsExactly("invalid-simulations");
    }

    @Test
    void invalidDrawsNeverReachEpsilon() {
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) ->
                                random.nextDouble() < 0.85 ? Double.NaN : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .with(s -> s.scaleSummaries(true))
                .fit();

        assertThat(result.epsilon()).isBetween(0.01, 0.5);
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
    }

    @ParameterizedTest
    @CsvSource({"true,false,0.07", "true,true,0.07", "false,false,0.12"})
    void invalidDrawsInHalfTheSpaceTruncateTheModel(boolean recycle, boolean refine, double accuracy) {
        Result result = new Toy(
                        Y, f -> f.iid((theta, random) -> theta[0] < 0 ? Double.NaN : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .epsilon(EPSILON)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .with(s -> s.accuracy(accuracy).refine(refine))
                .fit();

        Grid.of(x -> Grid.logNormal(x[0], 0, 3) + Grid.logAbc(Y, x[0], 1, EPSILON), 0, 1.5)
                .assertMatches(result, accuracy);
        assertThat(Toy.codes(result)).contains("invalid-region");
    }

    @Test
    void aSimulatorThatIsNeverValidFailsSoon() {
        AtomicLong drawn = new AtomicLong();
        Toy toy = new Toy(Y, f -> f.iid((theta, random) -> drawn.incrementAndGet() * Double.NaN))
                .prior("mean", "normal(0, 3)")
                .epsilon(EPSILON);

        assertThatThrownBy(toy::fit).isInstanceOf(SimulatorException.class).hasMessageContainingAll("NaN", "mean = ");
        assertThat(drawn.get()).isLessThan(100_000);
    }

    @Test
    void anExceptionNamesTheSiteTheValuesAndTheSeed() {
        Toy toy = new Toy(
                        Y,
                        f -> f.markov((theta, previous, random) -> {
                            if (previous[0] == Y[20] && theta[0] > 0) {
                                throw new ArithmeticException("no good");
                            }
                            return theta[0] + random.nextGaussian();
                        }))
                .prior("mean", "normal(0, 3)")
                .epsilon(EPSILON)
                .with(s -> s.seed(42));

        assertThatThrownBy(toy::fit)
                .isInstanceOfSatisfying(
                        SimulatorException.class, e -> assertThat(e.theta()[0]).isPositive())
                .hasMessageContainingAll("row 22", "mean = ", "seed 42", "no good")
                .hasCauseInstanceOf(ArithmeticException.class);
    }

    @Test
    void aDensityThatIsNotANumberIsAFailure() {
        Toy toy = new Toy(Y, f -> f.density((theta, y) -> Math.log(theta[0]))).prior("mean", "normal(0, 3)");

        assertThatThrownBy(toy::fit)
                .isInstanceOf(SimulatorException.class)
                .hasMessageContainingAll("density", "NaN", "mean = -");
    }

    @Test
    void aSimulatorWithoutNoiseIsRefusedAtTheStart() {
        AtomicLong drawn = new AtomicLong();
        Toy toy = new Toy(
                        Y,
                        f -> f.iid((theta, random) -> {
                            drawn.incrementAndGet();
                            return Math.exp(theta[0]);
                        }))
                .prior("rate", "normal(0, 1)");

        assertThatThrownBy(toy::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("no randomness", "measurement noise");
        assertThatThrownBy(toy.epsilon(0)::fit).isInstanceOf(InputException.class);
        assertThat(drawn.get()).isLessThan(10_000);
    }

    @Test
    void aGivenEpsilonStandsInForTheNoise() {
        Result result = new Toy(new double[] {0.3}, f -> f.iid((theta, random) -> theta[0]))
                .prior("mean", "normal(0, 3)")
                .epsilon(EPSILON)
                .fit();

        assertThat(Toy.codes(result)).contains("no-noise");
        // The posterior is all but uniform on the ball, and the tolerance is four times the accuracy.
        assertThat(result.parameter("mean").mean()).isCloseTo(0.3, within(0.4 * EPSILON / Math.sqrt(3)));
    }

    @Test
    void rareNoiseAndFewValuesAreNotTakenForNone() {
        Toy rare = new Toy(Y, f -> f.iid((theta, random) -> theta[0] + (random.nextDouble() < 0.005 ? 1 : 0)));
        Toy sign = new Toy(new double[] {1, -1}, f -> f.iid((theta, random) -> Math.signum(theta[0])));

        for (Toy toy : List.of(rare, sign)) {
            Result result = toy.prior("mean", "normal(0, 3)")
                    .with(s -> s.maxSimulations(20_000))
                    .fit();

            assertThat(result.status()).isNotEqualTo(Status.CONVERGED);
            assertThat(Toy.codes(result)).doesNotContain("no-noise");
        }
    }
}
