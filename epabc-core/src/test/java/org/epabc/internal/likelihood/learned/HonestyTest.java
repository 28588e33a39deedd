package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.fit.Toy;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HonestyTest {
    private static final double[] Y = Toy.sample(20, 1, 1);

    @Test
    void anEmulatorWithTooLittleRoomIsFoundOut() {
        double[] y = IntStream.range(0, Y.length)
                .mapToDouble(i -> Y[i] + (i % 2 == 0 ? 4 : -4))
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.iid(
                                (theta, random) -> theta[0] + random.nextGaussian() + (random.nextBoolean() ? 4 : -4)))
                .prior("mean", "normal(0, 3)")
                .learned()
                .withEmulator(Map.of("units", 4, "parts", 1))
                .with(s -> s.accuracy(0.3))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(Toy.codes(result)).contains("learned-misfit");
    }

    @Test
    void aChunkBeyondTheSimulationsIsNamedWithItsEffect() {
        double[] y = Y.clone();
        y[6] = 12;
        Result result = Toy.location(y).learned().fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        // The outlier pulls the mean by (12 - 1.57) / 20, which is 2.3 of its sds.
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("extrapolated"))
                .singleElement()
                .satisfies(warning -> assertThat(warning.message())
                        .contains("row 7.")
                        .containsPattern("mean of mean would move by about 2\\.[1-5]"));
    }

    @Test
    void aChunkBeforeAnEdgeIsNamedThoughTheOtherTailIsRarer() {
        double[] y = Arrays.stream(Toy.sample(60, 0, 1))
                .map(z -> (z > 0 ? 1 : -1) * (2 + Math.exp(3 * Math.abs(z) - 2)))
                .toArray();
        y[30] = 0.2;
        Result result = new Toy(
                        y,
                        f -> f.iid((theta, random) ->
                                (random.nextBoolean() ? 1 : -1) * (theta[0] + Math.exp(1.5 * random.nextGaussian()))))
                .prior("delay", "lognormal(0.7, 0.1)")
                .learned()
                .with(s -> s.accuracy(0.3))
                .fit();

        // The truth is a delay below 0.2, far outside the prior and the simulations, and that row alone says so.
        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("extrapolated"))
                .singleElement()
                .asString()
                .contains("row 31");
    }

    @Test
    void aValueThatTheSimulatorNeverGivesIsNamed() {
        Result result = new Toy(
                        new double[] {1, 0, 2.5, 3},
                        f -> f.iid((theta, random) -> Math.floor(theta[0] * random.nextExponential())))
                .prior("scale", "lognormal(0, 1)")
                .learned()
                .with(s -> s.accuracy(0.3))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("site-never-matched"))
                .singleElement()
                .asString()
                .contains("row 3.");
    }

    @Test
    void aPosteriorNarrowerThanRoundingIsRefused() {
        // Doubles near 1e15 are an eighth apart, and the posterior's sd is 0.22.
        Toy toy = new Toy(Toy.sample(20, 1e15, 1), f -> f.iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", "normal(1e15, 1000)")
                .learned();

        assertThatThrownBy(toy::fit).isInstanceOf(InputException.class).hasMessageContaining("more digits");
    }

    @Test
    void bothModesAreDrawnAndWarnedOf() {
        Result result = new Toy(
                        Toy.sample(20, 4, 1),
                        f -> f.iid((theta, random) -> theta[0] * theta[0] + random.nextGaussian()))
                .prior("root", "normal(0, 2)")
                .learned()
                .fit();

        assertThat(Toy.codes(result)).contains("multimodal");
        // An error of 0.1 sd in the mean is one of 0.05 in this share.
        assertThat(Arrays.stream(result.draws()).filter(draw -> draw[0] > 0).count() / (double) result.draws().length)
                .isCloseTo(0.5, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(longs = {300, 3000, 20_000})
    void aShortBudgetIsKeptAndNeverCalledEnough(long budget) {
        Result result = Toy.location(Toy.sample(200, 1, 1))
                .learned()
                .with(s -> s.maxSimulations(budget))
                .fit();

        assertThat(result.simulations()).isLessThanOrEqualTo(budget);
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(Toy.codes(result)).contains("budget-spent");
    }

    @Test
    @Tag("sweep")
    void theStatedErrorIsTheSpreadOverSeeds() {
        int seeds = 12;
        double mean = Arrays.stream(Y).sum() / (Y.length + 1 / 9.0);
        double squares = 0;
        for (int seed = 0; seed < seeds; seed++) {
            long own = seed;
            Result.Posterior refined =
                    Toy.location(Y).learned().with(s -> s.seed(own)).fit().refined();
            squares += Math.pow((refined.mean()[0] - mean) / refined.monteCarloError()[0], 2);
        }
        // The 0.1% and 99.9% points of a chi-squared law with 12 degrees, the first halved since the error is a bound.
        assertThat(squares).isBetween(1.1, 32.9);
    }

    @Test
    void oneSeedGivesTheSameBitsOnAnyNumberOfThreads() {
        Supplier<Toy> skewed = () -> new Toy(
                        Y, f -> f.iid((theta, random) -> theta[0] + random.nextGaussian() + random.nextExponential()))
                .prior("mean", "normal(0, 3)")
                .learned()
                .with(s -> s.accuracy(0.3));

        Toy.assertSameBits(
                skewed.get().threads(1).fit(), skewed.get().threads(3).fit());
    }
}
