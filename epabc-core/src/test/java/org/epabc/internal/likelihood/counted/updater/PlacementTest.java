package org.epabc.internal.likelihood.counted.updater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.hybrid.ProposalPoints;
import org.junit.jupiter.api.Test;

class PlacementTest {
    private static final double[] RATES = {0.1};
    private static final Ask RIGHT_HALF = new Ask(0, 0.1, x -> x[0] > 0 ? 1 : 0);

    private final ProposalPoints pool = new ProposalPoints(
            Ask.FAMILY, RIGHT_HALF.global(), new OneSite(1).unitPoints(ProposalPoints.sizeFor(1024)));
    private final Placement placement = Placement.of(pool, RIGHT_HALF, RATES).orElseThrow();

    @Test
    void nothingIsPlacedWithoutAUsableImportance() {
        assertThat(Placement.of(pool, new Ask(0, 0.1, Optional.empty()), RATES)).isEmpty();
        assertThat(Placement.of(pool, new Ask(0, 0.1, x -> Double.NaN), RATES)).isEmpty();
    }

    @Test
    void drawsGoWhereErrorsMatterAndNoPointIsLeftOut() {
        int[] draws = placement.first(20, 2);

        assertThat(total(draws)).isCloseTo(20.0 * pool.size(), withinPercentage(10));
        assertThat(Arrays.stream(draws).min().orElseThrow()).isGreaterThanOrEqualTo(2);
        assertThat(total(IntStream.range(0, draws.length)
                        .map(m -> pool.points()[m][0] > 0 ? draws[m] : 0)
                        .toArray()))
                .isGreaterThan(0.8 * total(draws));
    }

    @Test
    void furtherDrawsMakeUpForAnEvenStart() {
        int[] even = IntStream.range(0, pool.size()).map(m -> 20).toArray();
        int[] more = placement.further(even, 80);
        int[] all = IntStream.range(0, pool.size()).map(m -> even[m] + more[m]).toArray();

        assertThat(total(more)).isCloseTo(80.0 * pool.size(), withinPercentage(10));
        assertThat(placement.worth(even)).isLessThan(0.6 * total(even));
        // By Cauchy and Schwarz, no placement is worth more than its draws.
        assertThat(placement.worth(all)).isBetween(0.95 * total(all), total(all));
    }

    @Test
    void aPointOutOfUseGetsNoFurtherDraws() {
        int[] drawn = IntStream.range(0, pool.size()).map(m -> m % 2 * 4).toArray();
        int[] more = placement.further(drawn, 50);

        assertThat(IntStream.range(0, pool.size())).allMatch(m -> (more[m] > 0) == (drawn[m] > 0));
    }

    private static double total(int[] draws) {
        return Arrays.stream(draws).sum();
    }
}
