package org.epabc.emulator.internal.network;

import static org.epabc.emulator.internal.network.Head.TAIL;

import org.epabc.emulator.internal.kernel.Kernel;

/** A residual {@code z} for each row of a batch, with {@code u = TAIL asinh(z / TAIL)} and its slope {@code du / dz}. */
final class Compressed {
    private static final double FARTHEST = 1e15;

    final float[] z = new float[Propagation.BATCH];
    final float[] u = new float[Propagation.BATCH];
    final float[] slope = new float[Propagation.BATCH];

    /** The nearest float whose square is finite. */
    static float limited(double exact) {
        return (float) (exact > FARTHEST ? FARTHEST : exact < -FARTHEST ? -FARTHEST : exact);
    }

    /** Sets {@code u} and its slope from {@code z}. */
    void update(Kernel kernel, int columns) {
        for (int b = 0; b < columns; b++) {
            slope[b] = (float) Math.sqrt(z[b] * z[b] * (1 / (TAIL * TAIL)) + 1f);
        }
        for (int b = 0; b < columns; b++) {
            u[b] = Math.abs(z[b]) * (1 / TAIL) + slope[b];
            slope[b] = 1f / slope[b];
        }
        kernel.log(u, columns);
        for (int b = 0; b < columns; b++) {
            u[b] = Math.copySign(TAIL * u[b], z[b]);
        }
    }
}
