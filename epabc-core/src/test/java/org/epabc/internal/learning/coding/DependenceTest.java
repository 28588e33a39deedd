package org.epabc.internal.learning.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.random.Streams;
import org.junit.jupiter.api.Test;

class DependenceTest {
    private static final int POINTS = 2000;
    private static final int DRAWS = 16;

    /** The third component, from theta, the two before it and a standard normal. */
    private interface Law {
        double of(double theta, double first, double second, double noise);
    }

    @Test
    void componentsThatShareOnlyThetaAreIndependent() {
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> 5 * theta + Math.exp(theta) * noise))
                .isTrue();
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> Math.floor(Math.exp(theta + noise))))
                .isTrue();
    }

    @Test
    void aSlightCorrelationIsFoundWhetherOrNotItFollowsTheta() {
        // 32,000 draws tell a correlation to 0.006.
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> 0.05 * x + noise))
                .isFalse();
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> 0.05 * theta * y + noise))
                .isFalse();
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> 0.3 * Math.sin(50 * theta) * x + noise))
                .isFalse();
    }

    @Test
    void dependenceWithoutCorrelationIsFound() {
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> Math.exp(0.1 * x) * noise))
                .isFalse();
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> 0.1 * x * x + noise))
                .isFalse();
        assertThat(isAbsent(POINTS, DRAWS, (theta, x, y, noise) -> Math.signum(x * y) * Math.abs(noise)))
                .isFalse();
    }

    @Test
    void tooFewDrawsProveNothing() {
        assertThat(isAbsent(100, DRAWS, (theta, x, y, noise) -> noise)).isFalse();
        assertThat(isAbsent(POINTS, 2, (theta, x, y, noise) -> noise)).isFalse();
    }

    private static boolean isAbsent(int points, int each, Law law) {
        RandomGenerator random = Streams.open(1);
        List<Draws> draws = Stream.generate(() -> new double[] {random.nextGaussian()})
                .limit(points)
                .map(theta -> new Draws(0, theta, new double[0]))
                .toList();
        return Dependence.isAbsent(
                draws,
                some -> IntStream.range(0, each)
                        .mapToObj(k -> {
                            double theta = some.theta()[0];
                            double[] noise = {random.nextGaussian(), random.nextGaussian()};
                            double value = law.of(theta, noise[0], noise[1], random.nextGaussian());
                            double[] earlier =
                                    Arrays.stream(noise).map(x -> x + theta).toArray();
                            return new Coding.Row(earlier, new double[] {value}, new int[] {k});
                        })
                        .toArray(Coding.Row[]::new));
    }
}
