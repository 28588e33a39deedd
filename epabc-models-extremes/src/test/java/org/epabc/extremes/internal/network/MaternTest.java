package org.epabc.extremes.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.ScalarKernel;
import org.epabc.extremes.internal.sampler.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaternTest {
    /** The references are from mpmath's besselk, at 40 digits. */
    @ParameterizedTest
    @CsvSource({
        "0.05, 0.0001, 0.606442025583",
        "0.05, 0.1, 0.2155110813161",
        "0.05, 3, 0.003642910015797",
        "0.4028, 0.01, 0.9764290068711",
        "0.4028, 0.5, 0.5299472347818",
        "0.4028, 4, 0.01364477154014",
        "1, 0.05, 0.9954837162941",
        "1, 1, 0.6019072301972",
        "1, 8, 0.00124295369444",
        "2.7, 0.1, 0.9985319882437",
        "2.7, 2, 0.6127225439716",
        "2.7, 12, 0.0004810658375641",
        "8, 0.5, 0.991117738539",
        "8, 5, 0.4325518051417",
        "8, 20, 0.0001067179465778",
        "20, 1, 0.9869330333629",
        "20, 9, 0.3546616427309",
        "20, 30, 6.727057001528e-5",
        "75, 2, 0.9865786177921",
        "75, 17, 0.3791068198981",
        "75, 50, 0.0003287223715411",
        "200, 1, 0.9987445113645",
        "200, 28, 0.3743773200658",
        "200, 90, 4.865130900307e-5",
        "201, 28, 0.3762119067621",
        "2000, 90, 0.3632187989288"
    })
    void matchesReferenceValues(double smoothness, double scaledDistance, double expected) {
        DistanceTable table = new DistanceTable(DistanceTable.position(1e-4), DistanceTable.position(1e3));
        CorrelationFamily.MATERN.tabulate(table, smoothness, 3.7);
        assertThat(table.at(DistanceTable.position(3.7 * scaledDistance))).isCloseTo(expected, within(3e-9));
    }

    @Test
    void interpolatesEveryPairOfANetworkToTheClosedForms() {
        Network network = Fixtures.network(79);
        Map<Double, DoubleUnaryOperator> closedForms = Map.of(
                0.5, x -> Math.exp(-x), 1.5, x -> (1 + x) * Math.exp(-x), 2.5, x -> (1 + x + x * x / 3) * Math.exp(-x));
        DistanceTable table = network.newTable();
        double[] correlations = network.newCorrelations();
        closedForms.forEach((smoothness, form) -> {
            for (double range : new double[] {1e-300, 0.3, 9, 500, 1e300}) {
                CorrelationFamily.MATERN.tabulate(table, smoothness, range);
                network.correlate(table, correlations);
                double worst = 0;
                for (int j = 0; j < 79; j++) {
                    for (int k = 0; k < 79; k++) {
                        double exact = form.applyAsDouble(Math.min(1e3, network.distances()[j][k] / range));
                        worst = Math.max(worst, Math.abs(correlations[network.pairsOf(j)[k]] - exact));
                    }
                }
                assertThat(worst)
                        .as("smoothness %s, range %s", smoothness, range)
                        .isLessThan(1e-9);
            }
        });
    }

    @Test
    void theFactorReproducesMatricesThatAreSingularToRounding() {
        Covariance correlation = new Covariance(Fixtures.network(79), new ScalarKernel());
        RandomGenerator random = Fixtures.random(1);
        int lowestRank = 79;
        for (int trial = 0; trial < 300; trial++) {
            double smoothness = Math.exp(random.nextDouble(-4, 7));
            double range = Math.exp(random.nextDouble(-2, 9));
            correlation.setCorrelation(CorrelationFamily.MATERN, smoothness, range);
            lowestRank = Math.min(lowestRank, correlation.rank());
            assertThat(worstError(correlation))
                    .as("smoothness %s, range %s", smoothness, range)
                    .isLessThan(1e-6);
        }
        assertThat(lowestRank).isLessThan(10);
    }

    private static double worstError(Covariance correlation) {
        double worst = 0;
        for (int j = 0; j < 79; j++) {
            for (int k = 0; k <= j; k++) {
                double product = 0;
                for (int m = 0; m <= k && m < correlation.rank(); m++) {
                    product += correlation.column(m)[j] * correlation.column(m)[k];
                }
                worst = Math.max(worst, Math.abs(product - correlation.between(j, k)));
            }
        }
        return worst;
    }
}
