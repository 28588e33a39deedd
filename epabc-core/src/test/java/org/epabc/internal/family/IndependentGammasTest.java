package org.epabc.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

class IndependentGammasTest {
    private final IndependentGammas family = new IndependentGammas(2);

    @Test
    void randomMembersRoundTripWhateverTheirUnits() {
        RandomGenerator random = Streams.open(1);
        for (int trial = 0; trial < 1000; trial++) {
            double[] lambda = new double[4];
            Arrays.setAll(
                    lambda,
                    k -> k % 2 == 0
                            ? Math.pow(10, random.nextDouble(-3, 6))
                            : -Math.pow(10, random.nextDouble(-9, 13)));
            double[] back = family.toNatural(family.toMoments(lambda)).orElseThrow();
            for (int k = 0; k < 4; k++) {
                // The gap, about 1 / (2 shape), is a difference of logs as large as 40, each rounded to 1e-14.
                assertThat(back[k] / lambda[k]).isCloseTo(1, within(1e-12 + 4e-14 * lambda[k / 2 * 2]));
            }
        }
    }

    @Test
    void theNaturalParameterIsShapeAndMinusRate() {
        assertThat(family.independent(new double[] {4, 1}, new double[] {8, 0.25}))
                .containsExactly(2, -0.5, 4, -4);
        assertThat(family.mean(new double[] {1, -0.25, 2, -2})).containsExactly(4, 1);
    }

    @Test
    void aSinglePointHasNoMember() {
        double[] eta = new double[4];
        family.statistics(new double[] {0.3, 7}, eta);
        assertThat(family.toNatural(eta)).isEmpty();
    }

    @Test
    void drawsStayPositiveAtATinyShape() {
        double[] x = new double[2];
        family.transport(new double[] {1e-3, -1e-3, 1e-3, -1e3}).apply(new double[] {1e-9, 0.2}, x);
        assertThat(Arrays.stream(x)).allMatch(value -> Double.isFinite(Math.log(value)));
    }
}
