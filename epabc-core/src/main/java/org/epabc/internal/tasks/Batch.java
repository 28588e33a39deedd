package org.epabc.internal.tasks;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;

/** One thread's buffers for a call of a simulator and the summaries of its chunks. */
public final class Batch {
    /** Small enough to stay in the processor's cache, and large enough to make a call to another process worthwhile. */
    private static final int NUMBERS = 1 << 15;

    private static final int LEAST_CHUNKS = 256;

    private double[] chunks = new double[0];
    private double[] summaries = new double[0];
    private boolean[] invalid = new boolean[0];
    private boolean anyInvalid;
    private int size;

    /** How many chunks one call may draw. */
    public static int capacity(Simulator simulator) {
        return Math.max(LEAST_CHUNKS, NUMBERS / simulator.length());
    }

    /** Draws {@code count} chunks at each parameter value, in place of the last batch. */
    public void simulate(Simulator simulator, double[][] thetas, int count, RandomGenerator random) {
        size = thetas.length * count;
        if (chunks.length < size * simulator.length()) {
            chunks = new double[size * simulator.length()];
        }
        if (invalid.length < size) {
            invalid = new boolean[size];
        } else if (anyInvalid) {
            Arrays.fill(invalid, false);
        }
        anyInvalid = false;
        simulator.simulate(thetas, count, random, chunks);
        markInvalid(chunks, simulator.length());
    }

    /** The summaries of this batch, valid until the next call. Those of invalid draws are all NaN. */
    public double[] summarise(SummaryStatistic summary) {
        int dimension = summary.dimension();
        if (summaries.length < size * dimension) {
            summaries = new double[size * dimension];
        }
        summary.summarise(chunks, size, summaries);
        markInvalid(summaries, dimension);
        for (int k = 0; k < size && anyInvalid; k++) {
            if (invalid[k]) {
                Arrays.fill(summaries, k * dimension, (k + 1) * dimension, Double.NaN);
            }
        }
        return summaries;
    }

    /** How many of the draws {@code from .. to - 1} had NaN or an infinity in the chunk or a summary. */
    public int invalid(int from, int to) {
        int count = 0;
        for (int k = from; k < to && anyInvalid; k++) {
            count += invalid[k] ? 1 : 0;
        }
        return count;
    }

    private void markInvalid(double[] values, int width) {
        for (int at = 0, end = size * width; at < end; at++) {
            if (!Double.isFinite(values[at])) {
                invalid[at / width] = true;
                anyInvalid = true;
            }
        }
    }
}
