package org.epabc.internal.fit;

import java.util.function.LongSupplier;

/** Guesses how long a training and its tests will take, from the last. It serves the progress line, and decides nothing. */
final class TrainingClock {
    /** The steps of training grow as the root of the draws, and the other work in proportion. */
    private static final double GROWTH = 2.0 / 3;

    private final LongSupplier nanos;
    private long started;
    private double work;
    private double secondsPerWork = Double.NaN;

    TrainingClock(LongSupplier nanos) {
        this.nanos = nanos;
    }

    /** Returns the name of the stage. */
    String start(int number, double draws, int room) {
        started = nanos.getAsLong();
        work = StrictMath.pow(draws, GROWTH) * room;
        long seconds = Math.round(secondsPerWork * work);
        return "training " + number + (seconds > 1 ? " (takes about " + seconds + " s)" : "");
    }

    void stop() {
        secondsPerWork = (double) (nanos.getAsLong() - started) / 1e9 / work;
    }
}
