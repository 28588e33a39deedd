package org.epabc.internal.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnsembleTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.001, 0.05, 0.3, 5, 2000})
    void theMeanOfPooledLogsIsTheLogOfTheMeanDensity(double gap) {
        double[][] logs = Ensemble.pooled(new double[][] {{-3}, {-3 - gap}, {-3 - 2 * gap}});

        assertThat(Arrays.stream(logs).mapToDouble(own -> own[0]).sum() / 3)
                .isCloseTo(-3 + Math.log((1 + Math.exp(-gap) + Math.exp(-2 * gap)) / 3), within(2e-7));
        assertThat(logs[0][0] - logs[1][0]).isCloseTo(gap, within(1e-9));
    }

    @Test
    void anImpossibleValueStaysSo() {
        double[][] logs = Ensemble.pooled(new double[][] {{Double.NEGATIVE_INFINITY}, {Double.NEGATIVE_INFINITY}});

        assertThat(logs[0][0]).isEqualTo(Double.NEGATIVE_INFINITY);
    }
}
