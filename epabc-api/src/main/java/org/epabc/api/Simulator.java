package org.epabc.api;

import java.util.random.RandomGenerator;

/**
 * Draws chunks {@code y ~ f(. | theta)}, in two stages, so that work which depends on {@code theta} alone is done once
 * for many chunks. A simulator is used from many threads at once; each {@link Sampler} stays on one.
 *
 * <p>Chunks must depend on nothing but {@code theta}, the count and the generator. A chunk that cannot be drawn, such as
 * a population that explodes, is filled with NaN: it counts as a rejection and is reported.
 */
@FunctionalInterface
public interface Simulator {
    /** Sets up for one parameter value, in natural units. {@code theta} stays unchanged while the sampler is in use. */
    Sampler at(double[] theta);

    /** The number of components of a chunk. */
    default int length() {
        return 1;
    }

    /**
     * Draws {@code count} chunks at each parameter value, and writes them one after another from the start of the buffer
     * {@code chunks}. The engine calls only this method. Override it where a call has a high fixed cost.
     *
     * @throws SimulatorException if a draw fails
     */
    default void simulate(double[][] thetas, int count, RandomGenerator random, double[] chunks) {
        for (int m = 0; m < thetas.length; m++) {
            try {
                at(thetas[m]).draw(random, count, chunks, m * count * length());
            } catch (SimulatorException e) {
                throw e;
            } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
                throw new SimulatorException(e.toString(), thetas[m], e);
            }
        }
    }

    /**
     * A law under one of its conditions. A learned likelihood fits one density to all simulators whose laws are
     * {@code equals}, so each of their simulations informs the others. {@link Factors} makes such simulators.
     */
    interface Conditioned extends Simulator {
        Factors.Conditional law();

        /** What {@link #law()} was given. It must not be changed. */
        double[] condition();
    }

    /**
     * One row of a series that can only be drawn whole. Its factor is the density of that row given the earlier ones, which
     * a learned likelihood finds; {@link #at} draws the row without regard to them. {@link Factors} makes such simulators.
     */
    interface InSeries extends Simulator {
        Factors.Series law();

        /** Those of each of the series' steps. All rows of one series give the very same array, which must not be changed. */
        double[][] covariates();

        /** The row's place in its series, from 0. */
        int step();
    }

    /** A simulator that is set up for one parameter value. */
    @FunctionalInterface
    interface Sampler {
        /** Writes {@code count} independent chunks one after another into the buffer, starting at {@code offset}. */
        void draw(RandomGenerator random, int count, double[] chunks, int offset);
    }
}
