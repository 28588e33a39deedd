package org.epabc.internal.prediction;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.simulation.DrawTask;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.Cell;

/**
 * Chunks drawn again from the simulator, each under its observed condition. Replicate {@code r} of every chunk is at draw
 * {@code r} of the posterior. Nothing else in the checks calls a simulator.
 *
 * @param chunks those that were drawn, rising
 * @param summaries for each of them, its {@code count} summaries one after another; NaN for a draw that failed
 */
public record Replicates(int[] chunks, int count, double[][] summaries) {
    private static final int DRAWS_AT_ONCE = 1 << 17;

    /**
     * Draws them.
     *
     * @throws org.epabc.internal.tasks.BudgetSpent if the budget does not pay for them
     */
    public static Replicates draw(SummarySampler sampler, int[] chunks, double[][] states, long key) {
        Sites sites = sampler.sites();
        int count = states.length;
        double[][] summaries = new double[chunks.length][];
        Cuts.cut(chunks.length, DRAWS_AT_ONCE / count, (from, to) -> {
            int[] each = new int[(to - from) * count];
            Arrays.setAll(each, m -> chunks[from + m / count]);
            double[][] thetas = new double[each.length][];
            for (int m = 0; m < each.length; m++) {
                Cell cell = sites.structure().map().cells().get(sites.cell(each[m]));
                boolean asBefore = m >= count && sites.cell(each[m]) == sites.cell(each[m - count]);
                thetas[m] = asBefore ? thetas[m - count] : cell.theta(cell.eta(states[m % count]));
            }
            double[][] drawn = DrawTask.draw(sampler, each, thetas, 1, Jitter.NONE, Streams.key(key, from));
            for (int m = 0; m < drawn.length; m++) {
                int k = from + m / count;
                summaries[k] = m % count == 0 ? new double[count * drawn[m].length] : summaries[k];
                System.arraycopy(drawn[m], 0, summaries[k], m % count * drawn[m].length, drawn[m].length);
            }
        });
        return new Replicates(chunks, count, summaries);
    }

    /** Up to so many of the numbers below {@code size}, rising. At random, since every so many rows could all be of one condition. */
    public static int[] sample(int size, int most, long key) {
        return size <= most
                ? IntStream.range(0, size).toArray()
                : Arrays.stream(new CombinationSampler(Streams.open(key)::nextLong, size, most).sample())
                        .sorted()
                        .toArray();
    }

    /** One component of one replicate of the {@code k}th of the chunks. */
    double value(int k, int replicate, int component) {
        return summaries[k][replicate * (summaries[k].length / count) + component];
    }
}
