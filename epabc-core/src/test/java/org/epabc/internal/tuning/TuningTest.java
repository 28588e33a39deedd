package org.epabc.internal.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.epabc.internal.ep.Pass;
import org.epabc.internal.ep.StepSize;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The transition by itself, on reports that are made up. Nothing is simulated. */
class TuningTest {
    private static final Goal GOAL = new Goal(0.1, 300, null);
    private static final int STATISTICS = 5;

    /** What a made-up pass did. */
    private record Seen(
            double move, double error, int putOff, boolean unmatched, boolean recycled, Optional<Ending> spent) {
        static Seen still(double error) {
            return moving(0, error);
        }

        static Seen moving(double move, double error) {
            return new Seen(move, error, 0, false, true, Optional.empty());
        }

        Seen without(int sites, boolean forWantOfMatches) {
            return new Seen(move, error, sites, forWantOfMatches, recycled, spent);
        }

        Seen independent() {
            return new Seen(move, error, putOff, unmatched, false, spent);
        }

        Seen spending(Ending budget) {
            return new Seen(move, error, putOff, unmatched, recycled, Optional.of(budget));
        }

        Report report() {
            BitSet sites = new BitSet();
            sites.set(0, putOff);
            Pass pass = new Pass(1, new double[] {move, 0}, 0, error, 0, false, sites, List.of());
            return new Report(pass, error, 1, false, recycled, true, unmatched, spent);
        }
    }

    /** Every tuning of a run, the ended one last. {@code passes} is given the tuning and the number of the pass. */
    private static List<Tuning> run(Goal goal, BiFunction<Tuning, Integer, Seen> passes) {
        List<Tuning> course = new ArrayList<>();
        Tuning tuning = Tuning.start(goal, STATISTICS, 0, Seen.still(Double.NaN).report());
        course.add(tuning);
        while (tuning.ending().isEmpty()) {
            tuning = tuning.next(passes.apply(tuning, course.size()).report());
            course.add(tuning);
        }
        return course;
    }

    private static Tuning last(List<Tuning> course) {
        return course.get(course.size() - 1);
    }

    /** A pass that stays put, with the error that it was asked for. */
    private static Seen ideal(Tuning tuning) {
        return Seen.still(tuning.precision().error());
    }

    @Test
    void precisionRisesByStagesUntilTheAccuracyIsMet() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> ideal(tuning));

        assertThat(last(course).ending()).contains(Ending.CONVERGED);
        assertThat(course.get(0).precision().rough()).isTrue();
        assertThat(last(course).precision().error()).isBetween(0.085, 0.1);
        for (int k = 1; k < course.size(); k++) {
            assertThat(course.get(k).precision().error()
                            / course.get(k - 1).precision().error())
                    .isBetween(0.39, 1.0);
        }
    }

    @Test
    void aRoughPassNeverEndsTheRun() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> Seen.still(0.001));

        assertThat(course).hasSize(3);
        assertThat(last(course).precision().rough()).isFalse();
    }

    @Test
    void anErrorThatEffortDoesNotLowerHasStalled() {
        assertThat(last(run(GOAL, (tuning, pass) -> Seen.still(0.3))).ending()).contains(Ending.STALLED);
    }

    @Test
    void passesThatSwingAreDampedAndEndUnsettled() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> Seen.moving(pass % 2 == 0 ? 2 : -2, 0.2));

        assertThat(last(course).ending()).contains(Ending.UNSETTLED);
        assertThat(last(course).stepSize().alpha()).isBetween(0.01, 0.1);
    }

    @Test
    void dampingRecoversWhenPassesAdvance() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> Seen.moving(pass < 8 && pass % 2 == 0 ? -2 : 2, 0.2));

        assertThat(course.get(8).stepSize().alpha()).isLessThan(0.1);
        assertThat(last(course).stepSize().alpha()).isEqualTo(0.5);
    }

    @Test
    void aPassAfterANoisyOneIsDamped() {
        Tuning start = run(GOAL, (tuning, pass) -> ideal(tuning)).get(0);

        assertThat(start.next(Seen.still(0.8).report()).stepSize().alpha()).isEqualTo(0.5);
        assertThat(start.next(Seen.still(0.2).report()).stepSize().alpha()).isEqualTo(1);
    }

    @Test
    void aPreciseIndependentPassIsTakenWholeAfterANoisyOne() {
        Tuning start = run(GOAL, (tuning, pass) -> ideal(tuning)).get(0);

        assertThat(start.next(Seen.still(0.55).independent().report())
                        .stepSize()
                        .alpha())
                .isEqualTo(1);
    }

    @Test
    void theUsersDampingStands() {
        assertThat(run(new Goal(0.1, 20, 0.7), (tuning, pass) -> Seen.moving(pass % 2 == 0 ? 2 : -2, 0.8)))
                .allMatch(tuning -> tuning.stepSize().equals(new StepSize(0.7, false)));
    }

    @Test
    void aSiteThatIsNeverMatchedEndsTheRun() {
        assertThat(last(run(GOAL, (tuning, pass) -> ideal(tuning).without(1, true)))
                        .ending())
                .contains(Ending.UNMATCHED);
    }

    @Test
    void aMatchedSiteThatIsPutOffDoublesTheDrawsButNotForEver() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> ideal(tuning).without(1, false));

        assertThat(last(course).ending()).contains(Ending.UNSETTLED);
        assertThat(draws(last(course)) / draws(course.get(1))).isCloseTo(64, within(1e-9));
    }

    @Test
    void aStageThatIsTooNoisyToSettleDoublesTheDraws() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> pass == 1 ? ideal(tuning) : Seen.moving(2, 1.5));

        assertThat(draws(last(course)) / draws(course.get(1))).isCloseTo(64, within(1e-9));
    }

    @Test
    void theRoughStageGoesOnUntilFewSitesAreLeftOut() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> ideal(tuning).without(pass < 4 ? 10 : 0, pass < 4));

        assertThat(course.get(3).precision().rough()).isTrue();
        assertThat(draws(course.get(3)) / draws(course.get(0))).isCloseTo(8, within(1e-9));
        assertThat(course.get(4).precision())
                .isEqualTo(run(GOAL, (tuning, pass) -> ideal(tuning)).get(1).precision());
    }

    @ParameterizedTest
    @EnumSource(names = {"OUT_OF_SIMULATIONS", "OUT_OF_TIME"})
    void onlyTimeEndsTheSettlingOnKeptDraws(Ending budget) {
        List<Tuning> course =
                run(GOAL, (tuning, pass) -> Seen.moving(pass < 3 ? 2 : 0, 0.2).spending(budget));

        assertThat(last(course).ending()).contains(budget);
        assertThat(course).hasSize(budget == Ending.OUT_OF_TIME ? 2 : 4);
    }

    @Test
    void theLastPassThatIsAllowedRunsAtTheAccuracy() {
        List<Tuning> course = run(new Goal(0.1, 3, null), (tuning, pass) -> Seen.moving(2, 0.3));

        assertThat(last(course).ending()).contains(Ending.OUT_OF_PASSES);
        assertThat(course.get(2).precision()).isEqualTo(new Precision(0.1, false));
    }

    @Test
    void independentPassesAreAveragedBeforeTheyConverge() {
        List<Tuning> course = run(GOAL, (tuning, pass) -> Seen.still(0.05).independent());

        assertThat(last(course).ending()).contains(Ending.CONVERGED);
        assertThat(course.get(course.size() - 2).stepSize().alpha()).isEqualTo(0.5);
    }

    private static double draws(Tuning tuning) {
        return Math.pow(tuning.precision().error(), -2);
    }
}
