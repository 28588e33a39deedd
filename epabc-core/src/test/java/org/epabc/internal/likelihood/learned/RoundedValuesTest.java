package org.epabc.internal.likelihood.learned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Factors;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;

/** Rounding, heaping and censoring are learned as the probabilities that they are, so the evidence agrees too. */
class RoundedValuesTest {
    private static final double ACCURACY = 0.2;
    private static final int ROWS = 40;

    /** A count is given to the nearest 5 with a chance that has the probit {@code theta[1]}, and otherwise to the nearest 1. */
    @Test
    void valuesHeapAtMultiplesOfFive() {
        Factors.Draw law = (theta, random) -> {
            double step = random.nextGaussian() < theta[1] ? 5 : 1;
            return step * Math.rint((theta[0] + 6 * random.nextGaussian()) / step);
        };
        double[] y = draw(law, 22, 0.2);

        Result result =
                fit(new Toy(y, f -> f.iid(law)).prior("mean", "normal(20, 5)").prior("heaping", "normal(0, 1)"));

        Grid.of(
                        x -> logNormal(x[0], 20, 5)
                                + logNormal(x[1], 0, 1)
                                + Arrays.stream(y)
                                        .map(v -> Math.log(StandardNormal.cdf(-x[1]) * cell(v - x[0], 1)
                                                + (v % 5 == 0 ? StandardNormal.cdf(x[1]) * cell(v - x[0], 5) : 0)))
                                        .sum(),
                        14,
                        30,
                        -2,
                        2.5)
                .assertMatches(result, ACCURACY);
    }

    /** Exponential times with a log mean that is linear in a dose, rounded up to whole days and censored at 60. */
    @Test
    void timesInWholeDaysAreCensored() {
        RandomGenerator source = Streams.open(2);
        Factors.ConditionalDraw law = (theta, dose, random) ->
                Math.min(60, Math.ceil(Math.exp(theta[0] + theta[1] * dose[0]) * random.nextExponential()));
        double[][] doses = Stream.generate(() -> new double[] {source.nextDouble(-1, 1)})
                .limit(ROWS)
                .toArray(double[][]::new);
        double[] y = Arrays.stream(doses)
                .mapToDouble(dose -> law.draw(new double[] {3.7, 0.6}, dose, source))
                .toArray();

        Result result = fit(new Toy(y, f -> f.conditional(row -> doses[row], law))
                .prior("level", "normal(3.5, 1)")
                .prior("effect", "normal(0, 1)"));

        assertThat(Arrays.stream(y).filter(day -> day == 60).count()).isGreaterThan(5);
        Grid.of(
                        x -> logNormal(x[0], 3.5, 1)
                                + logNormal(x[1], 0, 1)
                                + IntStream.range(0, ROWS)
                                        .mapToDouble(i -> {
                                            double rate = Math.exp(-x[0] - x[1] * doses[i][0]);
                                            return -rate * (y[i] - 1) + (y[i] < 60 ? Math.log(-Math.expm1(-rate)) : 0);
                                        })
                                        .sum(),
                        2,
                        5.5,
                        -2,
                        3)
                .assertMatches(result, ACCURACY);
    }

    /** A third of the values are rounded to whole numbers, and the others are not rounded at all. */
    @Test
    void valuesHeapAmongContinuousOnes() {
        Factors.Draw law = (theta, random) -> {
            double y = theta[0] + 6 * random.nextGaussian();
            return random.nextInt(3) == 0 ? Math.rint(y) : y;
        };
        double[] y = draw(law, 22);

        Result result = fit(new Toy(y, f -> f.iid(law)).prior("mean", "normal(20, 5)"));

        Grid.of(
                        x -> logNormal(x[0], 20, 5)
                                + Arrays.stream(y)
                                        .map(v -> v == Math.rint(v)
                                                ? Math.log(cell(v - x[0], 1) / 3)
                                                : Math.log(2.0 / 3) + logNormal(v, x[0], 6))
                                        .sum(),
                        14,
                        30)
                .assertMatches(result, ACCURACY);
    }

    /** The chance that a centred normal of sd 6 falls within half a step of a value. */
    private static double cell(double value, double step) {
        return StandardNormal.cdf((step / 2 - Math.abs(value)) / 6)
                - StandardNormal.cdf((-step / 2 - Math.abs(value)) / 6);
    }

    private static double[] draw(Factors.Draw law, double... theta) {
        RandomGenerator random = Streams.open(1);
        return DoubleStream.generate(() -> law.draw(theta, random)).limit(ROWS).toArray();
    }

    private static Result fit(Toy toy) {
        return toy.learned().with(s -> s.accuracy(ACCURACY)).fit();
    }
}
