package org.epabc.internal.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.junit.jupiter.api.Test;

class SobolTest {
    private final Sobol sobol = Sobol.of(5);

    @Test
    void eachComponentHasOnePointInEachStratum() {
        double[][] points = sobol.points(7, 256);

        for (int j = 0; j < 5; j++) {
            int component = j;
            assertThat(Arrays.stream(points)
                            .mapToInt(point -> (int) (256 * point[component]))
                            .distinct()
                            .count())
                    .isEqualTo(256);
        }
        assertThat(Arrays.stream(points)
                        .mapToInt(point -> 16 * (int) (16 * point[0]) + (int) (16 * point[1]))
                        .distinct()
                        .count())
                .isEqualTo(256);
    }

    @Test
    void aCursorCanStartAnywhere() {
        double[] point = new double[5];

        sobol.from(7, 77).next(point);

        assertThat(point).isEqualTo(sobol.points(7, 78)[77]);
    }

    @Test
    void overKeysAPointIsUniformWithIndependentComponents() {
        int keys = 20_000;
        double mean = IntStream.range(0, keys)
                .mapToObj(key -> sobol.points(key, 4)[3])
                .mapToDouble(point -> point[0] * point[4])
                .average()
                .orElseThrow();

        assertThat(mean).isCloseTo(0.25, within(4 * Math.sqrt(7.0 / 144 / keys)));
    }

    @Test
    void aThousandDimensionsAreTheLimit() {
        assertThat(Sobol.of(1000).points(7, 1)[0]).hasSize(1000);
        assertThatThrownBy(() -> Sobol.of(1001))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("limit is 1000");
    }
}
