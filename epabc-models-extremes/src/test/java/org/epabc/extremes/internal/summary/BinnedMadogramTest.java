package org.epabc.extremes.internal.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.kernel.ScalarKernel;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.process.BrownResnick;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BinnedMadogramTest {
    private static final ScalarKernel KERNEL = new ScalarKernel();

    /** Twelve stations have 66 pairs, and the bins end at the ranks 6 * 11^(b / 3): 6, 13, 30 and 66. */
    @Test
    void isItsDefinitionOverTheObservedStations() {
        Network network = Fixtures.network(13);
        double[] field = Fixtures.fields(new BrownResnick().simulator(network, KERNEL), 1, 20, 1, 1);
        field[4] = Double.NaN;
        Layout layout = Layout.of(field).withDistances(network.distances());
        List<int[]> pairs = new ArrayList<>();
        for (int j : layout.observed()) {
            Arrays.stream(layout.observed()).filter(k -> k < j).forEach(k -> pairs.add(new int[] {j, k}));
        }
        pairs.sort(Comparator.comparingDouble(pair -> network.distances()[pair[0]][pair[1]]));
        double[] x = Arrays.stream(field).map(Math::log).toArray();
        double[] seen = Arrays.stream(x).filter(Double::isFinite).toArray();
        double mean = StatUtils.mean(seen);
        double sd = Math.sqrt(StatUtils.populationVariance(seen));
        double[] gaps =
                pairs.stream().mapToDouble(p -> Math.abs(x[p[0]] - x[p[1]]) / 2).toArray();
        double tilt = 0;
        for (int p = 0; p < 24; p++) {
            tilt += gaps[p] * ((x[pairs.get(p)[0]] + x[pairs.get(p)[1]]) / 2 - mean) / sd;
        }
        double[] expected = {
            mean,
            Math.log(StatUtils.mean(gaps, 30, 36)),
            Math.log(StatUtils.mean(gaps, 13, 17) / StatUtils.mean(gaps, 30, 36)),
            Math.log(StatUtils.mean(gaps, 6, 7) / StatUtils.mean(gaps, 13, 17)),
            Math.log(StatUtils.mean(gaps, 0, 6) / StatUtils.mean(gaps, 6, 7)),
            Arrays.stream(seen).map(value -> Math.pow((value - mean) / sd, 3)).sum() / 12,
            tilt / StatUtils.sum(gaps, 0, 24)
        };
        assertThat(Fixtures.summaries(new BinnedMadogram.Factory(KERNEL).create(layout), field, 13))
                .containsExactly(expected, within(2e-5));
    }

    @ParameterizedTest
    @CsvSource({"3, 2", "4, 2", "5, 3", "9, 3", "10, 7", "11, 7", "200, 7"})
    void isFiniteForConstantAndHugeFieldsAndRejectsInvalidOnes(int size, int dimension) {
        SummaryStatistic summary = Fixtures.binnedMadogram(Fixtures.network(size), KERNEL);
        assertThat(summary.dimension()).isEqualTo(dimension);
        for (double odd : new double[] {2, 1e-300, 1e300, 0, -1, Double.NaN, Double.POSITIVE_INFINITY}) {
            double[] field = new double[size];
            Arrays.fill(field, 2);
            field[1] = odd;
            boolean valid = odd > 0 && Double.isFinite(odd);
            assertThat(Arrays.stream(Fixtures.summaries(summary, field, size)))
                    .allMatch(value -> Double.isFinite(value) == valid);
        }
    }
}
