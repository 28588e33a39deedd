package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.epabc.api.Table;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;

/** Each answer is held to a posterior by quadrature, within four times the accuracy asked for. */
class KindsOfDataTest {
    private static final double ACCURACY = 0.1;
    private static final double[] Y = Toy.sample(20, 1, 1);

    @Test
    void aNormalSampleInLargeUnitsUnderAWidePrior() {
        double[] y = Toy.sample(30, 1e6, 1e-2);
        Result result =
                Toy.normal(y, "normal(1e6, 1000)", "lognormal(0, 3)").learned().fit();

        Grid.of(
                        x -> logNormal(x[0], 1e6, 1000)
                                + logNormal(x[1], 0, 3)
                                + sum(y, v -> logNormal(v, x[0], Math.exp(x[1]))),
                        1e6 - 0.02,
                        1e6 + 0.02,
                        -6,
                        -3)
                .assertMatches(result, ACCURACY);
        assertThat(result.method().likelihood()).isEqualTo("learned");
        assertThat(result.epsilon()).isZero();
        assertThat(result.refined()).isNotNull();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aSeriesWithANonlinearMean() {
        RandomGenerator random = Streams.open(4);
        double[] y = DoubleStream.iterate(0.5, last -> 1.5 * Math.sin(last) + random.nextGaussian())
                .limit(40)
                .toArray();
        Result result = new Toy(
                        y, f -> f.markov((theta, last, noise) -> theta[0] * Math.sin(last[0]) + noise.nextGaussian()))
                .prior("gain", "normal(0, 2)")
                .learned()
                .fit();

        Grid.of(
                        x -> logNormal(x[0], 0, 2)
                                + IntStream.range(1, y.length)
                                        .mapToDouble(t -> logNormal(y[t], x[0] * Math.sin(y[t - 1]), 1))
                                        .sum(),
                        -1,
                        4)
                .assertMatches(result, ACCURACY);
    }

    @Test
    void countsInStepsOfAHalf() {
        double[] y = {0, 0.5, 0, 1.5, 2, 0, 0.5, 1, 4, 0, 0.5, 1};
        Result result = new Toy(y, f -> f.iid((theta, random) -> Math.floor(random.nextExponential() / theta[0]) / 2))
                .prior("rate", "lognormal(0, 1)")
                .learned()
                .fit();

        Grid.of(
                        x -> logNormal(x[0], 0, 1)
                                + sum(y, v -> -2 * v * Math.exp(x[0]) + Math.log1p(-Math.exp(-Math.exp(x[0])))),
                        -3,
                        2)
                .assertMatches(result, ACCURACY);
    }

    /** In its own units most of the exposure's range holds a few rows, and the budget would not do. */
    @Test
    void aRateWithExposuresOfAnySize() {
        RandomGenerator random = Streams.open(4);
        double[] exposures = DoubleStream.generate(() -> Math.exp(3 * random.nextGaussian()))
                .limit(60)
                .toArray();
        double[] y = Arrays.stream(exposures)
                .map(size -> size * Math.exp(1 + random.nextGaussian()))
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.conditional(
                                row -> new double[] {exposures[row]},
                                (theta, size, noise) -> size[0] * Math.exp(theta[0] + noise.nextGaussian())))
                .prior("mean", "normal(0, 3)")
                .with(s -> s.maxSimulations(150_000))
                .learned()
                .fit();

        location(x -> IntStream.range(0, y.length)
                        .mapToDouble(i -> logNormal(Math.log(y[i] / exposures[i]), x, 1) - Math.log(y[i]))
                        .sum())
                .assertMatches(result, ACCURACY);
    }

    @Test
    void anAtomAmongContinuousValues() {
        double[] y = Arrays.stream(Y).map(v -> Math.max(0.7, v)).toArray();
        Result result = new Toy(y, f -> f.iid((theta, random) -> Math.max(0.7, theta[0] + random.nextGaussian())))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> sum(y, v -> v == 0.7 ? StandardNormal.logCdf(0.7 - x) : logNormal(v, x, 1)))
                .assertMatches(result, ACCURACY);
    }

    @Test
    void aChoiceBesideATimeWithGaps() {
        double[][] rows = new double[Y.length][];
        Arrays.setAll(rows, i ->
                new double[] {i % 5 == 0 ? Double.NaN : Math.exp(Y[i]), i % 5 == 1 ? Double.NaN : i % 4 == 0 ? 0 : 1});
        Simulator law = Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {
            for (int k = 0; k < count; k++) {
                chunks[offset + 2 * k + 1] = random.nextGaussian() < theta[0] ? 1 : 0;
                chunks[offset + 2 * k] = Math.exp(theta[0] + 0.5 * chunks[offset + 2 * k + 1] + random.nextGaussian());
            }
        });
        Result result = new Toy(Table.ofRows(List.of("rt", "choice"), rows), f -> f.iid(law))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> Arrays.stream(rows)
                        .mapToDouble(row -> Math.log(DoubleStream.of(0, 1)
                                .filter(choice -> Double.isNaN(row[1]) || choice == row[1])
                                .map(choice -> StandardNormal.cdf(choice == 1 ? x : -x)
                                        * (Double.isNaN(row[0])
                                                ? 1
                                                : Math.exp(logNormal(Math.log(row[0]), x + 0.5 * choice, 1)) / row[0]))
                                .sum()))
                        .sum())
                .assertMatches(result, ACCURACY);
    }

    @Test
    void aTimeWhoseSignIsAChoice() {
        double[] y = IntStream.range(0, Y.length)
                .mapToDouble(i -> (i % 3 == 0 ? -1 : 1) * Math.exp(1 + (Y[i] - 1) / 4))
                .toArray();
        Result result = new Toy(
                        y,
                        f -> f.iid((theta, random) -> (random.nextBoolean() ? -1 : 1)
                                * Math.exp(1 + (theta[0] - 1 + random.nextGaussian()) / 4)))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> sum(y, v -> logNormal(Math.log(Math.abs(v)), 1 + (x - 1) / 4, 0.25) - Math.log(2 * Math.abs(v))))
                .assertMatches(result, ACCURACY);
        assertThat(result.diagnostics().curves())
                .extracting(Model.Curve::xLabel)
                .containsOnly("absolute value of the summary");
    }

    @Test
    void aSignThatFollowsFromThePastIsNoChoice() {
        RandomGenerator random = Streams.open(4);
        double[] y = DoubleStream.iterate(100, last -> -last + random.nextGaussian())
                .limit(20)
                .toArray();
        Result result = new Toy(y, f -> f.markov((theta, last, noise) -> theta[0] * last[0] + noise.nextGaussian()))
                .prior("gain", "normal(0, 2)")
                .learned()
                .fit();

        Grid.of(
                        x -> logNormal(x[0], 0, 2)
                                + IntStream.range(1, y.length)
                                        .mapToDouble(t -> logNormal(y[t], x[0] * y[t - 1], 1))
                                        .sum(),
                        -1.03,
                        -0.97)
                .assertMatches(result, ACCURACY);
        assertThat(result.diagnostics().curves())
                .extracting(Model.Curve::xLabel)
                .containsOnly("summary");
    }

    @Test
    void aThirdComponentHangsOnTheFirstAndTheSecondOnNeither() {
        double[][] rows = new double[Y.length - 2][];
        Arrays.setAll(rows, i -> new double[] {Y[i], Y[i + 1], Y[i] + 0.5 * (Y[i + 2] - 1)});
        Simulator law = Factors.ofLength(3, theta -> (random, count, chunks, offset) -> {
            for (int at = offset; at < offset + 3 * count; at += 3) {
                chunks[at] = theta[0] + random.nextGaussian();
                chunks[at + 1] = theta[0] + random.nextGaussian();
                chunks[at + 2] = chunks[at] + 0.5 * random.nextGaussian();
            }
        });
        Result result = new Toy(Table.ofRows(List.of("a", "b", "c"), rows), f -> f.iid(law))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> Arrays.stream(rows)
                        .mapToDouble(row ->
                                logNormal(row[0], x, 1) + logNormal(row[1], x, 1) + logNormal(row[2], row[0], 0.5))
                        .sum())
                .assertMatches(result, ACCURACY);
    }

    @Test
    void drawsThatFailByChanceCountAgainstTheirParameterValue() {
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) ->
                                random.nextGaussian() < theta[0] - 1 ? Double.NaN : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> sum(Y, v -> logNormal(v, x, 1) + StandardNormal.logCdf(1 - x)))
                .assertMatches(result, ACCURACY);
        assertThat(Toy.codes(result)).contains("invalid-simulations");
    }

    @Test
    void aRegionWithoutValidDrawsIsCutOffOnce() {
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) -> theta[0] > 1.1 ? Double.NaN : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> x > 1.1 ? Double.NEGATIVE_INFINITY : sum(Y, v -> logNormal(v, x, 1)))
                .assertMatches(result, ACCURACY);
        assertThat(Toy.codes(result)).contains("invalid-region");
    }

    @Test
    void aPositiveEpsilonGivesThePosteriorThatCountingWould() {
        Result result = Toy.location(Y).epsilon(2).learned().fit();

        location(x -> Grid.logAbc(Y, x, 1, 2)).assertMatches(result, ACCURACY);
        assertThat(result.epsilon()).isEqualTo(2);
    }

    @Test
    void knownDensitiesMixWithLearnedOnes() {
        Result result = new Toy(
                        Y,
                        f -> Stream.of(
                                        f.iid((theta, random) -> theta[0] + random.nextGaussian()),
                                        f.density((theta, y) -> logNormal(y[0] - 1, theta[0], 1)))
                                .flatMap(List::stream)
                                .toList())
                .prior("mean", "normal(0, 3)")
                .learned()
                .fit();

        location(x -> sum(Y, v -> logNormal(v, x, 1) + logNormal(v - 1, x, 1))).assertMatches(result, ACCURACY);
    }

    private static Grid location(DoubleUnaryOperator logLikelihood) {
        return Grid.of(x -> logNormal(x[0], 0, 3) + logLikelihood.applyAsDouble(x[0]), -2, 4);
    }

    private static double sum(double[] y, DoubleUnaryOperator log) {
        return Arrays.stream(y).map(log).sum();
    }
}
