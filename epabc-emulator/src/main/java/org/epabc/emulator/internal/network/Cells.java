package org.epabc.emulator.internal.network;

import java.util.Arrays;

/**
 * The distinct cells among a row's targets. Counts often repeat, and each needs evaluating once.
 *
 * @param firsts for each cell, the first value in it
 * @param counts how many values each cell holds
 * @param ofValue the cell of each value
 */
record Cells(int[] firsts, int[] counts, int[] ofValue) {
    /** The search for a value's cell ends after this many, so that a long row of distinct values stays cheap. */
    private static final int SEARCHED = 64;

    /** {@code ends} has the two ends of each value's cell. */
    static Cells of(double[] ends) {
        int[] ofValue = new int[ends.length / 2];
        int[] firsts = new int[ofValue.length];
        int[] counts = new int[ofValue.length];
        int size = 0;
        for (int k = 0; k < ofValue.length; k++) {
            int searched = Math.min(size, SEARCHED);
            int cell = 0;
            while (cell < searched && ends[2 * firsts[cell] + 1] != ends[2 * k + 1]) {
                cell++;
            }
            if (cell == searched) {
                cell = size++;
                firsts[cell] = k;
            }
            counts[cell]++;
            ofValue[k] = cell;
        }
        return new Cells(Arrays.copyOf(firsts, size), counts, ofValue);
    }

    int size() {
        return firsts.length;
    }
}
