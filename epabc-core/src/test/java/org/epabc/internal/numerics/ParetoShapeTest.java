package org.epabc.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.epabc.internal.random.Streams;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParetoShapeTest {
    @ParameterizedTest
    @ValueSource(doubles = {-0.3, 0.2, 0.9})
    void recoversTheShapeOfAGeneralisedParetoLaw(double shape) {
        double[] weights = Streams.open(3)
                .doubles(100_000)
                .map(u -> (Math.pow(1 - u, -shape) - 1) / shape)
                .toArray();

        // The tail has 948 weights, and the estimate a variance of (1 + k)^2 / 948.
        assertThat(ParetoShape.of(weights)).isCloseTo(shape, within(3.5 * (1 + shape) / Math.sqrt(948)));
    }
}
