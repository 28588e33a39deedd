package org.epabc.extremes.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.epabc.api.InputException;
import org.epabc.api.Layout;
import org.epabc.api.Options;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.ExtremesPlugin;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.kernel.KernelChoice;
import org.epabc.extremes.internal.kernel.ScalarKernel;
import org.epabc.extremes.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MadogramTest {
    private static final Kernel KERNEL = new ScalarKernel();

    @ParameterizedTest
    @CsvSource({"3, 1, 1e-3", "5, 1, 2e-3", "17, 1, 1e-3", "79, 1, 1e-4", "79, 3, 1e-3", "300, 1, 1e-4"})
    void isTheLeastSquaresLineOverTheObservedPairs(int size, int everyNth, double tolerance) {
        Network network = Fixtures.network(size);
        double[] pattern = IntStream.range(0, size)
                .mapToDouble(j -> j % everyNth == 0 ? 1 : Double.NaN)
                .toArray();
        Layout layout = Layout.of(pattern).withDistances(network.distances());
        // Values on a grid of uniforms keep apart, so that rounding them to floats is no part of the error.
        List<Integer> ranks = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        for (int seed = 0; seed < 10; seed++) {
            Collections.shuffle(ranks, new java.util.Random(seed));
            double[] field = IntStream.range(0, size)
                    .mapToDouble(j -> -pattern[j] / Math.log((ranks.get(j) + 0.5) / size))
                    .toArray();
            assertThat(Fixtures.summaries(new Madogram.Factory(KERNEL).create(layout), field, size))
                    .containsExactly(reference(field, layout), within(tolerance));
        }
    }

    @Test
    void tiesGiveAFiniteSummaryAndInvalidFieldsDoNot() {
        SummaryStatistic madogram =
                Fixtures.madogram(Fixtures.network(3), KernelChoice.current().kernel());
        double[] fields = {
            2, 2, 2, 1, Double.NaN, 2, 1, 0, 2, 1, -3, 2, 1, Double.POSITIVE_INFINITY, 2, 1e-300, 1e300, 2
        };
        double[] summaries = Fixtures.summaries(madogram, fields, 3);
        assertThat(summaries[0]).isCloseTo(-25 * Math.log(2), within(1e-3));
        assertThat(Arrays.stream(summaries, 2, 10)).allMatch(s -> s.isNaN());
        assertThat(Arrays.stream(summaries, 10, 12)).allMatch(Double::isFinite);
    }

    @Test
    void aFieldHasTheSameSummaryWhereverItStands() {
        Network network = Fixtures.network(17);
        SummaryStatistic madogram =
                Fixtures.madogram(network, KernelChoice.current().kernel());
        double[] fields = Fixtures.fields(Fixtures.schlather(network, false, KERNEL), 1, 10, 37, 1);
        double[] together = Fixtures.summaries(madogram, fields, 17);
        for (int k = 0; k < 37; k++) {
            assertThat(Fixtures.summaries(madogram, Arrays.copyOfRange(fields, 17 * k, 17 * k + 17), 17))
                    .containsExactly(together[2 * k], together[2 * k + 1]);
        }
    }

    @Test
    void refusesLayoutsThatGiveNoLine() {
        SummaryStatistic.Factory factory =
                new ExtremesPlugin().summaries().get(0).create(Options.of(Map.of()));
        Layout three = Layout.of(new double[3]);
        assertThatThrownBy(() -> factory.create(three))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("needs the distances");
        assertThatThrownBy(() -> factory.create(three.withDistances(new double[][] {{0, 1, 1}, {1, 0, 1}, {1, 1, 0}})))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the same distance apart");
        assertThatThrownBy(() -> factory.create(three.withDistances(new double[][] {{0, 1, 0}, {1, 0, 2}, {0, 2, 0}})))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("components 1 and 3");
    }

    private static double[] reference(double[] field, Layout layout) {
        SimpleRegression line = new SimpleRegression();
        for (int j : layout.observed()) {
            for (int k : layout.observed()) {
                if (k < j) {
                    line.addData(
                            Math.log(layout.distances().orElseThrow()[j][k]),
                            Math.log(Math.abs(Math.exp(-1 / field[j]) - Math.exp(-1 / field[k]))));
                }
            }
        }
        return new double[] {line.getIntercept(), line.getSlope()};
    }
}
