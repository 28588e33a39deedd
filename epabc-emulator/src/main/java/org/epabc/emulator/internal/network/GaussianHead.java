package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/** A Gaussian, whose outputs correct the regression's location and log scale. */
final class GaussianHead implements Head {
    private static final float FARTHEST = 1e9f;

    private final Columns shared = new Columns();
    private final float[] precision = new float[BATCH];
    private final float[] height = new float[BATCH];
    private final float[] z = new float[BATCH];
    private float[] location = Columns.ZEROS;
    private int columns;

    @Override
    public float[] initialOutputs() {
        return new float[2];
    }

    @Override
    public void at(float[][] outputs, int columns) {
        this.columns = columns;
        location = outputs[0];
        shared.reciprocal(outputs[1], precision, columns);
        float[] logScale = outputs[1];
        for (int b = 0; b < columns; b++) {
            height[b] = -Math.max(Kernel.LOWEST, Math.min(Kernel.HIGHEST, logScale[b])) - LOG_ROOT_TWO_PI;
        }
    }

    @Override
    public void logDensities(Targets targets, float[] into) {
        standardise(targets.values());
        for (int b = 0; b < columns; b++) {
            into[b] = height[b] - 0.5f * z[b] * z[b];
        }
    }

    @Override
    public void cdfs(Targets targets, double[] into) {
        standardise(targets.values());
        for (int b = 0; b < columns; b++) {
            into[b] = Head.normalCdf(z[b]);
        }
    }

    @Override
    public void gradient(Targets[] all, float[][] into) {
        Arrays.fill(into[0], 0f);
        Arrays.fill(into[1], 0f);
        for (Targets targets : all) {
            standardise(targets.values());
            add(targets.weights(), into[0], into[1]);
        }
    }

    private void add(float[] weights, float[] ofLocation, float[] ofScale) {
        for (int b = 0; b < columns; b++) {
            ofLocation[b] -= weights[b] * z[b] * precision[b];
            ofScale[b] += weights[b] * (1f - z[b] * z[b]);
        }
    }

    private void standardise(float[] values) {
        Kernel.chosen().standardise(values, location, precision, FARTHEST, z, columns);
    }
}
