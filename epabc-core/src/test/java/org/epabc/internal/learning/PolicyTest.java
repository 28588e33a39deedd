package org.epabc.internal.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.epabc.internal.learning.Policy.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The policy alone, on reports that the test makes up. */
class PolicyTest {
    private static final double ACCURACY = 0.1;
    private static final Policy.Goal GOAL = new Policy.Goal(ACCURACY, 400, 2, 2);
    private static final long AMPLE = 10_000_000_000L;

    @Test
    void roundsRaiseThePowerFromAboutOneChunkToTheLastAndThenTrain() {
        List<Policy> steps = follow(
                Policy.start(GOAL, AMPLE),
                policy -> policy.stage() == Stage.ROUND ? Policy.Report.ofRound(true, AMPLE) : spread(0));
        List<Policy> rounds =
                steps.stream().filter(step -> step.stage() == Stage.ROUND).toList();

        assertThat(rounds)
                .hasSizeGreaterThan(1)
                .extracting(Policy::power)
                .isSorted()
                .doesNotHaveDuplicates()
                .endsWith(GOAL.lastPower());
        assertThat(400 * rounds.get(0).power()).isBetween(0.75, 3.0);
        assertThat(steps.subList(rounds.size(), steps.size()))
                .extracting(Policy::stage)
                .containsExactly(Stage.TRAINING, Stage.ENOUGH);
    }

    @Test
    void roundsGoOnWhileTheDesignMovesButNotForEver() {
        List<Policy> moving = follow(
                Policy.start(GOAL, AMPLE),
                policy -> policy.stage() == Stage.ROUND ? Policy.Report.ofRound(false, AMPLE) : spread(0));

        assertThat(moving)
                .filteredOn(step -> step.stage() == Stage.ROUND && step.power() == GOAL.lastPower())
                .hasSizeGreaterThan(2);
        assertThat(last(moving).stage()).isEqualTo(Stage.ENOUGH);
    }

    /** The members' spread falls as the root of the draws, so the accuracy needs {@code variance / accuracy^2} of them. */
    @ParameterizedTest
    @ValueSource(doubles = {1000, 3000, 20_000})
    void trainingsStopSoonAfterTheErrorIsSmallEnough(double variance) {
        Policy end = last(follow(
                Policy.training(GOAL, AMPLE), policy -> spread(Math.sqrt(variance / (double) policy.held()))));

        assertThat(end.stage()).isEqualTo(Stage.ENOUGH);
        assertThat((double) end.held() * ACCURACY * ACCURACY / variance).isBetween(1.0, 5.0);
    }

    @Test
    void aLawThatIsNotLearnedAtOnceGetsManyMoreDrawsHoweverNearItSeems() {
        Policy first = Policy.training(GOAL, AMPLE);

        assertThat(first.next(spread(0.3 * ACCURACY)).stage()).isEqualTo(Stage.ENOUGH);
        assertThat(first.next(spread(0.9 * ACCURACY)).held()).isGreaterThanOrEqualTo(4 * first.held());
        assertThat(first.next(spread(ACCURACY)).held()).isGreaterThanOrEqualTo(4 * first.held());
    }

    @Test
    void anErrorThatNeverFallsStallsAfterMoreDrawsAndCapacity() {
        List<Policy> steps = follow(Policy.training(GOAL, AMPLE), policy -> spread(1.1 * ACCURACY));

        assertThat(last(steps).stage()).isEqualTo(Stage.STALLED);
        assertThat(steps.subList(0, steps.size() - 1))
                .extracting(Policy::held)
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(steps).extracting(Policy::capacity).isSorted();
        assertThat(last(steps).capacity()).isGreaterThan(steps.get(0).capacity());
    }

    @Test
    void aNearMissTakesMoreFreshDrawsInPlaceOfATraining() {
        Policy second = Policy.training(GOAL, AMPLE).next(spread(3 * ACCURACY));
        Policy.Report near = new Policy.Report(true, 0.8 * ACCURACY, 0.55 * ACCURACY, 0, false, AMPLE);

        Policy again = second.next(near);

        assertThat(again.draws()).isZero();
        double noise = near.noise() * Math.sqrt((double) second.fresh() / (double) again.fresh());
        assertThat(GOAL.isMetBy(new Policy.Report(true, near.spread(), noise, 0, false, AMPLE)))
                .isTrue();
        assertThat(again.next(near).draws()).isPositive();
    }

    @Test
    void onlyMembersThatAreNearTheGoalGoOnAsTheyAre() {
        Policy first = Policy.training(GOAL, AMPLE);
        Policy second = first.next(spread(1.2 * ACCURACY));

        assertThat(second.goesOn()).isFalse();
        assertThat(second.next(spread(1.2 * ACCURACY)).goesOn()).isTrue();
        assertThat(second.next(spread(3 * ACCURACY)).goesOn()).isFalse();
        assertThat(second.next(new Policy.Report(true, ACCURACY, 0, 1, false, AMPLE))
                        .goesOn())
                .isFalse();
    }

    @Test
    void aTrainingTooSmallForItsChunksGetsDrawsAndNotCapacity() {
        Policy first = Policy.training(new Policy.Goal(ACCURACY, 4000, 2, 2), AMPLE);
        Policy second = first.next(new Policy.Report(true, 10, 0, 1, false, AMPLE));

        assertThat(second.held()).isGreaterThan(first.held());
        assertThat(second.capacity()).isEqualTo(first.capacity());
        assertThat(second.power()).isEqualTo(first.power());
    }

    @Test
    void aMisfitOrAnUncoveredPosteriorIsNeverEnough() {
        Policy first = Policy.training(GOAL, AMPLE);

        assertThat(last(follow(first, policy -> new Policy.Report(true, 0.01, 0.01, 1, false, AMPLE)))
                        .stage())
                .isEqualTo(Stage.STALLED);
        assertThat(last(follow(first, policy -> new Policy.Report(false, 0.01, 0.01, 0, false, AMPLE)))
                        .stage())
                .isEqualTo(Stage.STALLED);
    }

    @Test
    void nothingIsEnoughWhoseErrorExceedsTheAccuracy() {
        assertThat(GOAL.isMetBy(new Policy.Report(true, 0.4 * ACCURACY, 0.4 * ACCURACY, 0, false, 0)))
                .isTrue();
        assertThat(GOAL.isMetBy(new Policy.Report(true, 0.8 * ACCURACY, 0.8 * ACCURACY, 0, false, 0)))
                .isFalse();
        assertThat(GOAL.isMetBy(spread(Double.NaN))).isFalse();
    }

    @Test
    void anAnswerThatHangsOnAnExtrapolationGetsNoMorePrecision() {
        Policy first = Policy.training(GOAL, AMPLE);

        assertThat(first.next(new Policy.Report(true, 2 * ACCURACY, 0, 0, true, AMPLE))
                        .stage())
                .isEqualTo(Stage.STALLED);
        assertThat(first.next(spread(2 * ACCURACY)).stage()).isEqualTo(Stage.TRAINING);
    }

    /** More training would not lower the noise of the fresh draws, which the budget has cut short. */
    @Test
    void theBudgetIsBlamedForTheNoiseOfTooFewFreshDraws() {
        assertThat(Policy.training(GOAL, AMPLE)
                        .next(new Policy.Report(true, 0.01, 2 * ACCURACY, 0, false, AMPLE))
                        .stage())
                .isEqualTo(Stage.OUT_OF_SIMULATIONS);
    }

    /** A mean of {@code n} chunks is told to {@code sqrt(n / draws)} sds. */
    @ParameterizedTest
    @ValueSource(ints = {1, 400, 100_000})
    void freshDrawsAreEnoughToTellABiasOfTheAccuracy(int chunks) {
        long draws = Policy.freshDraws(new Policy.Goal(ACCURACY, chunks, 2, 2), AMPLE);

        assertThat(Math.sqrt(chunks / (double) draws)).isLessThan(ACCURACY);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 300, 3000, 30_000, 300_000, 3_000_000})
    void theBudgetIsKeptAndBlamed(long budget) {
        AtomicLong left = new AtomicLong(budget);

        Policy end = last(follow(Policy.start(GOAL, budget), policy -> {
            long remaining = left.addAndGet(-(policy.number() == 1 ? policy.cost() : policy.draws()));
            return policy.stage() == Stage.ROUND
                    ? Policy.Report.ofRound(true, remaining)
                    : new Policy.Report(true, 1, 0, 0, false, remaining);
        }));

        assertThat(end.stage()).isEqualTo(Stage.OUT_OF_SIMULATIONS);
        assertThat(left.get()).isNotNegative();
    }

    private static Policy.Report spread(double error) {
        return new Policy.Report(true, error, 0, 0, false, AMPLE);
    }

    /** Every state, the ending last. */
    private static List<Policy> follow(Policy first, Function<Policy, Policy.Report> step) {
        List<Policy> states = new ArrayList<>(List.of(first));
        while (!last(states).hasEnded()) {
            assertThat(states).hasSizeLessThan(100);
            states.add(last(states).next(step.apply(last(states))));
        }
        return states;
    }

    private static Policy last(List<Policy> states) {
        return states.get(states.size() - 1);
    }

    @Test
    void theLoosestAccuracyStillHasATraining() {
        for (double length : new double[] {1, 3.5, 5000}) {
            assertThat(Policy.training(new Policy.Goal(1, 10_000, 1, 1, length), Long.MAX_VALUE)
                            .stage())
                    .isEqualTo(Policy.Stage.TRAINING);
        }
    }
}
