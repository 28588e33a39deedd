package org.epabc.extremes.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.BrownResnick;
import org.epabc.extremes.internal.process.ExtremalT;
import org.epabc.extremes.internal.process.MaxStableProcess;
import org.epabc.extremes.internal.process.Schlather;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tolerances are 4.5 standard errors, and tests of fit are at the level 1e-4. */
class ExtremalFunctionSamplerTest {
    private static final Kernel KERNEL = KernelChoice.current().kernel();
    private static final MaxStableProcess MATERN_T = new ExtremalT(CorrelationFamily.MATERN);

    /** {@code dependence} is the semivariogram or the correlation, and {@code df} is infinite for the first. */
    record Case(MaxStableProcess process, double df, DoubleUnaryOperator dependence, double... theta) {
        double coefficient(double h) {
            double value = dependence.applyAsDouble(h);
            return Double.isInfinite(df)
                    ? 2 * new NormalDistribution(null, 0, 1).cumulativeProbability(Math.sqrt(value / 2))
                    : 2
                            * new TDistribution(null, df + 1)
                                    .cumulativeProbability(Math.sqrt((df + 1) * (1 - value) / (1 + value)));
        }

        @Override
        public String toString() {
            return process.getClass().getSimpleName() + Arrays.toString(theta);
        }
    }

    static Stream<Case> rough() {
        return Stream.of(
                brownResnick(0.6, 25),
                brownResnick(1.6, 15),
                new Case(MATERN_T, 5, h -> Math.exp(-h / 200), 0.5, 200, 5),
                new Case(
                        new ExtremalT(CorrelationFamily.CAUCHY),
                        0.4,
                        h -> Math.pow(1 + h * h / 100, -0.7),
                        0.7,
                        10,
                        0.4));
    }

    /** Also fields whose matrices are singular, and fields that are nearly constant or nearly independent. */
    static Stream<Case> all() {
        CorrelationFamily powered = CorrelationFamily.POWERED_EXPONENTIAL;
        return Stream.concat(
                rough(),
                Stream.of(
                        brownResnick(2, 12),
                        brownResnick(1, 1e5),
                        brownResnick(1, 0.5),
                        new Case(new ExtremalT(powered), 3, h -> Math.exp(-h * h / 3600), 2, 60, 3),
                        new Case(new ExtremalT(powered), 300, h -> Math.exp(-h / 9000), 1, 9000, 300),
                        new Case(new Schlather(powered, false), 1, h -> Math.exp(-Math.sqrt(h / 30)), 0.5, 30)));
    }

    private static Case brownResnick(double power, double range) {
        return new Case(new BrownResnick(), Double.POSITIVE_INFINITY, h -> Math.pow(h / range, power), power, range);
    }

    @ParameterizedTest
    @MethodSource("all")
    void hasUnitFrechetMarginsAndTheClosedFormExtremalCoefficients(Case known) {
        int size = 30;
        int count = 20_000;
        Network network = Fixtures.network(size);
        double[] fields = Fixtures.fields(known.process().simulator(network, KERNEL), known.theta(), count, 1);
        DoubleUnaryOperator stated = known.process().extremalCoefficient(network, known.theta());
        for (int j = 0; j < size; j++) {
            for (int k : new int[] {j, network.neighbours()[j][0], network.neighbours()[j][9], (j + 1) % size}) {
                double coefficient = known.coefficient(network.distances()[j][k]);
                double sum = 0;
                for (int i = 0; i < fields.length; i += size) {
                    sum += coefficient / Math.max(fields[i + j], fields[i + k]);
                }
                // 1 / max(Y_j, Y_k) is exponential, with the extremal coefficient as its rate.
                assertThat(sum / count).isCloseTo(1, within(4.5 / Math.sqrt(count)));
                if (k != j) {
                    assertThat(stated.applyAsDouble(network.distances()[j][k])).isCloseTo(coefficient, within(1e-5));
                }
            }
        }
        double[] uniforms = IntStream.range(0, count)
                .mapToDouble(i -> Math.exp(-1 / fields[i * size + 7]))
                .toArray();
        double distance =
                new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new UniformRealDistribution(), uniforms);
        assertThat(distance * Math.sqrt(count)).isLessThan(2.23);
    }

    @ParameterizedTest
    @MethodSource("rough")
    void summariesAgreeWithThoseOfThePlainAlgorithm(Case known) {
        int size = 16;
        int count = 10_000;
        Network network = Fixtures.network(size);
        SummaryStatistic summary = Fixtures.binnedMadogram(network, KERNEL);
        double[] ours = Fixtures.summaries(
                summary, Fixtures.fields(known.process().simulator(network, KERNEL), known.theta(), count, 1), size);
        double[] plain = Fixtures.summaries(
                summary, new PlainSampler(network, known.dependence(), known.df()).fields(count), size);
        for (int c = 0; c < summary.dimension(); c++) {
            double distance = new KolmogorovSmirnovTest()
                    .kolmogorovSmirnovStatistic(component(ours, c, count), component(plain, c, count));
            assertThat(distance * Math.sqrt(count / 2.0)).as("component %d", c).isLessThan(2.23);
        }
    }

    @ParameterizedTest
    @MethodSource("rough")
    void fieldsDoNotDependOnWhatWasSimulatedBefore(Case known) {
        Simulator used = known.process().simulator(Fixtures.network(17), KERNEL);
        for (double range : new double[] {5, 3000, 20, 1e9, 5}) {
            double[] theta = known.theta().clone();
            theta[1] = range;
            double[] fresh = new double[17 * 5];
            used.at(theta).draw(Fixtures.random(3), 5, fresh, 0);
            assertThat(Fixtures.fields(used, theta, 5, 3)).isEqualTo(fresh);
        }
    }

    @Test
    void extremeParameterValuesGiveValidFieldsOrNone() {
        Network network = Fixtures.network(17);
        Simulator brownResnick = new BrownResnick().simulator(network, KERNEL);
        Simulator student = MATERN_T.simulator(network, KERNEL);
        for (double range : new double[] {1e-300, 1e-8, 1, 1e8, 1e300}) {
            for (double smoothness : new double[] {1e-300, 1e-8, 1, 2}) {
                assertThat(Arrays.stream(Fixtures.fields(brownResnick, smoothness, range, 20, 1)))
                        .allMatch(Range.POSITIVE::contains);
                for (double df : new double[] {1e-300, 1e-4, 0.05, 1e4, 1e300}) {
                    assertThat(Arrays.stream(Fixtures.fields(student, new double[] {smoothness, range, df}, 20, 1)))
                            .as("smoothness %s, range %s, df %s", smoothness, range, df)
                            .allMatch(y -> Range.POSITIVE.contains(y) || (y.isNaN() && (df < 0.05 || df > 1e4)));
                }
            }
        }
        assertThat(Arrays.stream(Fixtures.fields(brownResnick, 2.01, 1, 2, 1))).allMatch(y -> y.isNaN());
    }

    private static double[] component(double[] summaries, int component, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> summaries[i * (summaries.length / count) + component])
                .toArray();
    }
}
