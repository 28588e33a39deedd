package org.epabc.internal.tasks;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.jspecify.annotations.Nullable;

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

    /** For each place that readers see, the draw that fills it or -1. Null where each draw is in its own place. */
    private int @Nullable [] sources;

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
        sources = null;
        if (thetas.length > 0) {
            simulator.simulate(thetas, count, random, chunks);
        }
        markInvalid(chunks, simulator.length());
    }

    /** Shows the draws as those of the given points among {@code all}, of which the others have none. */
    void spread(int[] points, int all, int count) {
        if (points.length < all) {
            int[] found = new int[all * count];
            Arrays.fill(found, -1);
            for (int k = 0; k < size; k++) {
                found[points[k / count] * count + k % count] = k;
            }
            sources = found;
        }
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
        if (sources == null) {
            return summaries;
        }
        double[] spread = new double[sources.length * dimension];
        for (int at = 0; at < spread.length; at++) {
            int source = sources[at / dimension];
            spread[at] = source < 0 ? Double.NaN : summaries[source * dimension + at % dimension];
        }
        return spread;
    }

    /** How many of the draws {@code from .. to - 1} had NaN or an infinity in the chunk or a summary. */
    public int invalid(int from, int to) {
        int count = 0;
        for (int k = from; k < to && anyInvalid; k++) {
            int source = sources == null ? k : sources[k];
            count += source >= 0 && invalid[source] ? 1 : 0;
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
