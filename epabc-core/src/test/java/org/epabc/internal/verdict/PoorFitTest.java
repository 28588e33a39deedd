package org.epabc.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.result.Diagnostics;
import org.junit.jupiter.api.Test;

class PoorFitTest {
    /** If each of 200 sites fails with probability 0.1, more than 32 do with probability 0.003. */
    @Test
    void warnsOnlyBeyondWhatChanceGives() {
        assertThat(PoorFit.of(sites(32, 0.5))).isEmpty();
        assertThat(PoorFit.of(sites(33, 0.5)).orElseThrow().message()).contains("33 of 200", "about 10", "row 0");
        assertThat(PoorFit.of(sites(0, Double.NaN))).isEmpty();
    }

    private static List<Diagnostics.Site> sites(int failing, double others) {
        return IntStream.range(0, 200)
                .mapToObj(i -> new Diagnostics.Site("row " + i, 1, 1, 0, new double[0], i < failing ? 0.01 : others))
                .toList();
    }
}
