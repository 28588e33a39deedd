package org.epabc.internal.numerics;

import java.util.Arrays;

/** The one way to temper: weights that would rest on a few points are raised to a power that leaves enough of them. */
public final class Tempering {
    /** A point counts if its log weight lies within this of the largest. */
    private static final double NEAR = 2.5;

    private Tempering() {}

    /**
     * Replaces log weights by those whose largest is 0, and of which at least a share count. NaN marks a point that is
     * left out. Where too few have any weight, those become equal and the others small.
     *
     * @return the power: 1 if the weights were even enough, and NaN if no point has any
     */
    public static double flatten(double[] logs, double share) {
        double top = Double.NEGATIVE_INFINITY;
        int present = 0;
        for (double log : logs) {
            top = log > top ? log : top;
            present += Double.isNaN(log) ? 0 : 1;
        }
        if (top == Double.NEGATIVE_INFINITY) {
            return Double.NaN;
        }
        int wanted = (int) Math.ceil(share * present);
        int near = 0;
        for (int m = 0; m < logs.length; m++) {
            logs[m] -= top;
            near += logs[m] >= -NEAR ? 1 : 0;
        }
        if (near >= wanted) {
            return 1;
        }
        double[] sorted = logs.clone();
        Arrays.sort(sorted);
        double power = NEAR / -sorted[present - wanted];
        for (int m = 0; m < logs.length; m++) {
            logs[m] = power == 0 && logs[m] == Double.NEGATIVE_INFINITY ? -NEAR : power * logs[m];
        }
        return power;
    }
}
