package org.epabc.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reference values are from mpmath, at 40 digits. */
class StandardLawsTest {
    @ParameterizedTest
    @CsvSource({
        "-37, -689.03058557689059",
        "-8, -35.01343715991455",
        "-1, -1.8410216450092635",
        "6, -9.8658764552437573e-10"
    })
    void theNormalLawIsAccurateInBothTails(double z, double logCdf) {
        assertThat(StandardNormal.logCdf(z)).isCloseTo(logCdf, withinPercentage(1e-11));
        assertThat(StandardNormal.quantile(StandardNormal.cdf(-Math.abs(z)))).isCloseTo(-Math.abs(z), within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.3, 1, 2.5, 40, 3000, 1e5})
    void gammaQuantilesInvertAnIndependentDistributionFunction(double shape) {
        GammaDistribution reference = new GammaDistribution(null, shape, 1);
        for (double p : new double[] {1e-12, 1e-4, 0.2, 0.5, 0.51, 0.9, 1 - 1e-6}) {
            double x = Math.exp(StandardGamma.logQuantile(shape, p));
            assertThat(reference.cumulativeProbability(x)).isCloseTo(p, within(1e-7 * Math.min(p, 1 - p)));
        }
    }

    @Test
    void gammaQuantilesRiseAtEveryShape() {
        for (double shape = 1e-6; shape < 1e13; shape *= 3) {
            double before = Double.NEGATIVE_INFINITY;
            for (double p : new double[] {0x1p-53, 1e-9, 0.01, 0.5, 0.6, 0.999, 1 - 1e-9, 1 - 0x1p-53}) {
                double w = StandardGamma.logQuantile(shape, p);
                assertThat(w).as("shape %s, p %s", shape, p).isFinite().isGreaterThan(before);
                before = w;
            }
        }
    }

    @Test
    void theGapMatchesItsClosedFormsAndIsInverted() {
        assertThat(StandardGamma.gap(1)).isCloseTo(Gamma.GAMMA, within(1e-15));
        assertThat(StandardGamma.gap(0.5)).isCloseTo(Gamma.GAMMA + Math.log(2), within(2e-15));
        for (double shape = 1e-6; shape < 1e15; shape *= 1.7) {
            assertThat(StandardGamma.shape(StandardGamma.gap(shape))).isCloseTo(shape, withinPercentage(1e-10));
        }
    }
}
