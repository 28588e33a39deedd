package org.epabc.internal.likelihood;

import java.util.List;
import java.util.function.IntFunction;

/** Where observed chunks fall in their laws. It is called from many threads at once. */
public interface ChunkCdfs {

    /**
     * One number of a chunk, given the numbers before it, at each parameter value.
     *
     * @param name what the number is, in the data's words
     * @param logs its log density
     * @param below with {@code upTo}, the probability of a smaller value, and of one that is no larger
     */
    record Conditional(String name, double[] logs, double[] below, double[] upTo) {}

    /** All chunks, in lists that are best evaluated together. */
    List<int[]> batches();

    /**
     * The numbers of each of these chunks.
     *
     * @param chunks some of one of the {@link #batches}, in its order
     * @param thetas gives a cell's parameter values
     */
    List<List<Conditional>> at(int[] chunks, IntFunction<double[][]> thetas);
}
