package org.epabc.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The transition by itself, on moves that are made up. */
class ApproachTest {
    private static final Approach START = Approach.start(new Goal(0.1, 300, null));

    @Test
    void aSmallMoveEndsTheRunOnlyIfItsStepWasWhole() {
        double[] tiny = {1e-6, 0};

        assertThat(START.next(START.alpha(), tiny).ending()).contains(Ending.CONVERGED);
        assertThat(START.next(1e-3, tiny).ending()).isEmpty();
    }

    @Test
    void theReachGrowsWhileShortenedStepsKeepTheirDirection() {
        Approach straight = START.next(0.01, new double[] {1, 0}).next(0.01, new double[] {1, 0.1});

        assertThat(straight.reach()).isGreaterThan(START.reach());
        assertThat(straight.next(0.01, new double[] {0, 1}).reach()).isEqualTo(START.reach());
    }

    @Test
    void swingsLowerTheStepUnlessTheUserChoseIt() {
        Approach own = swing(swing(START));
        Approach users = swing(swing(Approach.start(new Goal(0.1, 300, 0.5))));

        assertThat(own.hasSwung()).isTrue();
        assertThat(own.alpha()).isLessThan(START.alpha());
        assertThat(users.hasSwung()).isFalse();
        assertThat(users.alpha()).isEqualTo(0.5);
    }

    @Test
    void aRunThatNeverSettlesEndsWithItsCause() {
        assertThat(endOfSwings(START).ending()).contains(Ending.UNSETTLED);
        assertThat(endOfSwings(Approach.start(new Goal(0.1, 7, null))).ending()).contains(Ending.OUT_OF_PASSES);
    }

    private static Approach swing(Approach approach) {
        return approach.next(approach.alpha(), new double[] {approach.passes() % 2 == 0 ? 1 : -1});
    }

    private static Approach endOfSwings(Approach start) {
        Approach approach = start;
        while (approach.ending().isEmpty()) {
            approach = swing(approach);
        }
        return approach;
    }
}
