package org.epabc.internal.cli.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class AllowanceTest {
    private long now;
    private final Allowance allowance = new Allowance(() -> now);

    /** The bytes kept of so many results, which come at even intervals. */
    private double kept(int results, int bytes, double secondsEach, long journalLength) {
        allowance.start();
        double kept = 0;
        for (int i = 0; i < results; i++) {
            now += (long) (secondsEach * 1e9);
            kept += allowance.admits(100, bytes, journalLength) ? bytes : 0;
        }
        return kept;
    }

    @Test
    void keepsEveryCostlyResult() {
        assertThat(kept(100, 1_000_000, 1, 0)).isEqualTo(1e8);
        assertThat(kept(10_000, 20, 1e-3, 0)).isEqualTo(2e5);
    }

    @Test
    void keepsCheapResultsOnlyAtItsRate() {
        assertThat(kept(100_000, 1_000_000, 1e-3, 0)).isCloseTo(100 * Allowance.BYTES_A_SECOND, withinPercentage(1));
    }

    @Test
    void slowsDownAsTheJournalGrows() {
        assertThat(kept(100_000, 100_000, 1e-3, 2_560_000_000L))
                .isCloseTo(10 * Allowance.BYTES_A_SECOND, withinPercentage(2));
    }

    @Test
    void slowTasksThatEndTogetherAreAllKept() {
        assertThat(kept(1, 1_000_000, 60, 0) + kept(31, 1_000_000, 0, 0)).isEqualTo(32e6);
    }
}
