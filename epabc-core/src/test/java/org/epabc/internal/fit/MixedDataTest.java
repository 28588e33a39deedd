package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Counting on data whose components are in unlike units, or that mix atoms with continuous values. */
class MixedDataTest {
    private static final int ROWS = 24;
    private static final int HITS = 18;
    private static final double[] TIMES = Toy.sample(ROWS, 600, 100);

    /** A choice, whose probit is a parameter, beside milliseconds. */
    private static Toy choices(double miss, double hit) {
        return new Toy(
                        Table.ofRows(
                                List.of("choice", "time"),
                                IntStream.range(0, ROWS)
                                        .mapToObj(i -> new double[] {i % 4 == 0 ? miss : hit, TIMES[i]})
                                        .toArray(double[][]::new)),
                        f -> f.iid(Factors.ofLength(2, theta -> (random, count, chunks, offset) -> {
                            for (int at = offset; at < offset + 2 * count; at += 2) {
                                chunks[at] = random.nextGaussian() < theta[0] ? hit : miss;
                                chunks[at + 1] = theta[1] + 100 * random.nextGaussian();
                            }
                        })))
                .prior("skill", "normal(0, 1)")
                .prior("time", "normal(600, 200)");
    }

    private static double logBinomial(double probit, int hits, int trials) {
        return hits * Math.log(StandardNormal.cdf(probit)) + (trials - hits) * Math.log(StandardNormal.cdf(-probit));
    }

    @ParameterizedTest
    @CsvSource({"0,1,true", "0.001,0.002,true", "0,1,false"})
    void aChoiceCountsBesideMilliseconds(double miss, double hit, boolean recycle) {
        double accuracy = recycle ? 0.1 : 0.2;
        Result result = choices(miss, hit)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .with(s -> s.accuracy(accuracy))
                .fit();

        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 1)
                                + Grid.logNormal(x[1], 600, 200)
                                + logBinomial(x[0], HITS, ROWS)
                                + Arrays.stream(TIMES)
                                        .map(time -> Grid.logNormal(time, x[1], 100))
                                        .sum(),
                        -1,
                        2.5,
                        480,
                        720)
                .assertMatches(result, accuracy);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void aGivenEpsilonIsWarnedAboutIfItSwallowsTheChoice() {
        assertThat(choices(0, 1).epsilon(20).fit().warnings())
                .anySatisfy(warning -> assertThat(warning.message()).contains("swallows component 1"));
        assertThat(Toy.codes(
                        choices(0, 1).epsilon(0.9).with(s -> s.accuracy(0.3)).fit()))
                .isEmpty();
    }

    /** Zeros, and then evenly spaced quantiles of an exponential law with mean 3. */
    private static double[] rain(int dry, int wet) {
        return IntStream.range(-dry, wet)
                .mapToDouble(i -> i < 0 ? 0 : -3 * Math.log1p(-(i + 0.5) / wet))
                .toArray();
    }

    private static Toy weather(double[] y) {
        return new Toy(
                        y,
                        f -> f.iid((theta, random) ->
                                random.nextGaussian() < theta[0] ? 0 : theta[1] * random.nextExponential()))
                .prior("dryness", "normal(0, 1)")
                .prior("scale", "lognormal(1, 1)");
    }

    @ParameterizedTest
    @CsvSource({"45,35", "60,10", "6,40"})
    void dryDaysLoseNoWetOne(int dry, int wet) {
        double[] y = rain(dry, wet);
        Result result = weather(y).fit();

        // The posterior is that of the true likelihood. The evidence is that of the chosen epsilon, at the wet days
        // only.
        assertThat(result.epsilon()).isPositive();
        rainPosterior(y, dry, 1e-6).assertMatches(result.posterior(), 0.1);
        rainPosterior(y, dry, result.epsilon()).assertMatches(result, 0.1);
    }

    private static Grid rainPosterior(double[] y, int dry, double epsilon) {
        return Grid.of(
                x -> Grid.logNormal(x[0], 0, 1)
                        + Grid.logNormal(x[1], 1, 1)
                        + logBinomial(x[0], dry, y.length)
                        + Arrays.stream(y, dry, y.length)
                                .map(wet -> Math.exp(-Math.max(0, wet - epsilon) / Math.exp(x[1]))
                                        - Math.exp(-(wet + epsilon) / Math.exp(x[1])))
                                .map(chance -> Math.log(chance / (2 * epsilon)))
                                .sum(),
                -2.6,
                2.6,
                0,
                3);
    }

    /** The dry days make the typical site easy, so the first passes leave the wettest ones out. */
    @Test
    @Tag("sweep")
    void wetDaysAreNotPaidForBeforeTheScaleIsKnown() {
        for (long seed = 1; seed <= 3; seed++) {
            long own = seed;
            Result result = weather(rain(45, 35))
                    .epsilon(0.1)
                    .with(s -> s.seed(own).maxSimulations(12_000_000))
                    .fit();

            assertThat(result.status()).isEqualTo(Status.CONVERGED);
        }
    }
}
