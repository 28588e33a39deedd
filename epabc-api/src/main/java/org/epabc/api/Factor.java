package org.epabc.api;

import java.util.Optional;

/**
 * One factor {@code l_i(theta)} of the likelihood, which EP approximates by one site. It is {@link Simulated} or has a
 * known {@link Density}, and a model may mix the two. Factors are immutable and are used from many threads at once.
 * {@code Factors} builds the usual kinds.
 */
public sealed interface Factor {
    /** The chunk of data as the user would name it, such as {@code year 1995}. */
    String label();

    /** Whether this factor is part of a composite likelihood, which treats dependent chunks as independent. */
    default boolean isComposite() {
        return false;
    }

    /**
     * The ABC factor {@code l_i(theta) = P(|s(y) - s(observed)| <= epsilon)}, with {@code y} drawn by the simulator at
     * {@code theta} and {@code s} the summary.
     */
    non-sealed interface Simulated extends Factor {
        /** The observed chunk, as long as the simulator's chunks. A missing component is NaN. */
        double[] observed();

        /** The law of the chunk. Factors whose simulators are {@code equals} share their simulations. */
        Simulator simulator();

        /** The model's own summary, which a run file may replace. Equal summaries are computed once for each chunk. */
        default SummaryStatistic summary() {
            return SummaryStatistic.identity(layout());
        }

        /** What a summary needs to know about this chunk. */
        default Layout layout() {
            return Layout.of(observed());
        }

        /** The density of the observed chunk under the simulator, if it can be written down. {@code likelihood: known} takes it. */
        default Optional<Density> density() {
            return Optional.empty();
        }
    }

    /** A factor that can be evaluated. Its site is updated by weighting, with no simulation and no epsilon. */
    non-sealed interface Density extends Factor {
        /** {@code log l_i(theta)}, for {@code theta} in natural units. Minus infinity is allowed and NaN is not. */
        double logDensity(double[] theta);
    }

    /**
     * What a factor also implements to say which rows of its table it observes, as those of {@code Factors} do. A
     * parameter with a value for each level of a column needs it.
     */
    interface OfRows {
        int firstRow();

        /** The last row, which is the first for a chunk of one row. */
        int lastRow();
    }
}
