package org.epabc.internal.likelihood.counted.matching;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lists the sites whose ball reaches into each cell of a grid over the first two components. The grid wraps around, so
 * its size follows from the number of sites, however far apart they lie.
 */
final class Grid {
    private static final int CELLS_PER_SITE = 32;
    private static final int LEAST_SIDE = 32;
    private static final int[] NONE = {};

    private final int side;
    private final double[] inverseWidths = new double[2];
    private final int[][] cells;

    Grid(double[][] observed, double[] scales, double epsilon) {
        side = Math.max(
                LEAST_SIDE, 2 * Integer.highestOneBit((int) Math.sqrt((double) CELLS_PER_SITE * observed.length)));
        Arrays.setAll(inverseWidths, j -> epsilon > 0 ? Math.min(1e300, 1 / (epsilon * scales[j])) : 1 / scales[j]);
        int[] sizes = new int[side * side];
        int[][] reached = Arrays.stream(observed)
                .map(centre -> reached(centre, scales, epsilon))
                .toArray(int[][]::new);
        Arrays.stream(reached).flatMapToInt(Arrays::stream).forEach(cell -> sizes[cell]++);
        cells = Arrays.stream(sizes)
                .mapToObj(size -> size == 0 ? NONE : new int[size])
                .toArray(int[][]::new);
        for (int site = 0; site < reached.length; site++) {
            for (int cell : reached[site]) {
                cells[cell][--sizes[cell]] = site;
            }
        }
    }

    /** Every site that may accept the summary at {@code offset}, and some that do not. */
    int[] near(double[] summaries, int offset) {
        return cells[cell(index(summaries[offset], 0), index(summaries[offset + 1], 1))];
    }

    private int[] reached(double[] centre, double[] scales, double epsilon) {
        long[] first = new long[2];
        int[] span = new int[2];
        for (int j = 0; j < 2; j++) {
            double radius = epsilon * scales[j] * WindowMatcher.SLACK;
            first[j] = index(centre[j] - radius, j);
            long steps = index(centre[j] + radius, j) - first[j];
            span[j] = steps < 0 || steps >= side ? side : (int) steps + 1;
        }
        return IntStream.range(0, span[0] * span[1])
                .map(k -> cell(first[0] + k / span[1], first[1] + k % span[1]))
                .toArray();
    }

    private long index(double value, int component) {
        return (long) Math.floor(value * inverseWidths[component]);
    }

    private int cell(long row, long column) {
        return ((int) row & (side - 1)) * side + ((int) column & (side - 1));
    }
}
