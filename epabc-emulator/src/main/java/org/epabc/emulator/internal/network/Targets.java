package org.epabc.emulator.internal.network;

import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.Link;

/**
 * One value for each case of a batch, as a head reads it: a category, or a residual in units of the regression's scale.
 *
 * @param values for a whole number, the lower end of its cell
 * @param highs with {@code widths}, the rest of that cell; empty for other kinds
 * @param weights how often each value counts in training
 */
public record Targets(float[] values, float[] highs, float[] widths, float[] weights) {
    private static final double FARTHEST = 1e15;

    /** The end of a cell that takes in a whole tail. */
    private static final double OPEN = 1e5;

    /** Beyond this many scales, a cell's ends grow with the logarithm of the residual, which gives the law heavy tails. */
    private static final double TAIL = 6;

    public static Targets of(Emulator.Kind kind) {
        int cells = kind == Emulator.Kind.WHOLE ? Head.BATCH : 0;
        return new Targets(new float[Head.BATCH], new float[cells], new float[cells], new float[Head.BATCH]);
    }

    /** Sets a continuous value from its residual. */
    public void set(int b, double z) {
        values[b] = (float) (z > FARTHEST ? FARTHEST : z < -FARTHEST ? -FARTHEST : z);
    }

    /** Sets a whole number from the residuals of {@link Link#lowerEnd} and {@link Link#upperEnd}. */
    public void set(int b, double low, double high) {
        double from = compress(low);
        double to = compress(high);
        values[b] = (float) from;
        highs[b] = (float) to;
        widths[b] = (float) (to - from + 1e-12);
    }

    private static double compress(double z) {
        double size = Math.abs(z);
        return size <= TAIL ? z : Math.copySign(Math.min(OPEN, TAIL * (1 + Math.log(size / TAIL))), z);
    }
}
