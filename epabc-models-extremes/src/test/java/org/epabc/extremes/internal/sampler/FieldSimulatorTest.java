package org.epabc.extremes.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.kernel.ScalarKernel;
import org.epabc.extremes.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tolerances are 4.5 standard errors, and tests of fit are at the level 1e-4. */
class FieldSimulatorTest {
    private static final Kernel KERNEL = new ScalarKernel();

    @ParameterizedTest
    @CsvSource({
        "false, 3, 60000, 40",
        "false, 17, 30000, 12",
        "false, 79, 8000, 12",
        "false, 17, 20000, 2000",
        "true, 3, 30000, 40",
        "true, 17, 6000, 12"
    })
    void hasUnitFrechetMarginsAndTheClosedFormExtremalCoefficient(boolean exact, int size, int count, double range) {
        Network network = Fixtures.network(size);
        double[] fields = Fixtures.fields(Fixtures.schlather(network, exact, KERNEL), 1.5, range, count, size);
        for (int j = 0; j < size; j++) {
            int next = (j + 1) % size;
            double x = network.distances()[j][next] / range;
            double coefficient = 1 + Math.sqrt((1 - (1 + x) * Math.exp(-x)) / 2);
            // 1 / max(Y_j, Y_k) is exponential, with the extremal coefficient as its rate.
            assertExponential(inverseMaxima(fields, size, j, j), 1);
            assertExponential(inverseMaxima(fields, size, j, next), coefficient);
        }
        double[] uniforms = Arrays.stream(inverseMaxima(fields, size, 1, 1))
                .map(e -> Math.exp(-e))
                .toArray();
        double distance =
                new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new UniformRealDistribution(), uniforms);
        assertThat(distance * Math.sqrt(count)).isLessThan(2.23);
    }

    @ParameterizedTest
    @CsvSource({"3, 20000, 0.5, 30", "17, 6000, 20, 3", "79, 2000, 2.7, 6.3"})
    void fastAgreesWithExact(int size, int count, double smoothness, double range) {
        Network network = Fixtures.network(size);
        double[][] fast = statistics(network, false, smoothness, range, 4 * count);
        double[][] exact = statistics(network, true, smoothness, range, count);
        for (int s = 0; s < fast.length; s++) {
            double distance = new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(fast[s], exact[s]);
            assertThat(distance * Math.sqrt(0.8 * count)).as("statistic %d", s).isLessThan(2.23);
        }
    }

    @Test
    void normalDrawsFollowTheNormalLawAndAreUncorrelated() {
        int pairs = 200_000;
        int[] state = new SplittableRandom(5).ints(4 * Kernel.BATCH).toArray();
        int[] bits = new int[2 * pairs];
        float[] normals = new float[2 * pairs];
        KERNEL.randomBits(state, bits, 2 * pairs);
        KERNEL.normals(bits, normals, pairs);
        double[] z = IntStream.range(0, 2 * pairs).mapToDouble(i -> normals[i]).toArray();
        double error = 4.5 / Math.sqrt(z.length);
        for (double x = -4; x <= 4; x += 0.5) {
            double limit = x;
            double p = new NormalDistribution().cumulativeProbability(x);
            double share =
                    (double) Arrays.stream(z).filter(value -> value < limit).count() / z.length;
            assertThat(share).isCloseTo(p, within(error * Math.sqrt(p * (1 - p))));
        }
        for (int lag : new int[] {1, Kernel.BATCH, pairs}) {
            double mean = IntStream.range(0, pairs)
                    .mapToDouble(i -> z[i] * z[i + lag])
                    .average()
                    .orElseThrow();
            assertThat(mean).isCloseTo(0, within(4.5 / Math.sqrt(pairs)));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void fieldsDoNotDependOnWhatWasSimulatedBefore(boolean exact) {
        Simulator used = Fixtures.schlather(Fixtures.network(17), exact, KERNEL);
        for (double range : new double[] {5, 3000, 20, 1e9, 5}) {
            double[] fresh = new double[17 * 5];
            used.at(new double[] {8, range}).draw(Fixtures.random(3), 5, fresh, 0);
            assertThat(Fixtures.fields(used, 8, range, 5, 3)).isEqualTo(fresh);
        }
    }

    @Test
    void everyPositiveParameterValueGivesValidFieldsAndNoOtherDoes() {
        Simulator simulator = Fixtures.schlather(Fixtures.network(17), false, KERNEL);
        double[] extremes = {Double.MIN_VALUE, 1e-300, 1e-8, 1, 1e8, 1e300, Double.MAX_VALUE};
        for (double smoothness : extremes) {
            for (double range : extremes) {
                assertThat(Arrays.stream(Fixtures.fields(simulator, smoothness, range, 20, 1)))
                        .as("smoothness %s, range %s", smoothness, range)
                        .allMatch(Range.POSITIVE::contains);
            }
        }
        assertThat(Arrays.stream(Fixtures.fields(simulator, 0, 1, 2, 1))).allMatch(y -> y.isNaN());
        assertThat(Arrays.stream(Fixtures.fields(simulator, 1, Double.POSITIVE_INFINITY, 2, 1)))
                .allMatch(y -> y.isNaN());
    }

    /** Each field's intercept, slope, largest value and smallest value, which truncation would bias most. */
    private static double[][] statistics(Network network, boolean exact, double smoothness, double range, int count) {
        int size = network.size();
        double[] fields = Fixtures.fields(Fixtures.schlather(network, exact, KERNEL), smoothness, range, count, count);
        double[] summaries = Fixtures.summaries(Fixtures.madogram(network, KERNEL), fields, size);
        double[][] statistics = new double[4][count];
        for (int k = 0; k < count; k++) {
            statistics[0][k] = summaries[2 * k];
            statistics[1][k] = summaries[2 * k + 1];
            statistics[2][k] = StatUtils.max(fields, k * size, size);
            statistics[3][k] = StatUtils.min(fields, k * size, size);
        }
        return statistics;
    }

    private static double[] inverseMaxima(double[] fields, int size, int j, int k) {
        return IntStream.range(0, fields.length / size)
                .mapToDouble(i -> 1 / Math.max(fields[i * size + j], fields[i * size + k]))
                .toArray();
    }

    private static void assertExponential(double[] draws, double rate) {
        assertThat(rate * StatUtils.mean(draws)).isCloseTo(1, within(4.5 / Math.sqrt(draws.length)));
    }
}
