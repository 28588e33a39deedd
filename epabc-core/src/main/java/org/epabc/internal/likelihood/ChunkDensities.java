package org.epabc.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.epabc.internal.parallel.Cuts;

/** The log densities of some observed chunks, learned or known. It is called from many threads at once. */
public interface ChunkDensities {
    /** The most chunks of a block, unless they can only be evaluated together. */
    int BLOCK = 256;

    /** Chunks of one cell, by their numbers among all of the data's factors. */
    record Block(int cell, int[] chunks) {}

    /**
     * One of the {@link #blocks} at many parameter values.
     *
     * @param out zeros for each of the first members; chunk {@code k} at theta {@code m} goes to {@code k * thetas.length + m}
     */
    record Request(int block, double[][] thetas, double[][] out) {}

    List<Block> blocks();

    /** The number of estimates whose mean is the log density: 1 where it is known. */
    int members();

    /** Minus infinity is allowed and NaN is not. */
    void evaluate(List<Request> requests);

    /** Cuts chunks into blocks, and keeps their order within a cell. */
    static List<Block> cut(int[] chunks, IntUnaryOperator cellOf) {
        Map<Integer, IntStream.Builder> byCell = new TreeMap<>();
        Arrays.stream(chunks)
                .forEach(chunk -> byCell.computeIfAbsent(cellOf.applyAsInt(chunk), unused -> IntStream.builder())
                        .add(chunk));
        List<Block> blocks = new ArrayList<>();
        byCell.forEach((cell, builder) -> {
            int[] own = builder.build().toArray();
            Cuts.cut(own.length, BLOCK, (from, to) -> blocks.add(new Block(cell, Arrays.copyOfRange(own, from, to))));
        });
        return blocks;
    }
}
