package org.epabc.bench.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FiguresTest {
    private static final Run RUN = new Run(
            Run.SEQUENTIAL,
            0.2,
            0.1,
            1,
            "converged",
            4,
            1000,
            new double[] {1, 2},
            new double[][] {{4, -1.2}, {-1.2, 1}},
            new double[2],
            new double[][] {{0, 9, 2}, {1, 1, 2}, {2, 1, 2.6}, {3, 1.9, 2}, {4, 1, 2}});

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 7})
    void correlationMatchesItsClosedForms(double x) {
        assertThat(CorrelationDistance.correlation(0.5, x)).isCloseTo(Math.exp(-x), within(1e-5));
        assertThat(CorrelationDistance.correlation(2.5, x)).isCloseTo((1 + x + x * x / 3) * Math.exp(-x), within(1e-5));
    }

    /** Correlations that do not cross are as far apart as their areas, {@code c sqrt(pi) Gamma(nu + 1/2) / Gamma(nu)}. */
    @Test
    void distanceBetweenNestedCorrelationsIsTheDifferenceOfTheirAreas() {
        double area = Math.sqrt(Math.PI) * Gamma.gamma(8.5) / Gamma.gamma(8);

        assertThat(new CorrelationDistance(8, 4).to(8, 6)).isCloseTo(2 * area, within(1e-3));
    }

    @Test
    void theEllipseHoldsHalfOfTheGaussian() {
        double[][] outline = Ellipses.outline(RUN);

        for (int p = 0; p < outline[0].length; p++) {
            double x = outline[0][p] - 1;
            double y = outline[1][p] - 2;
            double mahalanobis = (x * x + 2.4 * x * y + 4 * y * y) / (4 - 1.44);
            assertThat(Math.exp(-mahalanobis / 2)).isCloseTo(0.5, within(1e-12));
        }
    }

    @Test
    void aRunHasSettledOnlyOnceItNeverLeavesAgain() {
        assertThat(RUN.passesToSettle(0.5)).isEqualTo(3);
    }
}
