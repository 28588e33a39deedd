package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Laws that a smooth network learns poorly. The answer is right, or its stated error covers how wrong it is. */
class AwkwardLawsTest {
    private static final double ACCURACY = 0.1;

    @Test
    void twoHardEdgesThatMoveWithTheParameters() {
        double[] y = IntStream.range(0, 40).mapToDouble(i -> 1 + (i + 0.5) / 20).toArray();
        Result result = new Toy(
                        y, f -> f.iid((theta, random) -> theta[0] + (theta[1] - theta[0]) * random.nextDouble()))
                .prior("low", "normal(1, 0.3)")
                .prior("high", "normal(3, 0.3)")
                .learned()
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        Grid.of(
                        x -> logNormal(x[0], 1, 0.3) + logNormal(x[1], 3, 0.3) - y.length * Math.log(x[1] - x[0]),
                        0.4,
                        y[0],
                        y[39],
                        3.6)
                .assertMatches(result.refined(), ACCURACY / 1.5);
    }

    @Test
    void anEdgeThatIsStillTooSmoothShowsInTheError() {
        double[] y = IntStream.range(0, 200)
                .mapToDouble(i -> 2 - Math.log((i + 1) / 200.0))
                .toArray();
        Result result = new Toy(y, f -> f.iid((theta, random) -> theta[0] + random.nextExponential()))
                .prior("delay", "normal(2, 1)")
                .learned()
                .with(s -> s.maxSimulations(60_000))
                .fit();

        assertWithinStatedError(result, Grid.of(x -> logNormal(x[0], 2, 1) + y.length * x[0], 1.9, 2));
    }

    @Test
    void aJumpThatIsLearnedAsASlopeShowsInTheError() {
        RandomGenerator random = Streams.open(3);
        double[] y = IntStream.range(0, 100)
                .mapToDouble(t -> (t < 62 ? 0 : 1.5) + random.nextGaussian())
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.conditional(
                                row -> new double[] {row},
                                (theta, t, noise) -> (t[0] < theta[0] ? 0 : 1.5) + noise.nextGaussian()))
                .prior("change", "normal(50, 30)")
                .learned()
                .with(s -> s.maxSimulations(100_000))
                .fit();

        // The members agree on a slope, so their spread alone would claim the accuracy.
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertWithinStatedError(
                result,
                Grid.of(
                        x -> logNormal(x[0], 50, 30)
                                + IntStream.range(0, y.length)
                                        .mapToDouble(t -> logNormal(y[t], t < x[0] ? 0 : 1.5, 1))
                                        .sum(),
                        20,
                        100));
    }

    @Test
    void aLikelihoodThatIsFlatAtABoundKeepsItsWidth() {
        double[] y = Toy.sample(200, 0, 0.93);
        Result result = new Toy(
                        y, f -> f.iid((theta, random) -> Math.sqrt(1 + theta[0] * theta[0]) * random.nextGaussian()))
                .prior("extra", "uniform(0, 3)")
                .learned()
                .fit();

        // On the working scale, where the prior is a standard normal and the accuracy is defined.
        Grid.of(
                        x -> logNormal(x[0], 0, 1)
                                + Arrays.stream(y)
                                        .map(v -> logNormal(v, 0, Math.hypot(1, 3 * StandardNormal.cdf(x[0]))))
                                        .sum(),
                        -5,
                        0)
                .assertMatches(result.refined(), ACCURACY);
    }

    @Test
    void aTailThatTheSimulatorCapsFarOutLeavesTheOtherValuesTheirDigits() {
        double[] y = Toy.sample(20, 1, 1);
        Result result = new Toy(
                        y,
                        f -> f.iid((theta, random) -> random.nextDouble() < 0.05
                                ? Math.copySign(1e300, random.nextGaussian())
                                : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        Grid.of(
                        x -> logNormal(x[0], 0, 3)
                                + Arrays.stream(y)
                                        .map(v -> Math.log(0.95) + logNormal(v, x[0], 1))
                                        .sum(),
                        -1,
                        3)
                .assertMatches(result, ACCURACY);
    }

    @Test
    void oneRowOfCountsThatNoDrawMatchesIsLearned() {
        double[][] row = {{31, 58, 92, 118, 149}};
        Result result = new Toy(
                        Table.ofRows(
                                IntStream.range(0, 5).mapToObj(j -> "y" + j).toList(), row),
                        f -> f.iid(Factors.ofLength(5, theta -> (random, count, chunks, offset) -> {
                            for (int at = 0; at < 5 * count; at++) {
                                chunks[offset + at] = Math.rint(theta[0] * (at % 5 + 1) + 6 * random.nextGaussian());
                            }
                        })))
                .prior("rate", "normal(30, 10)")
                .withEmulator(Map.of())
                .with(s -> s.maxSimulations(500_000))
                .fit();

        assertThat(result.method().likelihood()).isEqualTo("learned");
        double noise = Math.sqrt(36 + 1 / 12.0);
        Grid.of(
                        x -> logNormal(x[0], 30, 10)
                                + IntStream.range(0, 5)
                                        .mapToDouble(j -> logNormal(row[0][j], x[0] * (j + 1), noise))
                                        .sum(),
                        25,
                        35)
                .assertMatches(result, ACCURACY);
    }

    @Test
    @Tag("sweep")
    void twoThinCurvedModes() {
        Result result = new Toy(
                        Table.ofRows(
                                IntStream.range(0, 2).mapToObj(j -> "y" + j).toList(), new double[][] {{-0.3, 0}}),
                        f -> f.iid(Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {
                            for (int at = offset; at < offset + 2 * count; at += 2) {
                                double angle = Math.PI * (random.nextDouble() - 0.5);
                                double radius = random.nextGaussian(0.2, 0.03);
                                chunks[at] = radius * Math.cos(angle) - Math.abs(theta[0]);
                                chunks[at + 1] = radius * Math.sin(angle) + theta[1];
                            }
                        })))
                .prior("across", "uniform(-1, 1)")
                .prior("along", "uniform(-1, 1)")
                .learned()
                .with(s -> s.maxSimulations(1_000_000))
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        // Under a flat prior the posterior has the noise's own radius, which lies this far out in 0.3% of the draws.
        assertThat(Arrays.stream(result.draws())
                        .mapToDouble(x -> Math.hypot(Math.abs(x[0]) - 0.3, x[1]))
                        .filter(radius -> Math.abs(radius - 0.2) > 0.09)
                        .count())
                .isLessThan(result.draws().length / 50);
        assertThat(Arrays.stream(result.draws()).filter(x -> x[0] > 0).count() / (double) result.draws().length)
                .isCloseTo(0.5, within(0.2));
    }

    private static void assertWithinStatedError(Result result, Grid exact) {
        assertThat(result.refined().mean()[0])
                .isCloseTo(exact.mean()[0], within(3 * result.refined().monteCarloError()[0]));
    }
}
