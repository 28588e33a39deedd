package org.epabc.extremes.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.epabc.api.Factor;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EllipticalPairsTest {
    private static final Kernel KERNEL = KernelChoice.current().kernel();
    private static final MaxStableProcess STUDENT = new ExtremalT(CorrelationFamily.POWERED_EXPONENTIAL);
    private static final RealDistribution NORMAL = new NormalDistribution(null, 0, 1);

    /** The 60 stations fill more than one block. */
    @ParameterizedTest
    @CsvSource({"3, Infinity, 9", "60, Infinity, 4", "60, 0.5, 10", "17, 4.9, 30", "17, 80, 300"})
    void isTheSumOfMixedDerivativesOfTheDistributionFunction(int size, double df, double range) {
        Network network = Fixtures.network(size);
        double[] field = field(size, 0.6, 1.5);
        double expected = 0;
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                if (!Double.isNaN(field[j] + field[k])) {
                    expected += logDensity(cdf(network.distances()[j][k] / range, df), field[j], field[k]);
                }
            }
        }
        double actual = Double.isInfinite(df)
                ? year(new BrownResnick(), network, field).logDensity(new double[] {1, range})
                : year(STUDENT, network, field).logDensity(new double[] {1, range, df});
        assertThat(actual).isCloseTo(expected, withinPercentage(2e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 30, 1e6})
    void oneDegreeOfFreedomIsSchlathersProcessFarIntoTheTails(double range) {
        Network network = Fixtures.network(40);
        double[] field = field(40, 0.1, 300);
        double expected = year(new Schlather(CorrelationFamily.POWERED_EXPONENTIAL, false), network, field)
                .logDensity(new double[] {1, range});
        assertThat(year(STUDENT, network, field).logDensity(new double[] {1, range, 1}))
                .isCloseTo(expected, withinPercentage(1e-3));
    }

    /** With {@code 1 - rho = h / (20 df)}, the limit has the semivariogram {@code h / 20}. */
    @ParameterizedTest
    @ValueSource(doubles = {1e4, 1e6, 1e8})
    void veryManyDegreesOfFreedomAreBrownAndResnicksProcess(double df) {
        Network network = Fixtures.network(40);
        double[] field = field(40, 0.3, 10);
        double expected = year(new BrownResnick(), network, field).logDensity(new double[] {1, 20});
        assertThat(year(STUDENT, network, field).logDensity(new double[] {1, 20 * df, df}))
                .isCloseTo(expected, withinPercentage(0.1));
        assertThat(STUDENT.extremalCoefficient(network, new double[] {1, 20 * df, df})
                        .applyAsDouble(40))
                .isCloseTo(2 * NORMAL.cumulativeProbability(1), within(1e-3));
    }

    /** The pair's values are 92 standard deviations apart, where no float holds the normal density. */
    @Test
    void aVeryUnlikelyPairKeepsItsLogDensity() {
        Network network = new Network(new double[][] {{0, 1}, {1, 0}});
        double s = 0.05;
        double x = s / 2 - Math.log(100) / s;
        double expected = -1 + 2 * Math.log(0.01) - x * x / 2 + Math.log((1 / -x + 1 / s) / Math.sqrt(2 * Math.PI));
        assertThat(year(new BrownResnick(), network, new double[] {1, 100}).logDensity(new double[] {1, 2 / (s * s)}))
                .isCloseTo(expected, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.01, 2, 5.9, 30, 2000})
    void theMillsRatioGivesStudentsTail(double n) {
        TDistribution law = new TDistribution(null, n);
        for (float x : new float[] {0, 0.1f, 0.7f, 2, 5, 9, 30}) {
            float[] values = new float[Kernel.BATCH];
            values[0] = -x;
            new MillsRatio(n).apply(KERNEL, values, 1);
            assertThat(values[0] * law.density(x) * (1 + x * x / n) / law.cumulativeProbability(-x))
                    .isCloseTo(1, within(3e-6));
        }
    }

    @Test
    void isFiniteAtExtremeParameterValuesAndTies() {
        double[] field = {1, 1, 0.02, 1e6, 1};
        Factor.Density brownResnick = year(new BrownResnick(), Fixtures.network(5), field);
        Factor.Density student = year(STUDENT, Fixtures.network(5), field);
        for (double smoothness : new double[] {1e-9, 1, 2}) {
            for (double range : new double[] {1e-9, 1, 1e9}) {
                assertThat(brownResnick.logDensity(new double[] {smoothness, range}))
                        .isFinite();
                for (double df : new double[] {1e-3, 1, 1e4, 1e9}) {
                    assertThat(student.logDensity(new double[] {smoothness, range, df}))
                            .isFinite();
                }
            }
        }
    }

    private static double[] field(int size, double low, double high) {
        RandomGenerator random = Fixtures.random(size);
        double[] field = DoubleStream.generate(() -> low * Math.pow(high / low, random.nextDouble()))
                .limit(size)
                .toArray();
        field[size / 2] = Double.NaN;
        return field;
    }

    private static Factor.Density year(MaxStableProcess process, Network network, double[] field) {
        return (Factor.Density)
                process.pairwiseLikelihood(network, KERNEL).factor("", field).orElseThrow();
    }

    static double logDensity(DoubleBinaryOperator cdf, double y, double z) {
        double h = 3e-4;
        double mixed = cdf.applyAsDouble(y + h, z + h)
                - cdf.applyAsDouble(y + h, z - h)
                - cdf.applyAsDouble(y - h, z + h)
                + cdf.applyAsDouble(y - h, z - h);
        return Math.log(mixed / (4 * h * h));
    }

    /** Huesler and Reiss's law with the semivariogram {@code u}, or the extremal-t with the correlation exp(-u). */
    private static DoubleBinaryOperator cdf(double u, double df) {
        double s = Math.sqrt(2 * u);
        double rho = Math.exp(-u);
        RealDistribution law = Double.isInfinite(df) ? NORMAL : new TDistribution(null, df + 1);
        DoubleBinaryOperator half = (y, z) -> law.cumulativeProbability(
                        Double.isInfinite(df)
                                ? s / 2 + Math.log(z / y) / s
                                : (Math.pow(z / y, 1 / df) - rho) * Math.sqrt((df + 1) / (1 - rho * rho)))
                / y;
        return (y, z) -> Math.exp(-half.applyAsDouble(y, z) - half.applyAsDouble(z, y));
    }
}
