package org.epabc.extremes.internal.margins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GevDerivativesTest {
    private static final double STEP = 1e-4;

    /** The shapes near 0 lie on both sides of the switch to series. */
    @ParameterizedTest
    @CsvSource({"41, 0.2", "22, 0.2", "41, -0.3", "41, 0", "41, 7e-4", "41, 8e-4", "30, 0.1", "300, 1.5"})
    void matchCentralDifferencesOfTheDensity(double y, double shape) {
        double[] at = {30, 8, shape};
        GevDerivatives derivatives = new GevDerivatives();

        assertThat(derivatives.at(y, at[0], at[1], at[2])).isCloseTo(logDensity(y, at), within(1e-12));
        for (int j = 0; j < 3; j++) {
            assertThat(derivatives.gradient[j]).isCloseTo(slope(y, at, j), within(1e-6));
            for (int k = 0; k < 3; k++) {
                double second = (slope(y, moved(at, k, STEP), j) - slope(y, moved(at, k, -STEP), j)) / (2 * STEP);
                assertThat(derivatives.information[j][k]).isCloseTo(-second, within(1e-5));
            }
        }
    }

    @Test
    void aValueBeyondTheEndPointOrANegativeScaleIsImpossible() {
        assertThat(new GevDerivatives().at(60, 30, 8, -0.3)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(new GevDerivatives().at(30, 30, -8, 0.1)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    private static double slope(double y, double[] at, int j) {
        return (logDensity(y, moved(at, j, STEP)) - logDensity(y, moved(at, j, -STEP))) / (2 * STEP);
    }

    private static double[] moved(double[] at, int j, double step) {
        double[] moved = at.clone();
        moved[j] += step;
        return moved;
    }

    private static double logDensity(double y, double[] at) {
        return new Gev(at[0], at[1], at[2]).logLikelihood(new double[] {y});
    }
}
