package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.run.Likelihood;
import org.epabc.result.Forecast;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** Whole series, against closed forms. A hidden level that lasts for a whole series makes all its rows depend on one another. */
class SeriesFitTest {
    private static final double ACCURACY = 0.2;

    /** Three times the accuracy, in posterior standard deviations. */
    private static final double TOLERANCE = 3 * ACCURACY;

    /** {@code y_t = level + e_t}, with {@code level ~ N(mean, 1)}. */
    private static final Factors.Series LEVEL = (theta, covariates, random, rows) -> {
        double level = theta[0] + random.nextGaussian();
        Arrays.setAll(rows, t -> level + (covariates[t].length > 0 ? covariates[t][0] : 0) + random.nextGaussian());
    };

    private static final double[] Y = {1.2, 2.9, Double.NaN, 0.4, 2.2, 1.6, Double.NaN, Double.NaN, 3.1, 1.4, 0.9, 2.3};

    private static Toy toy(Table data, Factors.Series law) {
        return new Toy(data, f -> f.series(law))
                .prior("mean", "normal(0, 2)")
                .withEmulator(Map.of())
                .with(s -> s.accuracy(ACCURACY));
    }

    private static Toy toy(double[] y) {
        return toy(Table.ofColumn("y", y), LEVEL);
    }

    @Test
    void thePosteriorTheEvidenceAndTheForecastAreThoseOfTheFilter() {
        Result result = toy(Y).with(s -> s.forecast(2)).fit();

        double[] seen = Arrays.stream(Y).filter(Double::isFinite).toArray();
        int n = seen.length;
        double mean = Arrays.stream(seen).sum() / n;
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertPosterior(result, mean, 1 + 1.0 / n);
        double squares = Arrays.stream(seen).map(y -> (y - mean) * (y - mean)).sum();
        double evidence = Grid.logNormal(mean, 0, Math.sqrt(5 + 1.0 / n))
                - squares / 2
                - (n - 1) * Math.log(2 * Math.PI) / 2
                - Math.log(n) / 2;
        assertThat(result.evidence().log()).isCloseTo(evidence, within(0.4));
        assertThat(result.checks().loo().kind()).isEqualTo("one-step-ahead");

        // The level's prior has the variance 5, and both steps share what is left of it.
        double left = 1 / (n + 0.2);
        Forecast forecast = result.forecast();
        assertThat(forecast.values()).extracting(Forecast.Value::step).containsExactly(1, 2);
        for (Forecast.Value value : forecast.values()) {
            assertThat(value.mean()).isCloseTo(n * mean * left, within(0.15));
            assertThat(value.sd()).isCloseTo(Math.sqrt(1 + left), within(0.1));
        }
        double covariance = Arrays.stream(forecast.paths())
                .mapToDouble(path -> (path[0] - forecast.values().get(0).mean())
                        * (path[1] - forecast.values().get(1).mean()))
                .average()
                .orElseThrow();
        assertThat(covariance).isCloseTo(left, within(0.07));
    }

    @Test
    void seriesOfUnequalLengthsHaveTheirOwnCovariatesAndGroups() {
        int[] lengths = {3, 9, 6, 12};
        SplittableRandom random = new SplittableRandom(4);
        double[][] y = Arrays.stream(lengths)
                .mapToObj(length -> random.doubles(length, 0, 3).toArray())
                .toArray(double[][]::new);
        double[] all = Arrays.stream(y).flatMapToDouble(Arrays::stream).toArray();
        Result result = new Study(y, f -> f.series(row -> new double[] {all[row] > 1.5 ? 1 : -1}, LEVEL))
                .prior("mean", Range.REAL, "normal(0, 2)")
                .grouped()
                .learned()
                .with(s -> s.accuracy(ACCURACY))
                .fit();

        double precision = 0;
        double sum = 0;
        for (double[] own : y) {
            precision += 1 / (1 + 1.0 / own.length);
            sum += Arrays.stream(own)
                            .map(value -> value - (value > 1.5 ? 1 : -1))
                            .average()
                            .orElseThrow()
                    / (1 + 1.0 / own.length);
        }
        assertPosterior(result, sum / precision, 1 / precision);
    }

    @Test
    void aSeasonThatTheSimulatorKeepsToItselfIsLearned() {
        double[] season = {2, -1, 0, -3, 1};
        Factors.Series law = (theta, covariates, random, rows) -> {
            LEVEL.draw(theta, covariates, random, rows);
            Arrays.setAll(rows, t -> rows[t] + season[t % season.length]);
        };
        double[] y = IntStream.range(0, 30)
                .mapToDouble(t -> 1 + Math.sin(t * t) + season[t % season.length])
                .toArray();
        Result result =
                toy(Table.ofColumn("y", y), law).with(s -> s.forecast(5)).fit();

        double mean = IntStream.range(0, y.length)
                .mapToDouble(t -> y[t] - season[t % season.length])
                .average()
                .orElseThrow();
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertPosterior(result, mean, 1 + 1.0 / y.length);
        assertThat(result.forecast().values())
                .allSatisfy(value -> assertThat(value.mean()).isCloseTo(mean + season[value.step() - 1], within(0.25)));
    }

    @Test
    void aColumnThatTheParametersDoNotMoveMayFollowAnotherLawInTheData() {
        Factors.Series law = (theta, covariates, random, rows) -> {
            double level = theta[0] + random.nextGaussian();
            Arrays.setAll(rows, at -> at % 2 == 0 ? level + random.nextGaussian() : random.nextInt(2));
        };
        // The simulator's coin is fair, and the data's always falls one way.
        double[][] rows = IntStream.range(0, 40)
                .mapToObj(t -> new double[] {1 + Math.sin(t * t), 1})
                .toArray(double[][]::new);
        Result result = toy(Table.ofRows(List.of("y", "coin"), rows), law).fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertPosterior(
                result, Arrays.stream(rows).mapToDouble(row -> row[0]).average().orElseThrow(), 1 + 1.0 / rows.length);
    }

    @Test
    void aSeriesThatExplodesCountsByItsChanceOfLasting() {
        // Only the chance of lasting depends on the parameter, and makes the posterior a skew normal.
        Factors.Series law = (theta, covariates, random, rows) -> {
            Arrays.setAll(rows, t -> random.nextGaussian());
            rows[rows.length - 1] /= theta[0] + 2 * random.nextGaussian() > 0 ? 1 : 0;
        };
        Result.Marginal mean =
                toy(Table.ofColumn("y", 0.3, -1, 0.5, 0.1), law).fit().parameter("mean");

        double sd = 2 * Math.sqrt(1 - 1 / Math.PI);
        assertThat(mean.mean()).isCloseTo(2 / Math.sqrt(Math.PI), within(ACCURACY * sd));
        assertThat(mean.sd()).isCloseTo(sd, within(ACCURACY * sd));
    }

    @Test
    void aForecastKeepsTheKindsOfItsColumnsAndTheirTotal() {
        // Of 60 things, each that is left is taken with a chance of about 0.1.
        Factors.Series law = (theta, covariates, random, rows) -> {
            double left = 60;
            for (int t = 0; t < covariates.length; t++) {
                left -= random.doubles((long) left)
                        .filter(u -> u < 0.1 * Math.exp(0.1 * theta[0]))
                        .count();
                rows[2 * t] = left;
                rows[2 * t + 1] = 60 - left;
            }
        };
        Table data = Table.ofRows(List.of("left", "taken"), new double[][] {{55, 5}, {48, 12}, {43, 17}, {40, 20}});
        Forecast forecast =
                toy(data, law).with(s -> s.accuracy(0.3).forecast(1)).fit().forecast();

        assertThat(forecast.values()).extracting(Forecast.Value::column).containsExactly("left", "taken");
        assertThat(Arrays.asList(forecast.paths()))
                .allMatch(path -> path[0] == Math.rint(path[0]) && path[0] + path[1] == 60);
        assertThat(forecast.values().get(0).mean()).isCloseTo(36, within(0.6));
    }

    @Test
    void aMemoryThatIsTooShortIsNamed() {
        Result result = toy(new SplittableRandom(1).doubles(40, 0, 3).toArray())
                .withEmulator(Map.of("cells", 0, "units", 8, "parts", 1))
                .with(s -> s.accuracy(0.3).maxSimulations(400_000))
                .fit();

        assertThat(result.status()).isNotEqualTo(Status.CONVERGED);
        assertThat(result.warnings()).anyMatch(warning -> warning.message().contains("memory is too short"));
    }

    @Test
    void theRowWhereASeriesDepartsIsNamed() {
        double[] y = Y.clone();
        y[9] = 14;
        Result result = toy(y).with(s -> s.accuracy(0.3)).fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("extrapolated"))
                .singleElement()
                .asString()
                .contains("row 10");
    }

    @Test
    void oneSeedGivesTheSameBitsOnAnyThreads() {
        Toy.assertSameBits(
                toy(Y).with(s -> s.accuracy(0.6).forecast(1)).threads(1).fit(),
                toy(Y).with(s -> s.accuracy(0.6).forecast(1)).threads(3).fit());
    }

    @Test
    void aTrainedLikelihoodServesShorterSeriesAndNoLongerOnes() {
        double[] y = Arrays.stream(Y).filter(Double::isFinite).toArray();
        TrainedLikelihood trained = toy(y).train(y.length).likelihood().orElseThrow();

        Result shorter = toy(Arrays.copyOf(y, 4)).reusing(trained).fit();
        assertThat(shorter.simulations()).isZero();
        assertPosterior(shorter, Arrays.stream(y, 0, 4).sum() / 4, 1.25);
        assertThat(Toy.codes(
                        toy(Arrays.copyOf(y, y.length + 1)).reusing(trained).fit()))
                .contains("outside-training");
        assertThat(Toy.codes(toy(Arrays.copyOf(Y, 4)).reusing(trained).fit())).contains("outside-training");
    }

    @Test
    void aSimulatorThatIsNoLawIsRefused() {
        Table data = Table.ofColumn("y", Y);
        assertThatThrownBy(() -> toy(data, (theta, covariates, random, rows) -> Arrays.setAll(rows, t -> theta[0] * t))
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no randomness");
        assertThatThrownBy(() -> toy(data, new Factors.Series() {
                            @Override
                            public void draw(
                                    double[] theta, double[][] covariates, RandomGenerator random, double[] rows) {
                                LEVEL.draw(theta, covariates, random, rows);
                            }

                            @Override
                            public void simulate(
                                    double[][] thetas,
                                    double[][] covariates,
                                    RandomGenerator random,
                                    double[][] series) {
                                long seed = random.nextLong();
                                IntStream.range(0, thetas.length)
                                        .forEach(m ->
                                                draw(thetas[m], covariates, new SplittableRandom(seed), series[m]));
                            }
                        })
                        .fit())
                .isInstanceOf(SimulatorException.class)
                .hasMessageContaining("all series of one call the same noise");
    }

    @Test
    void whatCannotBeDoneWithASeriesIsRefused() {
        assertThatThrownBy(
                        () -> toy(Y).with(s -> s.likelihood(Likelihood.COUNTED)).fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("draws whole series");
        assertThatThrownBy(() -> toy(Y).epsilon(0.1).fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Leave out epsilon");
        assertThatThrownBy(() -> Toy.location(new double[] {1, 2})
                        .with(s -> s.forecast(1))
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("forecast:");
        assertThatThrownBy(() -> new Toy(Y, f -> f.series(row -> new double[] {row}, LEVEL))
                        .prior("mean", "normal(0, 2)")
                        .learned()
                        .with(s -> s.forecast(1))
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("need their covariates");
        assertThatThrownBy(() -> new Study(new double[][] {{1, 2}, {3, 4}}, f -> f.series(LEVEL))
                        .prior("mean", Range.REAL, Map.of("by", "label", "each", "normal(0, 1)"))
                        .learned()
                        .fit())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("changes within a series");
    }

    /** The data tell the parameter as one normal value with this variance would. */
    private static void assertPosterior(Result result, double value, double variance) {
        double sd = Math.sqrt(1 / (0.25 + 1 / variance));
        assertThat(result.parameter("mean").mean()).isCloseTo(value / variance * sd * sd, within(TOLERANCE * sd));
        assertThat(Math.log(result.parameter("mean").sd() / sd)).isCloseTo(0, within(TOLERANCE / 2));
    }
}
