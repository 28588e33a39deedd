package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Range;
import org.epabc.api.Warning;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hierarchies whose posterior follows from a grid over the shared parameters. */
class GroupedFitTest {
    private static final Map<String, String> POPULATION = Map.of("mean", "normal(0, 5)", "sd", "halfcauchy(2)");

    @ParameterizedTest(name = "{0} groups of {1} rows, with an sd of {2}")
    @CsvSource({"8, 1, 0.5", "2, 3, 1", "12, 100, 1", "12, 100, 0", "200, 1, 0", "100, 1, 2"})
    void normalGroupsMatchTheClosedForm(int groups, int rows, double sd) {
        double[][] y = normalData(groups, rows, sd);
        double[] means = Arrays.stream(y)
                .mapToDouble(row -> Arrays.stream(row).average().orElseThrow())
                .toArray();
        double within = IntStream.range(0, groups)
                .mapToDouble(g -> Arrays.stream(y[g])
                                .map(x -> StandardNormal.logDensity(x - means[g]))
                                .sum()
                        + Math.log(2 * Math.PI / rows) / 2)
                .sum();
        Reference exact = new Reference(
                (mean, spread) -> {
                    double variance = spread * spread + 1.0 / rows;
                    double shrunk = spread * spread / variance;
                    double own = mean + shrunk * (means[0] - mean);
                    double log = Arrays.stream(means)
                            .map(x -> StandardNormal.logDensity((x - mean) / Math.sqrt(variance)))
                            .sum();
                    return new double[] {within + log - groups * Math.log(variance) / 2, own, own * own + shrunk / rows
                    };
                },
                normal(y).fit());
        exact.assertMatched();
    }

    @ParameterizedTest(name = "{0} groups of {1} rows")
    @CsvSource({"60, 3", "6, 40"})
    void yesOrNoGroupsMatchQuadrature(int groups, int rows) {
        double[][] y = binaryData(groups, rows);
        int[] yes =
                Arrays.stream(y).mapToInt(row -> (int) Arrays.stream(row).sum()).toArray();
        new Reference(
                        (mean, spread) -> {
                            double[][] moments = new double[rows + 1][3];
                            for (int count : Arrays.stream(yes).distinct().toArray()) {
                                for (double z = -6; z < 6; z += 0.05) {
                                    double own = mean + spread * z;
                                    double weight = 0.05
                                            * Math.exp(StandardNormal.logDensity(z)
                                                    + count * logLogistic(own)
                                                    + (rows - count) * logLogistic(-own));
                                    moments[count] =
                                            Vectors.add(moments[count], weight, new double[] {1, own, own * own});
                                }
                            }
                            double[] first = moments[yes[0]];
                            return new double[] {
                                Arrays.stream(yes)
                                        .mapToDouble(count -> Math.log(moments[count][0]))
                                        .sum(),
                                first[1] / first[0],
                                first[2] / first[0]
                            };
                        },
                        binary(y).fit())
                .assertMatched();
    }

    /** With a known population sd, the group means and the squares within groups settle the shared sd. */
    @Test
    void aSharedScaleIsFoundFromAVeryWidePrior() {
        double[][] y = Arrays.stream(normalData(15, 6, 2))
                .map(row -> Vectors.scale(row, 100))
                .toArray(double[][]::new);
        Result result = new Study(
                        y,
                        f -> f.density((theta, x) ->
                                StandardNormal.logDensity((x[0] - theta[0]) / theta[1]) - Math.log(theta[1])))
                .grouped()
                .prior("effect", Range.REAL, Map.of("mean", "normal(0, 100000)", "sd", "fixed(200)"))
                .prior("noise", Range.POSITIVE, "lognormal(0, 5)")
                .fit();
        double[] means = Arrays.stream(y)
                .mapToDouble(row -> Arrays.stream(row).average().orElseThrow())
                .toArray();
        double grand = Arrays.stream(means).average().orElseThrow();
        double between =
                Arrays.stream(means).map(x -> (x - grand) * (x - grand)).sum();
        double inside = IntStream.range(0, 15)
                .mapToDouble(g ->
                        Arrays.stream(y[g]).map(x -> Math.pow(x - means[g], 2)).sum())
                .sum();
        double[] noise = IntStream.range(0, 400)
                .mapToDouble(k -> Math.exp(3.5 + k / 200.0))
                .toArray();
        double[] weights = Weights.of(Arrays.stream(noise)
                        .map(s -> {
                            double variance = 200 * 200 + s * s / 6;
                            return StandardNormal.logDensity(Math.log(s) / 5)
                                    - 75 * Math.log(s)
                                    - inside / (2 * s * s)
                                    - 7 * Math.log(variance)
                                    - between / (2 * variance);
                        })
                        .toArray())
                .normalised();
        double mean = Vectors.dot(weights, noise);
        double square =
                Vectors.dot(weights, Arrays.stream(noise).map(s -> s * s).toArray());
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertClose(result.parameter("noise"), mean, square);
        assertClose(result.parameter("effect.mean"), grand, grand * grand + (200 * 200 + square / 6) / 15);
    }

    /** With one row a group the data tell only the sum of the two variances, so the posterior follows an arc. */
    @Test
    void aSharedScaleTradesOffAgainstThePopulations() {
        double[][] y = normalData(30, 1, 1);
        Result result = new Study(
                        y,
                        f -> f.density((theta, x) ->
                                StandardNormal.logDensity((x[0] - theta[0]) / theta[1]) - Math.log(theta[1])))
                .grouped()
                .prior("effect", Range.REAL, Map.of("mean", "fixed(1)", "sd", "lognormal(0, 0.5)"))
                .prior("noise", Range.POSITIVE, "lognormal(0, 0.5)")
                .constraint("noise < effect.sd")
                .fit();
        double squares =
                Arrays.stream(y).mapToDouble(row -> Math.pow(row[0] - 1, 2)).sum();
        double[] sums = new double[5];
        for (double a = -3; a < 3; a += 0.01) {
            for (double b = a - 0.005; b > -3; b -= 0.01) {
                double variance = Math.exp(2 * a) + Math.exp(2 * b);
                double weight = Math.exp(-2 * (a * a + b * b) - 15 * Math.log(variance) - squares / (2 * variance));
                sums = Vectors.add(
                        sums, weight, new double[] {1, Math.exp(a), Math.exp(2 * a), Math.exp(b), Math.exp(2 * b)});
            }
        }
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertClose(result.parameter("effect.sd"), sums[1] / sums[0], sums[2] / sums[0]);
        assertClose(result.parameter("noise"), sums[3] / sums[0], sums[4] / sums[0]);
    }

    /** The ripples are far finer than the gaps between EP's points, and a chain seldom leaves its crest. */
    @Test
    void aDensityTooRoughToIntegrateIsWarnedOf() {
        Result result = study(
                        normalData(10, 1, 1),
                        (theta, x) -> StandardNormal.logDensity(x[0] - theta[0]) + 40 * Math.cos(1e6 * theta[0]))
                .with(s -> s.accuracy(0.3))
                .fit();

        assertThat(result.warnings()).extracting(Warning::code).contains("refinement-unreliable");
        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
    }

    /** The density moves with every call, so EP has no fixed point. */
    @Test
    void anEpThatNeverSettlesIsNotCalledConverged() {
        AtomicLong calls = new AtomicLong();

        Result result = new Study(
                        normalData(4, 1, 1),
                        f -> f.density((theta, x) ->
                                StandardNormal.logDensity(x[0] + (double) calls.incrementAndGet() / 100 - theta[0])))
                .grouped()
                .prior("effect", Range.REAL, Map.of("mean", "normal(0, 100)", "sd", "fixed(1)"))
                .threads(1)
                .with(s -> s.accuracy(0.3))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("unsettled"))
                .singleElement()
                .asString()
                .contains("EP did not settle", "may miss a part of the posterior");
    }

    @Test
    void aLimitOnPassesThatEndsEpIsNamed() {
        Result result = normal(normalData(8, 2, 1))
                .with(s -> s.maxPasses(1).accuracy(0.3))
                .fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("budget-spent"))
                .singleElement()
                .asString()
                .contains("before EP had settled", "max-passes");
    }

    @Test
    void aFitThatRunsOutOfTimeSaysSo() {
        Result result = normal(normalData(8, 2, 1))
                .with(s -> s.maxTime(Duration.ofNanos(1)))
                .fit();
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.groups()).hasSize(8);
    }

    @Test
    void theBitsDoNotDependOnTheThreads() {
        double[][] y = binaryData(40, 3);
        y[0] = binaryData(1, 30)[0];
        Result one = binary(y).threads(1).fit();
        Result three = binary(y).threads(3).fit();
        assertThat(three.parameters()).isEqualTo(one.parameters());
        assertThat(three.groupDraws()).isDeepEqualTo(one.groupDraws());
        assertThat(three.evidence()).isEqualTo(one.evidence());
    }

    private static Study normal(double[][] y) {
        return study(y, (theta, x) -> StandardNormal.logDensity(x[0] - theta[0]));
    }

    private static Study binary(double[][] y) {
        return study(y, (theta, x) -> logLogistic(x[0] == 1 ? theta[0] : -theta[0]));
    }

    private static Study study(double[][] y, Factors.LogDensity density) {
        return new Study(y, f -> f.density(density)).grouped().prior("effect", Range.REAL, POPULATION);
    }

    private static double[][] normalData(int groups, int rows, double sd) {
        RandomGenerator random = Streams.open(1);
        double[][] y = new double[groups][rows];
        for (double[] group : y) {
            double effect = 1 + sd * random.nextGaussian();
            Arrays.setAll(group, row -> effect + random.nextGaussian());
        }
        return y;
    }

    private static double[][] binaryData(int groups, int rows) {
        return Arrays.stream(normalData(groups, rows, 1))
                .map(group -> Arrays.stream(group).map(x -> x > 0.5 ? 1 : 0).toArray())
                .toArray(double[][]::new);
    }

    private static double logLogistic(double x) {
        return -Vectors.logSum(0, -x);
    }

    /** The default accuracy is 0.1 sd, and twice that is allowed. */
    private static void assertClose(Result.Marginal found, double mean, double square) {
        double sd = Math.sqrt(square - mean * mean);
        assertThat(found.mean()).as(found.name()).isCloseTo(mean, within(0.2 * sd));
        assertThat(found.sd() / sd).as(found.name()).isCloseTo(1, within(0.15));
    }

    /** Gives the log likelihood, and the first group's mean and mean square, at a population's mean and sd. */
    private interface Exact {
        double[] at(double mean, double sd);
    }

    /** A grid over the mean and the log sd, which reaches far beyond the fitted posterior. */
    private record Reference(Exact exact, Result result) {
        private static final int STEPS = 100;

        void assertMatched() {
            assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
            Result.Posterior refined = Objects.requireNonNull(result.refined());
            double[] step = Vectors.scale(Vectors.sds(refined.covariance()), 16.0 / STEPS);
            List<double[]> values = new ArrayList<>();
            double[] logs = new double[STEPS * STEPS];
            for (int m = 0; m < logs.length; m++) {
                int row = m / STEPS;
                double mean = refined.mean()[0] + (row - STEPS / 2.0) * step[0];
                double logSd = refined.mean()[1] + (m % STEPS - STEPS / 2.0) * step[1];
                double sd = Math.exp(logSd);
                double[] found = exact.at(mean, sd);
                logs[m] = found[0]
                        + StandardNormal.logDensity(mean / 5)
                        - Math.log(5)
                        + logSd
                        - Math.log(Math.PI * (1 + sd * sd / 4));
                values.add(new double[] {mean, mean * mean, logSd, logSd * logSd, found[1], found[2]});
            }
            Weights weights = Weights.of(logs);
            double[] shares = weights.normalised();
            double[] moments = IntStream.range(0, logs.length)
                    .filter(m -> shares[m] > 0)
                    .mapToObj(m -> Vectors.scale(values.get(m), shares[m]))
                    .reduce(new double[6], (a, b) -> Vectors.add(a, 1, b));
            assertClose(result.parameter("effect.mean"), moments[0], moments[1]);
            assertClose(
                    new Result.Marginal(
                            "log sd", "identity", refined.mean()[1], Math.sqrt(refined.covariance()[1][1]), Map.of()),
                    moments[2],
                    moments[3]);
            assertClose(result.parameter("effect[g0]"), moments[4], moments[5]);
            assertThat(result.evidence().log())
                    .isCloseTo(weights.logMean() + Math.log(logs.length * step[0] * step[1]), within(0.3));
        }
    }
}
