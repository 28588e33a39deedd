package org.epabc.extremes.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.random.RandomGenerator;
import org.epabc.extremes.Fixtures;
import org.junit.jupiter.api.Test;

class TabulatedMathTest {
    @Test
    void agreesWithTheJdkToTwelveDigits() {
        RandomGenerator random = Fixtures.random(1);
        double worst = 0;
        for (int i = 0; i < 100_000; i++) {
            double x = random.nextDouble(-1, 1) * (i % 2 == 0 ? 705 : 2);
            worst = Math.max(worst, Math.abs(TabulatedMath.exp(x) / StrictMath.exp(x) - 1));
            worst = Math.max(worst, Math.abs(TabulatedMath.log(StrictMath.exp(x)) - x));
        }
        assertThat(worst).isLessThan(1e-12);
        assertThat(TabulatedMath.exp(TabulatedMath.log(0))).isZero();
        assertThat(TabulatedMath.exp(TabulatedMath.log(Double.NaN))).isNaN();
    }
}
