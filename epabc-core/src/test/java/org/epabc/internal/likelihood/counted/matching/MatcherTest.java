package org.epabc.internal.likelihood.counted.matching;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Norm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatcherTest {
    @ParameterizedTest
    @CsvSource({"1,0,EUCLIDEAN", "1,0.25,EUCLIDEAN", "1,1,MAXIMUM", "2,0,EUCLIDEAN", "2,0.75,EUCLIDEAN", "3,0.5,MAXIMUM"
    })
    void searchesAgreeWithALoopOverSites(int dimension, double epsilon, Norm norm) {
        RandomGenerator random = Streams.open(dimension);
        Ball ball = new Ball(epsilon, norm, false);
        double[] scales = DoubleStream.generate(() -> 1).limit(dimension).toArray();
        for (int trial = 0; trial < 50; trial++) {
            // Values on a lattice fall on the ball's edge, and on each other.
            Supplier<DoubleStream> values = () -> DoubleStream.generate(() -> Math.rint(6 * random.nextGaussian()) / 4);
            double[][] observed = Stream.generate(
                            () -> values.get().limit(dimension).toArray())
                    .limit(1 + random.nextInt(40))
                    .toArray(double[][]::new);
            double[] summaries = values.get().limit(60L * dimension).toArray();
            Arrays.fill(summaries, 0, dimension, Double.NaN);
            Matcher.Run run = (dimension == 1
                            ? new LineMatcher(observed, 1, epsilon)
                            : new WindowMatcher(observed, scales, ball))
                    .start();
            int[] accepted = new int[observed.length];

            run.count(summaries, 0, 25, accepted);
            run.count(summaries, 25, 60, accepted);

            for (int i = 0; i < observed.length; i++) {
                double[] target = observed[i];
                double[] distances = IntStream.range(1, 60)
                        .mapToDouble(k -> {
                            DoubleStream gaps = IntStream.range(0, dimension)
                                    .mapToDouble(j -> Math.abs(summaries[k * dimension + j] - target[j]));
                            return norm == Norm.MAXIMUM
                                    ? gaps.max().orElseThrow()
                                    : Math.sqrt(gaps.map(gap -> gap * gap).sum());
                        })
                        .toArray();
                assertThat(accepted[i])
                        .isEqualTo(Arrays.stream(distances)
                                .filter(distance -> distance <= epsilon)
                                .count());
                assertThat(run.nearest()[i])
                        .isCloseTo(Arrays.stream(distances).min().orElseThrow(), within(1e-15));
            }
        }
    }

    @Test
    void anAtomMatchesOnlyItself() {
        double[][] observed = {{0}, {0.1}, {0}, {5}};
        double[] summaries = {0, 0.05, Double.NaN, -0.0, 0.3, 4.9, 0};
        Matcher.Run run = new AtomMatcher(
                        observed,
                        new Axes(new double[] {1}, new double[][] {{0}}),
                        some -> new LineMatcher(some, 1, 0.25))
                .start();
        int[] accepted = new int[observed.length];

        run.count(summaries, 0, 2, accepted);
        run.count(summaries, 2, summaries.length, accepted);

        assertThat(accepted).containsExactly(3, 2, 3, 1);
        assertThat(run.nearest()).containsExactly(new double[] {0, 0.05, 0, 0.1}, within(1e-12));
    }

    @Test
    void ballVolumesHaveTheirClosedForms() {
        assertThat(Norm.EUCLIDEAN.logVolume(1, 0.3)).isCloseTo(Math.log(0.6), within(1e-14));
        assertThat(Norm.EUCLIDEAN.logVolume(3, 0.3)).isCloseTo(Math.log(4 * Math.PI * 0.027 / 3), within(1e-14));
        assertThat(Norm.MAXIMUM.logVolume(2, 0.3)).isCloseTo(Math.log(0.36), within(1e-14));
    }
}
