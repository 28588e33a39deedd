package org.epabc.internal.cli.output;

import java.util.OptionalDouble;
import org.epabc.result.Progress;

/**
 * Estimates the seconds that a fit still needs. The engine's guess at its total jumps from stage to stage, so an estimate
 * is given only once the end that it implies has held still for a while.
 */
final class TimeLeft {
    private static final double MEMORY_SECONDS = 5;
    /** A guess that moves the whole run's length by more than this share starts the wait again. */
    private static final double JUMP = 0.25;

    private final double limit;
    private double now;
    private long simulations;
    private double rate = Double.NaN;
    private double end = Double.NaN;
    private double steadySince;
    private double simulatedAt;

    /** {@code limit} is the budget of time in seconds, or infinity. */
    TimeLeft(double limit) {
        this.limit = limit;
    }

    /** Takes in the progress at a later time, in seconds from the start. */
    void observe(Progress progress, double time) {
        // Only the recent rate counts, because a resumed run starts with a sprint.
        double kept = Math.exp((now - time) / memory(time));
        double latest = Math.max(progress.simulations() - simulations, 0) / (time - now);
        rate = Double.isNaN(rate) ? latest : latest + kept * (rate - latest);
        now = time;
        simulatedAt = latest > 0 ? time : simulatedAt;
        simulations = progress.simulations();

        long remaining = progress.expectedSimulations() - simulations;
        double guess = remaining > 0 && rate > 0 ? Math.min(now + remaining / rate, limit) : Double.NaN;
        if (Math.abs(guess - end) <= JUMP * end) {
            end = guess + kept * (end - guess);
        } else {
            end = guess;
            steadySince = now;
        }
    }

    /** The estimate, unless there is none to be trusted. */
    OptionalDouble seconds() {
        boolean steady = now - steadySince >= MEMORY_SECONDS;
        // While a long training simulates nothing, the rate decays and the guess grows without bound.
        boolean simulating = now - simulatedAt <= memory(now);
        return steady && simulating && end - now >= 1 ? OptionalDouble.of(end - now) : OptionalDouble.empty();
    }

    private static double memory(double time) {
        return Math.max(MEMORY_SECONDS, time / 10);
    }
}
