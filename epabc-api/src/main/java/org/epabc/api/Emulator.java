package org.epabc.api;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * Learns the law of one number from simulations, for {@code likelihood: learned}. The engine writes a summary's law as a
 * product of such laws, chooses where to simulate, trains several of each on separate draws and tests them on fresh ones.
 * An emulator is called from many threads at once, and its results follow from its arguments alone.
 */
public interface Emulator {
    /**
     * Fits the law of the values given the inputs and the label. It should throw
     * {@link java.util.concurrent.CancellationException} soon after its thread is interrupted.
     *
     * @param room how flexible the law may be: 0 for a quick and rough fit, 1 as a rule, and more after a fit has failed
     *     its test
     * @return what {@link #read} takes, in this process or another
     */
    byte[] train(Cases cases, int room, RandomGenerator random);

    /**
     * As {@link #train}, given what was trained on a part of these cases. Override it where going on from there saves
     * time. The room, the kind, the support and the inputs' number and scale may all have changed since.
     */
    default byte[] retrain(byte[] earlier, Cases cases, int room, RandomGenerator random) {
        return train(cases, room, random);
    }

    Law read(byte[] trained);

    /** The learner of whole series, if this emulator has one. */
    default Optional<Recurrent> recurrent() {
        return Optional.empty();
    }

    /** The kinds of number. */
    enum Kind {
        /** It has a density, and lies strictly inside its support. */
        CONTINUOUS,
        /** A whole number, whose neighbours are about as likely as itself. */
        WHOLE,
        /** One of the whole numbers from 0 to the top of its support, in no order. */
        CATEGORY
    }

    /**
     * Values in rows. Those of one row are independent draws at the same inputs and label. No array may be changed.
     *
     * @param parameters how many of a row's first inputs are the model's parameters; the others describe the condition
     * @param inputs finite numbers in any units
     * @param labels for each row, a small number that names its condition, for where the inputs do not describe that well;
     *     a negative one names no condition
     */
    record Cases(Kind kind, Range support, int parameters, double[][] inputs, int[] labels, double[][] values) {}

    /** A fitted law. It takes cases of the kind that it was trained on, from many threads at once. */
    interface Law {
        /** The log density of each value, or its log probability if it is discrete. It is finite. */
        double[][] logDensities(Cases cases);

        /** For each value, the probability of one that is no larger. */
        double[][] cdfs(Cases cases);

        /** A new batch, if this law has one. The engine then uses batches alone, which spares it an array for each case. */
        default Optional<Batch> batch() {
            return Optional.empty();
        }
    }

    /** A law at up to {@link #CAPACITY} cases side by side. It stays on one thread, and keeps no array that it is given. */
    interface Batch {
        int CAPACITY = 128;

        /** Moves to {@code size} cases, of which case {@code m} has the inputs {@code inputs[j][m]}. */
        void at(double[][] inputs, int[] labels, int size);

        /** As {@link Law#logDensities}, for one value in each case. */
        void logDensities(double[] values, double[] into);

        /** As {@link Law#cdfs}, for one value in each case. */
        void cdfs(double[] values, double[] into);
    }

    /** Learns the law of one number in each row of a series, given all that came before it. */
    interface Recurrent {
        /**
         * As {@link Emulator#train}. Each case is one series. Its values are those of its rows, with NaN where a row has none.
         * Its inputs are the parameters, and then as many for each row as for any other. Its label means nothing.
         */
        byte[] train(Cases series, int room, RandomGenerator random);

        /** A source of memories, which is called from many threads at once. */
        Supplier<Memory> read(byte[] trained);
    }

    /** A fitted law along up to {@link Batch#CAPACITY} series side by side. It stays on one thread, and keeps no array that it is given. */
    interface Memory {
        /** Forgets all, and starts {@code size} series, of which series {@code m} has the parameters {@code parameters[j][m]}. */
        void start(double[][] parameters, int size);

        /** Sets the inputs of the present row. It may be called again, with others in their place. */
        void at(double[][] inputs);

        /** As {@link Law#logDensities}, for one value in each series' present row. */
        void logDensities(double[] values, double[] into);

        /** As {@link Law#cdfs}, for one value in each series' present row. */
        void cdfs(double[] values, double[] into);

        /** Remembers the present row with these values, NaN for none, and goes on to the next. */
        void advance(double[] values);
    }
}
