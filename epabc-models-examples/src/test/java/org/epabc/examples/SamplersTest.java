package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.examples.Examples.assertFits;
import static org.epabc.examples.Examples.assertMean;
import static org.epabc.examples.Examples.draw;
import static org.epabc.examples.Examples.factors;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.IntegerDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.epabc.api.Factor;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each factor's simulator against a closed form or Commons Math's probabilities. */
class SamplersTest {
    private static final int DRAWS = 100_000;

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 3.1, 19.99, 20, 250, 1e5})
    void poisson(double rate) {
        assertCounts(draw(first("poisson", "y;1"), DRAWS, rate), new PoissonDistribution(rate));
    }

    @ParameterizedTest
    @CsvSource({"1,0.5", "12,0.2", "12,0.97", "39,0.5", "40,0.5", "300,0.9", "100000,0.0001", "100000,0.3"})
    void binomial(int trials, double survival) {
        double[] counts = draw(first("inar1", "y;" + trials + ";0"), DRAWS, survival, 1e-300);
        assertCounts(counts, new BinomialDistribution(trials, survival));
    }

    @Test
    void aTableAndASearchGiveTheSameCounts() {
        Counts law = Counts.binomial(9, 0.7);
        double[] together = new double[5000];
        law.addTo(new SplittableRandom(1), together.length, together, 0);
        RandomGenerator random = new SplittableRandom(1);

        assertThat(DoubleStream.generate(() -> law.draw(random)).limit(5000).toArray())
                .isEqualTo(together);
    }

    @ParameterizedTest
    @CsvSource({"0,0.5,1e9", "0,0.5,1e15", "3e9,0.4,2", "1e14,0.999,5", "7,0.3,2.5"})
    void countsKeepTheirMomentsAtAnySize(double previous, double survival, double rate) {
        double[] counts = draw(first("inar1", "y;" + previous + ";0"), DRAWS, survival, rate);
        double mean = previous * survival + rate;

        assertMean(Arrays.stream(counts).map(y -> y - mean), 0);
        assertMean(
                Arrays.stream(counts).map(y -> (y - mean) * (y - mean)), previous * survival * (1 - survival) + rate);
    }

    /** The characteristic function is that of Nolan, Univariate Stable Distributions, definition 1.3. */
    @ParameterizedTest
    @CsvSource({"2,0.5", "1.7,-0.4", "1.2,1", "1.000000001,0.8", "1,0.8", "0.999,-1", "0.5,1", "0.1,0.3"})
    void stable(double alpha, double beta) {
        double[] y = draw(first("stable", "y;1"), DRAWS, alpha, beta, 2, -1);
        for (double u : new double[] {0.2, 0.9}) {
            double power = Math.pow(2 * u, alpha);
            double skew = alpha == 1
                    ? 2 / Math.PI * Math.log(2 * u)
                    : Math.tan(Math.PI * alpha / 2) * Math.expm1((1 - alpha) * Math.log(2 * u));
            double phase = -u - power * beta * skew;
            assertMean(Arrays.stream(y).map(x -> Math.cos(u * x)), Math.exp(-power) * Math.cos(phase));
            assertMean(Arrays.stream(y).map(x -> Math.sin(u * x)), Math.exp(-power) * Math.sin(phase));
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-300,0", "1e-9,1", "0.001,-1", "0.01,0.5", "0.9999999999999999,1", "1.9999999999999998,-1"})
    void stableDrawsStayFinite(double alpha, double beta) {
        assertThat(Arrays.stream(draw(first("stable", "y;1"), 20_000, alpha, beta, 1e6, 0))
                        .allMatch(Double::isFinite))
                .isTrue();
    }

    @Test
    void normalFactorsHaveTheirMeansAndSds() {
        assertNormal(draw(first("normal", "y;1"), DRAWS, 3, 2), 3, 2);
        assertNormal(draw(first("ar1", "y;4;0"), DRAWS, 1, -0.5, 2), -1, 2);
        Model regression = model("regression", Map.of("covariates", List.of("b", "a")));
        assertNormal(draw(factors(regression, table("a,y,b;2,0,3")).get(0), DRAWS, 1, 10, 100, 0.5), 231, 0.5);
    }

    @Test
    void garchFollowsTheForwardRecursionThroughGaps() {
        double[] theta = {0.1, 0.15, 0.8};
        double[] y = Examples.simulate(model("garch"), 600, 1, theta).numbers(0);
        y[5] = y[6] = y[590] = Double.NaN;
        double[] variances = ExactLaws.garchVariances(theta, y);
        int[] times = IntStream.range(0, 600).filter(t -> !Double.isNaN(y[t])).toArray();
        double standard = draw(first("normal", "y;1"), 1, 0, 1)[0];

        List<Factor.Simulated> factors = factors(model("garch"), Table.ofColumn("y", y));

        assertThat(factors).hasSize(597);
        for (int i = 0; i < times.length; i++) {
            assertThat(draw(factors.get(i), 1, theta)[0] / standard)
                    .isCloseTo(Math.sqrt(variances[times[i]]), within(1e-12));
        }
    }

    @Test
    void blocksHaveTheStationaryMoments() {
        Table three = table("y;1;2;3");
        double[] x =
                draw(factors(model("ar1-blocks", Map.of("block", 3)), three).get(0), DRAWS, 1, 0.8, 0.6);
        for (int lag = 0; lag < 3; lag++) {
            int j = lag;
            assertMean(IntStream.range(0, DRAWS).mapToDouble(k -> x[3 * k + j]), 5);
            assertMean(
                    IntStream.range(0, DRAWS).mapToDouble(k -> (x[3 * k] - 5) * (x[3 * k + j] - 5)), Math.pow(0.8, j));
        }
        // For a lognormal volatility, E y^2 = exp(m + v / 2) and E |y1 y2| = (2 / pi) exp(m + v (1 + rho) / 4).
        double[] y = draw(factors(model("stochastic-volatility"), three).get(0), DRAWS, -1, 0.8, 0.6);
        assertMean(IntStream.range(0, DRAWS).mapToDouble(k -> y[2 * k + 1] * y[2 * k + 1]), Math.exp(-0.5));
        assertMean(
                IntStream.range(0, DRAWS).mapToDouble(k -> Math.abs(y[2 * k] * y[2 * k + 1])),
                2 / Math.PI * Math.exp(-1 + 0.45));
    }

    @Test
    void lotkaVolterraSolvesItsMasterEquation() {
        double[] theta = {0.8, 0.15, 0.6};
        double[] y = draw(first("lotka-volterra", "time,prey,predator;1,6,4;1.2,NA,NA;1.7,1,1"), DRAWS, theta);
        long[] observed = new long[45 * 45];
        for (int k = 0; k < DRAWS; k++) {
            observed[(int) (45 * y[2 * k] + y[2 * k + 1])]++;
        }
        assertFits(observed, ExactLaws.lotkaVolterra(theta, 6, 4, 0.7, 45));
    }

    @Test
    @Timeout(30)
    void anExplosionIsCappedAndExtinctionIsFinal() {
        assertThat(draw(first("lotka-volterra", "time,prey,predator;0,50,9;1,9,9"), 5, 1e9, 1e-12, 1))
                .containsOnly(Double.NaN);
        assertThat(draw(first("lotka-volterra", "time,prey,predator;0,50,9;1,9,9"), 5, 1, 1e6, 1e3))
                .containsOnly(0);
    }

    @Test
    void isingConditionsOnObservedNeighboursWithoutWrapping() {
        Table cells = table("row,column,spin;1,1,1;1,2,1;1,3,-1;2,1,1;2,2,NA;2,3,1");
        List<Factor.Simulated> factors = factors(model("ising"), cells);
        double[] sums = {2, 0, 2, 1, -1};

        assertThat(factors).hasSize(5).allMatch(Factor::isComposite);
        assertThat(factors.stream().map(Factor.Simulated::simulator).distinct()).hasSize(4);
        for (int i = 0; i < sums.length; i++) {
            assertMean(Arrays.stream(draw(factors.get(i), DRAWS, 0.1, 0.3)), Math.tanh(0.1 + 0.3 * sums[i]));
        }
    }

    private static Factor.Simulated first(String model, String rows) {
        return factors(model(model), table(rows)).get(0);
    }

    private static void assertNormal(double[] y, double mean, double sd) {
        assertMean(Arrays.stream(y), mean);
        assertMean(Arrays.stream(y).map(x -> (x - mean) * (x - mean)), sd * sd);
    }

    private static void assertCounts(double[] counts, IntegerDistribution law) {
        double reach = 8 * Math.sqrt(law.getNumericalVariance()) + 8;
        int low = (int) Math.max(0, law.getNumericalMean() - reach);
        long[] observed =
                new long[(int) Math.min(law.getSupportUpperBound(), law.getNumericalMean() + reach) - low + 1];
        Arrays.stream(counts).forEach(count -> observed[(int) count - low]++);
        assertFits(
                observed,
                IntStream.range(low, low + observed.length)
                        .mapToDouble(law::probability)
                        .toArray());
    }
}
