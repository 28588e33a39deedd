package org.epabc.external.internal;

import static org.epabc.external.internal.Logs.LOG;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.SimulatorException;

/**
 * Catches a vectorised script that reads an input from the first rows alone, as {@code covariates[0]} does in Python and
 * {@code theta$beta[2]} in R. Broadcasting hides that, and the draws are those of another point. Its draws enter no
 * result.
 */
final class RowCheck {
    private static final int ROWS = 256;
    private static final int SEEDS = 4;

    private final String script;
    private final Batch.Trial trial;
    private final BitSet checked = new BitSet();
    private double[] first = new double[0];

    RowCheck(String script, Batch.Trial trial) {
        this.script = script;
        this.trial = trial;
    }

    /** Checks each input once, as soon as the run has shown a second value of it. */
    void after(Batch batch) {
        double[] last = inputs(batch, batch.thetas().length - 1);
        double[] usual = first(batch);
        int given = batch.condition(0).length;
        for (int j = 0; j < last.length; j++) {
            if (last[j] != usual[j] && claim(j)) {
                double[] other = usual.clone();
                other[j] = last[j];
                if (readsOnlyEarlyRows(usual, other, given)) {
                    throw new SimulatorException(
                            script + " is vectorised, but takes "
                                    + (j < given ? "previous or covariates" : "a parameter")
                                    + " from one row for all its draws, so the answer would be wrong. Each argument has"
                                    + " a row for each draw: take a column, as in covariates[:, 0] in Python and"
                                    + " covariates[, 1] in R, or remove 'vectorised'.",
                            new double[0],
                            null);
                }
            }
        }
    }

    /** Whether the input matters, and yet changing it in the later rows changes nothing. */
    private boolean readsOnlyEarlyRows(double[] usual, double[] other, int given) {
        try {
            return IntStream.range(0, SEEDS).allMatch(seed -> {
                double[] unchanged = draw(usual, usual, given, seed);
                return Arrays.equals(unchanged, draw(usual, other, given, seed))
                        && differLate(unchanged, draw(other, usual, given, seed));
            });
        } catch (SimulatorException e) {
            LOG.debug("The script does not take a mixture of two points, which the run never asks for.", e);
            return false;
        }
    }

    /**
     * An early row that uses more random numbers changes the later rows too. But then the same change in the later rows
     * would have shown.
     */
    private static boolean differLate(double[] some, double[] others) {
        return !Arrays.equals(some, some.length / 2, some.length, others, some.length / 2, some.length);
    }

    /** An eighth of the rows are early ones. */
    private double[] draw(double[] early, double[] late, int given, long seed) {
        double[][] conditions = new double[given == 0 ? 1 : ROWS][];
        double[][] thetas = new double[ROWS][];
        Arrays.setAll(conditions, m -> Arrays.copyOf(m < ROWS / 8 ? early : late, given));
        Arrays.setAll(thetas, m -> Arrays.copyOfRange(m < ROWS / 8 ? early : late, given, early.length));
        return trial.draw(new Batch(conditions, thetas, 1), seed);
    }

    private synchronized double[] first(Batch batch) {
        if (first.length == 0) {
            first = inputs(batch, 0);
        }
        return first;
    }

    private synchronized boolean claim(int input) {
        boolean fresh = !checked.get(input);
        checked.set(input);
        return fresh;
    }

    private static double[] inputs(Batch batch, int point) {
        return DoubleStream.concat(Arrays.stream(batch.condition(point)), Arrays.stream(batch.thetas()[point]))
                .toArray();
    }
}
