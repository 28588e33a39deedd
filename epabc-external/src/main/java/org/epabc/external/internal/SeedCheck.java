package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.epabc.api.SimulatorException;

/** Catches a script that seeds its own generator, which would repeat the same noise in every batch, unnoticed. */
final class SeedCheck {
    static final int DRAWS = 16;

    private final String script;
    private final AtomicBoolean passed = new AtomicBoolean();

    SeedCheck(String script) {
        this.script = script;
    }

    /** Until it has passed, each call draws three small batches at one parameter value. They enter no result. */
    void once(LongFunction<double[]> drawWithSeed) {
        if (passed.get()) {
            return;
        }
        double[] first = drawWithSeed.apply(1);
        boolean repeats = Arrays.equals(first, drawWithSeed.apply(1));
        if (repeats && varies(first) && Arrays.equals(first, drawWithSeed.apply(2))) {
            throw new SimulatorException(
                    script + " gives the same draws for different seeds, so the answer would be wrong. Remove its own"
                            + " seed, such as default_rng(1) or set.seed(1), and draw from the generator that epabc"
                            + " seeds.",
                    new double[0],
                    null);
        }
        if (!passed.getAndSet(true) && !repeats) {
            LOG.warn(
                    "{} gives other draws for the same seed, so this run cannot be repeated bit for bit. Draw only from"
                            + " the generator that epabc seeds.",
                    script);
        }
    }

    /** Whether half the chunks differ. Draws that are nearly constant may well coincide for two seeds. */
    private static boolean varies(double[] chunks) {
        int length = chunks.length / DRAWS;
        return IntStream.range(0, DRAWS)
                        .mapToObj(k -> Arrays.toString(Arrays.copyOfRange(chunks, k * length, (k + 1) * length)))
                        .distinct()
                        .count()
                >= DRAWS / 2;
    }
}
