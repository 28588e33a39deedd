package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * A mixture for {@code u = TAIL asinh(z / TAIL)}, where {@code z} is the residual from a location and a scale. Each part is
 * a split normal, with one scale below its mode and another above. A steep edge is then the side of one large part, where
 * symmetric parts would need a row of ever smaller ones that few draws place. The outputs are those of
 * {@link Head#spreadParts}, and then the upper log scales.
 */
final class MixtureHead implements Head {
    /** Beyond about this many scales, the mixture is for the logarithm of a residual, which gives it heavy tails. */
    private static final float TAIL = 6;

    private static final float FARTHEST = 0x1p50f;

    private final Kernel kernel = Kernel.chosen();
    private final Columns shared = new Columns();
    private final int parts;
    private final float[][] weights;
    private final Kernel.Part[] shapes;
    private final float[][] heights;
    private final float[][] shares;
    private final float[][][] moments;
    private final float[] narrowing = new float[BATCH];
    private final float[] z = new float[BATCH];
    private final float[] flattening = new float[BATCH];
    private final float[] u = new float[BATCH];
    private final float[] top = new float[BATCH];
    private final float[] sum = new float[BATCH];
    private final float[] slope = new float[BATCH];
    private final float[] counts = new float[BATCH];
    private float[] location = Columns.ZEROS;
    private int columns;

    MixtureHead(int parts) {
        this.parts = parts;
        weights = new float[parts][BATCH];
        shapes = new Kernel.Part[parts];
        Arrays.setAll(shapes, p -> new Kernel.Part(new float[BATCH], new float[BATCH], new float[BATCH]));
        heights = new float[parts][BATCH];
        shares = new float[parts][BATCH];
        moments = new float[parts][4][BATCH];
    }

    @Override
    public float[] initialOutputs() {
        float[] outputs = Arrays.copyOf(Head.spreadParts(parts, 0.6), 2 + 4 * parts);
        System.arraycopy(outputs, 2 + 2 * parts, outputs, 2 + 3 * parts, parts);
        return outputs;
    }

    @Override
    public void at(float[][] outputs, int columns) {
        this.columns = columns;
        location = outputs[0];
        shared.reciprocal(outputs[1], narrowing, columns);
        shared.weights(outputs, weights, columns);
        for (int p = 0; p < parts; p++) {
            System.arraycopy(outputs[2 + parts + p], 0, shapes[p].mode(), 0, columns);
            shared.reciprocal(outputs[2 + 2 * parts + p], shapes[p].left(), columns);
            shared.reciprocal(outputs[2 + 3 * parts + p], shapes[p].right(), columns);
            height(weights[p], shapes[p].left(), shapes[p].right(), heights[p]);
            kernel.log(heights[p], columns);
        }
    }

    @Override
    public void logDensities(Targets targets, float[] into) {
        transform(targets.values());
        mix();
        for (int b = 0; b < columns; b++) {
            into[b] = sum[b] * flattening[b] * narrowing[b] + Float.MIN_NORMAL;
        }
        kernel.log(into, columns);
        for (int b = 0; b < columns; b++) {
            into[b] += top[b] - LOG_ROOT_TWO_PI;
        }
    }

    @Override
    public void cdfs(Targets targets, double[] into) {
        transform(targets.values());
        Arrays.fill(sum, 0f);
        for (int p = 0; p < parts; p++) {
            kernel.addCdf(u, shapes[p], weights[p], sum, columns);
        }
        for (int b = 0; b < columns; b++) {
            into[b] = sum[b] < 1 ? sum[b] : 1;
        }
    }

    @Override
    public void gradient(Targets[] all, float[][] into) {
        for (float[][] own : moments) {
            for (float[] row : own) {
                Arrays.fill(row, 0f);
            }
        }
        Arrays.fill(into[0], 0f);
        Arrays.fill(into[1], 0f);
        for (Targets targets : all) {
            transform(targets.values());
            mix();
            invertSum(targets.weights());
            Arrays.fill(slope, 0f);
            for (int p = 0; p < parts; p++) {
                kernel.partMoments(u, shapes[p], shares[p], sum, moments[p], slope, columns);
            }
            addLocationAndScale(targets.weights(), into[0], into[1]);
        }
        Columns.count(all, counts);
        for (int p = 0; p < parts; p++) {
            ofPlace(p, into[2 + p], into[2 + parts + p]);
            ofScales(p, into[2 + 2 * parts + p], into[2 + 3 * parts + p]);
        }
    }

    private void ofPlace(int p, float[] ofLogit, float[] ofMode) {
        float[] weight = weights[p];
        float[] share = moments[p][0];
        float[] pull = moments[p][1];
        for (int b = 0; b < columns; b++) {
            ofLogit[b] = weight[b] * counts[b] - share[b];
            ofMode[b] = 0f - pull[b];
        }
    }

    private void ofScales(int p, float[] ofLeft, float[] ofRight) {
        float[] left = shapes[p].left();
        float[] right = shapes[p].right();
        float[] share = moments[p][0];
        float[] lower = moments[p][2];
        float[] upper = moments[p][3];
        for (int b = 0; b < columns; b++) {
            float below = share[b] * right[b] / (left[b] + right[b]);
            ofLeft[b] = below - lower[b];
            ofRight[b] = share[b] - below - upper[b];
        }
    }

    private void invertSum(float[] present) {
        for (int b = 0; b < columns; b++) {
            sum[b] = present[b] / sum[b];
        }
    }

    private void addLocationAndScale(float[] present, float[] ofLocation, float[] ofScale) {
        for (int b = 0; b < columns; b++) {
            slope[b] = (slope[b] + present[b] * z[b] * flattening[b] * (1 / (TAIL * TAIL))) * flattening[b];
        }
        for (int b = 0; b < columns; b++) {
            ofLocation[b] -= slope[b] * narrowing[b];
            ofScale[b] += present[b] - slope[b] * z[b];
        }
    }

    private void height(float[] weight, float[] left, float[] right, float[] into) {
        for (int b = 0; b < columns; b++) {
            into[b] = weight[b] * (2 * left[b] * right[b] / (left[b] + right[b]));
        }
    }

    /** Sets {@code z}, {@code u} and {@code du / dz}. */
    private void transform(float[] values) {
        kernel.standardise(values, location, narrowing, FARTHEST, z, columns);
        kernel.asinh(z, TAIL, u, flattening, columns);
    }

    /** Leaves each part's density over the largest in {@code shares}, their {@code sum}, and the largest's log in {@code top}. */
    private void mix() {
        Arrays.fill(top, -Float.MAX_VALUE);
        for (int p = 0; p < parts; p++) {
            kernel.part(u, shapes[p], heights[p], shares[p], top, columns);
        }
        Arrays.fill(sum, 0f);
        for (int p = 0; p < parts; p++) {
            kernel.exp(shares[p], top, sum, columns);
        }
    }
}
