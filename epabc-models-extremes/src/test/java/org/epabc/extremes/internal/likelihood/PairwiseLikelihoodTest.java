package org.epabc.extremes.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Layout;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.ScalarKernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.Schlather;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairwiseLikelihoodTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 17, 40})
    void isTheSumOfMixedDerivativesOfTheDistributionFunction(int size) {
        Network network = Fixtures.network(size);
        RandomGenerator random = Fixtures.random(size);
        double[] field = DoubleStream.generate(() -> random.nextDouble(0.3, 6))
                .limit(size)
                .toArray();
        field[size / 2] = Double.NaN;
        Factor.Density year = factor(network, field);
        for (double range : new double[] {4, 30, 4}) {
            double expected = 0;
            for (int j : Layout.of(field).observed()) {
                for (int k : Layout.of(field).observed()) {
                    expected +=
                            k < j ? logDensity(field[j], field[k], Math.exp(-network.distances()[j][k] / range)) : 0;
                }
            }
            assertThat(year.logDensity(new double[] {0.5, range})).isCloseTo(expected, withinPercentage(1e-3));
        }
        assertThat(year.isComposite()).isTrue();
    }

    @Test
    void threadsAtDifferentParameterValuesDoNotDisturbEachOther() {
        Network network = Fixtures.network(17);
        Factor.Density year =
                factor(network, IntStream.rangeClosed(1, 17).asDoubleStream().toArray());
        IntToDoubleFunction density = i -> year.logDensity(new double[] {1, 1 + i % 50});
        assertThat(IntStream.range(0, 2000).parallel().mapToDouble(density).toArray())
                .isEqualTo(IntStream.range(0, 2000).mapToDouble(density).toArray());
    }

    @Test
    void isFiniteAtExtremeParameterValuesAndTies() {
        Factor.Density year = factor(Fixtures.network(5), new double[] {1, 1, 0.02, 1e6, 1});
        for (double smoothness : new double[] {1e-9, 1, 1e9}) {
            for (double range : new double[] {1e-9, 1, 1e9}) {
                assertThat(year.logDensity(new double[] {smoothness, range})).isFinite();
            }
        }
    }

    private static Factor.Density factor(Network network, double[] field) {
        return (Factor.Density) new Schlather(CorrelationFamily.MATERN, false)
                .pairwiseLikelihood(network, new ScalarKernel())
                .factor("year", field)
                .orElseThrow();
    }

    private static double logDensity(double y, double z, double rho) {
        return EllipticalPairsTest.logDensity((first, second) -> cdf(first, second, rho), y, z);
    }

    /** As Schlather (2002) writes it. */
    private static double cdf(double y, double z, double rho) {
        return Math.exp(-0.5 * (1 / y + 1 / z) * (1 + Math.sqrt(1 - 2 * (rho + 1) * y * z / ((y + z) * (y + z)))));
    }
}
