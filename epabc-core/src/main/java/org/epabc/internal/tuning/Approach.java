package org.epabc.internal.tuning;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.epabc.internal.numerics.Vectors;

/**
 * The step size of EP on factors that can be evaluated, as a state with one transition. From a wide prior the steps are
 * short, which tempers the likelihood, and they lengthen as the approximation closes in.
 *
 * @param ceiling the longest step, which falls while passes swing back and forth
 * @param alpha the step to try next
 * @param reach how far a block may move the marginals, as a divergence for each dimension
 * @param step the last pass's, in standard deviations
 */
public record Approach(
        Goal goal, int passes, double ceiling, double alpha, double reach, double[] step, Optional<Ending> ending) {
    private static final double USUAL_CEILING = 0.8;
    private static final double LOWEST_CEILING = 0.1;
    private static final double USUAL_REACH = 0.25;

    /** A run that has taken this many passes without settling is not going to. */
    private static final int PATIENCE = 120;

    /** The goal's accuracy is how far a further, undamped pass may still move the answer. */
    public static Approach start(Goal goal) {
        double ceiling = Objects.requireNonNullElse(goal.damping(), USUAL_CEILING);
        return new Approach(goal, 0, ceiling, ceiling, USUAL_REACH, new double[0], Optional.empty());
    }

    /** Whether passes have swung back and forth. */
    public boolean hasSwung() {
        return goal.damping() == null && ceiling < USUAL_CEILING;
    }

    /**
     * After a pass.
     *
     * @param taken its shortest step
     * @param moved how it moved each mean and spread
     */
    public Approach next(double taken, double[] moved) {
        double length = Math.sqrt(Vectors.dot(moved, moved));
        double before = Math.sqrt(Vectors.dot(step, step));
        double cosine = step.length == 0 ? 0 : Vectors.dot(step, moved) / (length * before);
        boolean swings = cosine < -0.5 && length > 0.7 * before && goal.damping() == null;
        double lower = swings ? Math.max(LOWEST_CEILING, 0.7 * ceiling) : ceiling;
        boolean shortened = taken < ceiling;
        // Where shortened steps keep their direction, the posterior is far off, and longer ones are safe.
        double further = shortened && cosine > 0.9 ? 2 * reach : USUAL_REACH;
        double move = Arrays.stream(moved).map(Math::abs).max().orElse(0) / taken;
        return new Approach(
                goal,
                passes + 1,
                lower,
                Math.min(lower, 8 * taken),
                further,
                moved,
                endingAfter(!shortened && move < goal.accuracy()));
    }

    private Optional<Ending> endingAfter(boolean settled) {
        if (settled) {
            return Optional.of(Ending.CONVERGED);
        }
        if (passes + 1 >= goal.maxPasses()) {
            return Optional.of(Ending.OUT_OF_PASSES);
        }
        // The user's shorter steps get more passes.
        double patience = PATIENCE * USUAL_CEILING / Objects.requireNonNullElse(goal.damping(), USUAL_CEILING);
        return passes + 1 >= patience ? Optional.of(Ending.UNSETTLED) : Optional.empty();
    }
}
