package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.epabc.api.SimulatorException;

/**
 * Catches a script that repeats its noise, from batch to batch or from call to call, which nothing else would notice.
 * Its draws enter no result.
 */
final class SeedCheck {
    private static final int DRAWS = 8;
    private static final int MOST_DRAWS = 1024;

    /** Honest draws that vary recur with a chance of at most 1 in 20, so this often with one of 1e-13. */
    private static final int SEEDS = 10;

    private final String script;
    private final Batch.Trial trial;
    private final AtomicLong batches = new AtomicLong();
    private final AtomicBoolean warned = new AtomicBoolean();
    private volatile boolean passed;

    SeedCheck(String script, Batch.Trial trial) {
        this.script = script;
        this.trial = trial;
    }

    /** Constant draws show nothing, so it tries again, ever more seldom, until it has seen each column vary. */
    void after(Batch batch, double[] chunks, int width) {
        if (passed || Long.bitCount(batches.incrementAndGet()) != 1) {
            return;
        }
        int point = mostVaried(batch, chunks, width);
        passed = check(batch, point, DRAWS, width)
                || (batch.count() > DRAWS && check(batch, point, Math.min(batch.count(), MOST_DRAWS), width));
    }

    /** Whether each column varied. */
    private boolean check(Batch batch, int point, int count, int width) {
        double[] theta = batch.thetas()[point];
        Batch twice = new Batch(new double[][] {batch.condition(point)}, new double[][] {theta, theta}, count);
        Map<Integer, double[]> drawn = new HashMap<>();
        IntFunction<double[]> withSeed = seed -> drawn.computeIfAbsent(seed, unused -> trial.draw(twice, seed));
        if (!Arrays.equals(withSeed.apply(0), trial.draw(twice, 0)) && !warned.getAndSet(true)) {
            LOG.warn(
                    "{} gives other draws for the same seed, so this run cannot be repeated bit for bit. Draw only from"
                            + " the generator that epabc seeds.",
                    script);
        }
        boolean allVary = true;
        for (int j = 0; j < width; j++) {
            int column = j;
            IntFunction<List<Double>> values = seed -> column(withSeed.apply(seed), 0, 2 * count, column, width);
            List<Double> first = values.apply(0);
            if (!varies(first)) {
                allVary = false;
            } else if (forEachSeed(values, first::equals)) {
                throw refusal(" gives the same draws for different seeds" + (width > 1 ? " in column " + (j + 1) : "")
                        + ", so the answer would be wrong. Remove its own seed, such as default_rng(1) or set.seed(1),"
                        + " and draw from the generator that epabc seeds.");
            } else if (forEachSeed(
                    values, both -> varies(both) && both.subList(0, count).equals(both.subList(count, 2 * count)))) {
                throw refusal(" repeats its noise in one call after another, so the answer would be wrong. Processes"
                        + " that it starts draw from a copy of the generator, and leave the original as it was. Give"
                        + " each of them a seed that is drawn from that generator.");
            }
        }
        return allVary;
    }

    private static boolean forEachSeed(IntFunction<List<Double>> values, Predicate<List<Double>> test) {
        return IntStream.range(0, SEEDS).allMatch(seed -> test.test(values.apply(seed)));
    }

    /** The first point among those at which the most columns vary. With one draw each, it cannot tell. */
    private static int mostVaried(Batch batch, double[] chunks, int width) {
        int best = 0;
        long most = 0;
        for (int m = 0; m < batch.thetas().length && most < width; m++) {
            int from = m * batch.count();
            long varied = IntStream.range(0, width)
                    .filter(j -> varies(column(chunks, from, from + batch.count(), j, width)))
                    .count();
            if (varied > most) {
                best = m;
                most = varied;
            }
        }
        return best;
    }

    private static List<Double> column(double[] chunks, int from, int to, int column, int width) {
        return IntStream.range(from, to)
                .mapToObj(k -> chunks[k * width + column])
                .toList();
    }

    private static boolean varies(List<Double> values) {
        return values.stream().anyMatch(value -> !value.equals(values.get(0)));
    }

    private SimulatorException refusal(String text) {
        return new SimulatorException(script + text, new double[0], null);
    }
}
