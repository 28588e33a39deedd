package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/** What several heads work out from a batch's outputs. */
final class Columns {
    static final float[] ZEROS = new float[Head.BATCH];
    private static final float[] ONES = ones();

    /** Smaller weights would make products subnormal, and slow. */
    private static final float LEAST_WEIGHT = 1e-12f;

    private final Kernel kernel = Kernel.chosen();
    private final float[] sum = new float[Head.BATCH];

    /** Sets {@code into} to {@code exp(-logs)}. */
    void reciprocal(float[] logs, float[] into, int columns) {
        System.arraycopy(ZEROS, 0, into, 0, columns);
        kernel.exp(into, logs, sum, columns);
    }

    /** Sets the weights of a mixture from its logits, which are the outputs from the third on. */
    void weights(float[][] outputs, float[][] into, int columns) {
        Arrays.fill(sum, 0f);
        for (int p = 0; p < into.length; p++) {
            System.arraycopy(outputs[2 + p], 0, into[p], 0, columns);
            kernel.exp(into[p], ZEROS, sum, columns);
        }
        for (float[] weight : into) {
            normalise(weight, sum, columns);
        }
    }

    private static void normalise(float[] weight, float[] total, int columns) {
        for (int b = 0; b < columns; b++) {
            weight[b] = weight[b] / total[b] + LEAST_WEIGHT;
        }
    }

    /** The number of values that each case has. */
    static void count(Targets[] all, float[] into) {
        Arrays.fill(into, 0f);
        for (Targets targets : all) {
            add(into, targets.weights());
        }
    }

    static void add(float[] sums, float[] terms) {
        Kernel.chosen().multiplyAdd(terms, ONES, sums, sums, Head.BATCH);
    }

    static void multiply(float[] a, float[] b, float[] into) {
        Kernel.chosen().multiplyAdd(a, b, ZEROS, into, Head.BATCH);
    }

    private static float[] ones() {
        float[] ones = new float[Head.BATCH];
        Arrays.fill(ones, 1f);
        return ones;
    }
}
