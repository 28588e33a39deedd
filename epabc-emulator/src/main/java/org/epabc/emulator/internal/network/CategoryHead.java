package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/** A softmax. */
final class CategoryHead implements Head {
    private final Kernel kernel = Kernel.chosen();
    private final float[][] odds;
    private final float[] top = new float[BATCH];
    private final float[] sum = new float[BATCH];
    private final float[] logSum = new float[BATCH];
    private final float[] counts = new float[BATCH];
    private float[][] logits = new float[0][];
    private int columns;

    CategoryHead(int categories) {
        odds = new float[categories][BATCH];
    }

    @Override
    public float[] initialOutputs() {
        return new float[odds.length];
    }

    @Override
    public void at(float[][] outputs, int columns) {
        this.columns = columns;
        logits = outputs;
        System.arraycopy(outputs[0], 0, top, 0, columns);
        for (int c = 1; c < odds.length; c++) {
            raiseTop(outputs[c]);
        }
        Arrays.fill(sum, 0f);
        for (int c = 0; c < odds.length; c++) {
            System.arraycopy(outputs[c], 0, odds[c], 0, columns);
            kernel.exp(odds[c], top, sum, columns);
        }
        System.arraycopy(sum, 0, logSum, 0, columns);
        kernel.log(logSum, columns);
    }

    @Override
    public void logDensities(Targets targets, float[] into) {
        float[] values = targets.values();
        for (int b = 0; b < columns; b++) {
            into[b] = logits[(int) values[b]][b] - top[b] - logSum[b];
        }
    }

    @Override
    public void cdfs(Targets targets, double[] into) {
        for (int b = 0; b < columns; b++) {
            double below = 0;
            for (int c = 0; c <= targets.values()[b]; c++) {
                below += odds[c][b];
            }
            into[b] = Math.min(1, below / sum[b]);
        }
    }

    @Override
    public void gradient(Targets[] all, float[][] into) {
        Columns.count(all, counts);
        for (int c = 0; c < odds.length; c++) {
            for (int b = 0; b < columns; b++) {
                into[c][b] = counts[b] * odds[c][b] / sum[b];
            }
        }
        for (Targets targets : all) {
            for (int b = 0; b < columns; b++) {
                into[(int) targets.values()[b]][b] -= targets.weights()[b];
            }
        }
    }

    private void raiseTop(float[] logit) {
        for (int b = 0; b < columns; b++) {
            top[b] = Math.max(top[b], logit[b]);
        }
    }
}
