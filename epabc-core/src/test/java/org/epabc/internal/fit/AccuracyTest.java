package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.api.Factor;
import org.epabc.api.SummaryStatistic;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole fits against quadrature of the exact ABC posterior. */
class AccuracyTest {
    private static final double[] Y = Toy.sample(40, 5, 2);
    private static final double EPSILON = 0.4;
    private static final Grid REFERENCE = Grid.of(
            x -> Grid.logNormal(x[0], 0, 10)
                    + Grid.logNormal(x[1], 0, 2)
                    + Grid.logAbc(Y, x[0], Math.exp(x[1]), EPSILON),
            2.5,
            7.5,
            0,
            1.6);

    private static Toy toy() {
        return Toy.normal(Y, "normal(0, 10)", "lognormal(0, 2)").epsilon(EPSILON);
    }

    @ParameterizedTest
    @CsvSource({
        "sequential,true",
        "parallel,true",
        "block-parallel,true",
        "sequential,false",
        "parallel,false",
        "block-parallel,false"
    })
    void eachUpdaterWorksUnderEachScheduler(String scheduler, boolean recycle) {
        double accuracy = recycle ? 0.05 : 0.12;
        Result result = toy().scheduledBy(Toy.scheduler(scheduler, 10))
                .updater(recycle ? new Recycling() : new Rejection(0))
                .with(s -> s.accuracy(accuracy))
                .fit();

        REFERENCE.assertMatches(result, accuracy);
        assertThat(result.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Tag("sweep")
    void theReportedErrorIsTheSpreadOverSeeds(boolean recycle) {
        assertHonest(
                40,
                () -> Toy.location(Toy.sample(8, 1, 1))
                        .epsilon(0.3)
                        .updater(recycle ? new Recycling() : new Rejection(0))
                        .with(s -> s.accuracy(0.2)));
    }

    /** One pass's noise alone would understate the error here by a factor of 2 to 5. */
    @Test
    @Tag("sweep")
    void theReportedErrorAllowsForFeedbackAlongARidge() {
        assertHonest(32, () -> Toy.ridge(Toy.sample(30, 1, 1)).epsilon(0.2).with(s -> s.accuracy(0.15)));
    }

    /** The g-and-k law at a wide epsilon, with two seeds whose first precise stage is too noisy to settle. */
    @ParameterizedTest
    @ValueSource(longs = {6, 10})
    void aLooseAccuracyOnARidgeStillSettles(long seed) {
        double[] truth = {3, 1, 2, 0.5};
        RandomGenerator source = Streams.open(seed);
        double[] y = IntStream.range(0, 200)
                .mapToDouble(i -> gAndK(truth, source.nextGaussian()))
                .toArray();
        Result result = new Toy(y, f -> f.iid((theta, random) -> gAndK(theta, random.nextGaussian())))
                .prior("a", "normal(2, 2)")
                .prior("b", "lognormal(0, 1)")
                .prior("g", "normal(1, 1)")
                .prior("k", "uniform(0, 2)")
                .epsilon(1)
                .with(s -> s.accuracy(0.5).maxSimulations(10_000_000).seed(seed))
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
    }

    private static double gAndK(double[] theta, double z) {
        double tanh = 1 - 2 / (1 + Math.exp(theta[2] * z));
        return theta[0] + theta[1] * (1 + 0.8 * tanh) * Math.pow(1 + z * z, theta[3]) * z;
    }

    private static void assertHonest(int seeds, Supplier<Toy> toy) {
        List<Result.Posterior> answers = IntStream.range(0, seeds)
                .mapToObj(seed -> toy.get().with(s -> s.seed(seed)).fit().posterior())
                .toList();

        double spread = StatUtils.variance(
                answers.stream().mapToDouble(answer -> answer.mean()[0]).toArray());
        double reported = StatUtils.mean(answers.stream()
                .mapToDouble(answer -> Math.pow(answer.monteCarloError()[0], 2))
                .toArray());
        // The log of a sample's sd has a standard error of 1 / sqrt(2 (n - 1)). The jackknife takes quasi-random
        // points for independent, so it may overstate the error by a quarter.
        double tolerance = 3.5 / Math.sqrt(2.0 * (seeds - 1));
        assertThat(Math.log(spread / reported) / 2).isBetween(-Math.log(1.25) - tolerance, tolerance);
    }

    @Test
    void aPriorOutsideTheFamilyIsSiteZero() {
        Result result = new Toy(Y, f -> f.iid((theta, random) -> theta[0] + 2 * random.nextGaussian()))
                .prior("mean", "student(4, 4, 0.3)")
                .epsilon(EPSILON)
                .with(s -> s.accuracy(0.05))
                .fit();

        Grid.of(
                        x -> Math.log(3.0 / 8 / 0.3)
                                - 2.5 * Math.log1p(Math.pow((x[0] - 4) / 0.3, 2) / 4)
                                + Grid.logAbc(Y, x[0], 2, EPSILON),
                        2,
                        8)
                .assertMatches(result, 0.05);
    }

    @Test
    void knownDensitiesMixWithSimulatedFactors() {
        Result result = new Toy(Y, f -> {
                    List<Factor> simulated = f.iid((theta, random) -> theta[0] + 2 * random.nextGaussian());
                    List<Factor> known = f.density((theta, y) -> Grid.logNormal(y[0], theta[0], 2));
                    return Stream.concat(simulated.subList(0, 20).stream(), known.subList(20, 40).stream())
                            .toList();
                })
                .prior("mean", "normal(0, 10)")
                .epsilon(EPSILON)
                .with(s -> s.accuracy(0.05))
                .fit();

        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 10)
                                + Grid.logAbc(Arrays.copyOf(Y, 20), x[0], 2, EPSILON)
                                + Arrays.stream(Y, 20, 40)
                                        .map(y -> Grid.logNormal(y, x[0], 2))
                                        .sum(),
                        2,
                        8)
                .assertMatches(result, 0.05);
    }

    @Test
    void knownDensitiesAloneNeedNoSimulation() {
        Result result = new Toy(Y, f -> f.density((theta, y) -> Grid.logNormal(y[0], theta[0], 0.2)))
                .prior("mean", "normal(0, 1e5)")
                .fit();

        assertThat(result.simulations()).isZero();
        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 1e5)
                                + Arrays.stream(Y)
                                        .map(y -> Grid.logNormal(y, x[0], 0.2))
                                        .sum(),
                        4.7,
                        5.3)
                .assertMatches(result, 0.01);
    }

    @Test
    void sitesWhosePullsCancelAreNotTakenForConverged() {
        Result result = new Toy(Y, f -> f.density((theta, y) -> Grid.logNormal(y[0], theta[0], 1e-4)))
                .prior("mean", "normal(0, 100)")
                .fit();

        assertThat(result.status()).isNotEqualTo(Status.CONVERGED);
    }

    @Test
    void aVeryWidePriorIsNoObstacle() {
        double[] far = Toy.sample(40, 3e5, 2);
        Result result = Toy.normal(far, "normal(0, 1e6)", "lognormal(0, 3)")
                .epsilon(EPSILON)
                .fit();

        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 1e6)
                                + Grid.logNormal(x[1], 0, 3)
                                + Grid.logAbc(far, x[0], Math.exp(x[1]), EPSILON),
                        3e5 - 2.5,
                        3e5 + 2.5,
                        0,
                        1.6)
                .assertMatches(result, 0.1);
    }

    @Test
    void aTinyParameterBesideAHugeOne() {
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) ->
                                (theta[0] - 1e9) + Math.exp(theta[1] * 1e13) * random.nextGaussian()))
                .prior("huge", "normal(1e9, 10)")
                .prior("tiny", "normal(0, 2e-13)")
                .epsilon(EPSILON)
                .with(s -> s.accuracy(0.05))
                .fit();

        new Grid(
                        new double[] {
                            1e9 + REFERENCE.mean()[0], 1e-13 * REFERENCE.mean()[1]
                        },
                        new double[] {REFERENCE.sd()[0], 1e-13 * REFERENCE.sd()[1]},
                        REFERENCE.logEvidence())
                .assertMatches(result, 0.05);
    }

    @Test
    void shiftingAndRescalingEverythingShiftsAndRescalesTheAnswer() {
        Result plain = toy().fit();
        RandomGenerator random = Streams.open(5);
        for (int trial = 0; trial < 6; trial++) {
            double scale = Math.exp(10 * random.nextGaussian());
            double shift = 1000 * scale * random.nextGaussian();
            Result moved = Toy.normal(
                            Arrays.stream(Y).map(y -> shift + scale * y).toArray(),
                            "normal(" + shift + ", " + 10 * scale + ")",
                            "lognormal(" + Math.log(scale) + ", 2)")
                    .epsilon(scale * EPSILON)
                    .fit();

            // The same seed takes the same path, so the answers agree far within their Monte Carlo error.
            assertThat((moved.parameter("mean").mean() - shift) / scale)
                    .isCloseTo(plain.parameter("mean").mean(), within(1e-4));
            assertThat(moved.parameter("mean").sd() / scale)
                    .isCloseTo(plain.parameter("mean").sd(), within(1e-4));
            assertThat(moved.parameter("sd").mean() / scale)
                    .isCloseTo(plain.parameter("sd").mean(), within(1e-4));
            assertThat(moved.evidence().log() + Y.length * Math.log(scale))
                    .isCloseTo(plain.evidence().log(), within(1e-3));
        }
    }

    @Test
    void scalingSummariesIsAccountedForInTheEvidence() {
        Result scaled = toy().epsilon(EPSILON / Spread.of(Y))
                .with(s -> s.scaleSummaries(true).accuracy(0.05))
                .fit();

        REFERENCE.assertMatches(scaled, 0.05);
        assertThat(scaled.diagnostics().summaryScales()[0]).isCloseTo(2, withinPercentage(5));
    }

    @Test
    void aConstantSummaryComponentDoesNotBreakScaling() {
        SummaryStatistic padded = new SummaryStatistic() {
            @Override
            public int dimension() {
                return 2;
            }

            @Override
            public void summarise(double[] chunks, int count, double[] summaries) {
                for (int k = 0; k < count; k++) {
                    summaries[2 * k] = 7;
                    summaries[2 * k + 1] = chunks[k];
                }
            }
        };
        Result result = new Toy(
                        Y,
                        f -> f.summary(layout -> padded)
                                .iid((theta, random) -> theta[0] + theta[1] * random.nextGaussian()))
                .prior("mean", "normal(0, 10)")
                .prior("sd", "lognormal(0, 2)")
                .epsilon(EPSILON / Spread.of(Y))
                .with(s -> s.scaleSummaries(true))
                .fit();

        REFERENCE.assertMatches(result.posterior(), 0.1);
    }

    /** White, Kypraios and Preston multiply the sites' own ABC posteriors, which for a normal mean is exact. */
    @Test
    void piecewiseAbcIsOneUndampedParallelPass() {
        double[] y = Toy.sample(10, 1, 1);
        Result result = Toy.location(y)
                .epsilon(0.2)
                .scheduledBy(Toy.scheduler("parallel", 0))
                .with(s -> s.damping(1.0).maxPasses(1).accuracy(0.02))
                .fit();

        double precision = 1 / 9.0;
        double linear = 0;
        for (double value : y) {
            Grid piece =
                    Grid.of(x -> Grid.logNormal(x[0], 0, 3) + Grid.logAbc(new double[] {value}, x[0], 1, 0.2), -7, 9);
            precision += Math.pow(piece.sd()[0], -2) - 1 / 9.0;
            linear += piece.mean()[0] * Math.pow(piece.sd()[0], -2);
        }
        assertThat(result.passes()).isEqualTo(1);
        new Grid(new double[] {linear / precision}, new double[] {1 / Math.sqrt(precision)}, 0)
                .assertMatches(result.posterior(), 0.03);
    }

    @Test
    void fewAcceptancesDoNotWidenThePosterior() {
        Result result =
                toy().updater(new Rejection(30)).with(s -> s.accuracy(0.12)).fit();

        REFERENCE.assertMatches(result, 0.12);
        assertThat(result.diagnostics().sites()).allMatch(site -> site.accepted() > 150);
    }

    @Test
    void manyNoisyPassesNeitherNarrowThePosteriorNorClaimTheAccuracy() {
        double[] y = Toy.sample(100, 5, 2);
        Result result = Toy.normal(y, "normal(0, 10)", "lognormal(0, 2)")
                .epsilon(EPSILON)
                .updater(new Rejection(300))
                .with(s -> s.maxPasses(50).accuracy(0.05))
                .fit();

        Grid reference = Grid.of(
                x -> Grid.logNormal(x[0], 0, 10)
                        + Grid.logNormal(x[1], 0, 2)
                        + Grid.logAbc(y, x[0], Math.exp(x[1]), EPSILON),
                3.5,
                6.5,
                0.2,
                1.2);
        assertThat(result.passes()).isEqualTo(50);
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        // One pass has an error of sqrt(100 / 300), so the mean of fifty can do no better than 0.08.
        double error = result.posterior().monteCarloError()[0] / reference.sd()[0];
        assertThat(error).isBetween(0.06, 0.25);
        reference.assertMatches(result.posterior(), 0.12);
    }
}
