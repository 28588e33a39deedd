package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;
import org.epabc.emulator.internal.linear.Row;

/**
 * A mixture for {@code u = TAIL asinh(z / TAIL)}, where {@code z} is the residual from a location and a scale. Each part is a
 * split normal, with one scale below its mode and another above. A steep edge is then the side of one large part, where
 * symmetric parts would need a row of ever smaller ones that few draws place. The outputs are those of
 * {@link Head#spreadParts}, and then the upper log scales. It takes the first value of every row at once, then the second,
 * and so on.
 */
final class MixtureHead implements Head {
    private static final int BATCH = Propagation.BATCH;
    private static final float[] ZEROS = new float[BATCH];
    private static final double FARTHEST = 1e15;

    private final Kernel kernel = Kernel.chosen();
    private final int parts;
    private final float[][] weights;
    private final Kernel.Part[] shapes;
    private final float[][] heights;
    private final float[][] shares;
    private final float[][][] moments;
    private final double[] centres = new double[BATCH];
    private final double[] factors = new double[BATCH];
    private final float[] narrowing = new float[BATCH];
    private final float[] z = new float[BATCH];
    private final float[] flattening = new float[BATCH];
    private final float[] u = new float[BATCH];
    private final float[] top = new float[BATCH];
    private final float[] sum = new float[BATCH];
    private final float[] present = new float[BATCH];
    private final float[] slope = new float[BATCH];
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
    public double[][] logDensities(float[][] outputs, Row[] rows) {
        double[][] values = like(rows);
        int longest = prepare(outputs, rows);
        double[] constants = new double[rows.length];
        Arrays.setAll(constants, b -> -rows[b].logScale() - Head.limited(outputs[1][b]) - LOG_ROOT_TWO_PI);
        for (int k = 0; k < longest; k++) {
            transform(rows, k);
            mix();
            for (int b = 0; b < columns; b++) {
                sum[b] *= flattening[b];
            }
            kernel.log(sum, columns);
            for (int b = 0; b < rows.length; b++) {
                if (k < values[b].length) {
                    values[b][k] = constants[b] + Math.max(top[b], -Float.MAX_VALUE) + sum[b];
                }
            }
        }
        return values;
    }

    @Override
    public double[][] cdfs(float[][] outputs, Row[] rows) {
        double[][] values = like(rows);
        int longest = prepare(outputs, rows);
        for (int k = 0; k < longest; k++) {
            transform(rows, k);
            for (int b = 0; b < rows.length; b++) {
                if (k < values[b].length) {
                    double cdf = 0;
                    for (int p = 0; p < parts; p++) {
                        cdf += weights[p][b] * cdf(shapes[p], b);
                    }
                    values[b][k] = Math.min(1, cdf);
                }
            }
        }
        return values;
    }

    @Override
    public void gradient(float[][] outputs, Row[] rows, float[][] into) {
        int longest = prepare(outputs, rows);
        Arrays.stream(moments).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, 0f));
        Arrays.fill(into[0], 0f);
        Arrays.fill(into[1], 0f);
        for (int k = 0; k < longest; k++) {
            transform(rows, k);
            mix();
            for (int b = 0; b < columns; b++) {
                sum[b] = present[b] / sum[b];
            }
            Arrays.fill(slope, 0f);
            for (int p = 0; p < parts; p++) {
                kernel.partMoments(u, shapes[p], shares[p], sum, moments[p], slope, columns);
            }
            addLocationAndScale(into[0], into[1]);
        }
        for (int p = 0; p < parts; p++) {
            float[][] own = moments[p];
            for (int b = 0; b < rows.length; b++) {
                into[2 + p][b] = weights[p][b] * rows[b].targets().length - own[0][b];
                into[2 + parts + p][b] = -own[1][b];
                float lower = own[0][b] * massBelowMode(shapes[p], b);
                into[2 + 2 * parts + p][b] = lower - own[2][b];
                into[2 + 3 * parts + p][b] = own[0][b] - lower - own[3][b];
            }
        }
    }

    private double cdf(Kernel.Part part, int b) {
        double distance = u[b] - part.mode()[b];
        double below = massBelowMode(part, b);
        return distance < 0
                ? 2 * below * Head.normalCdf(distance * part.left()[b])
                : 1 - 2 * (1 - below) * Head.normalCdf(-distance * part.right()[b]);
    }

    private static float massBelowMode(Kernel.Part part, int b) {
        return part.right()[b] / (part.left()[b] + part.right()[b]);
    }

    private void addLocationAndScale(float[] ofLocation, float[] ofScale) {
        for (int b = 0; b < columns; b++) {
            float ofZ = (slope[b] + present[b] * z[b] * flattening[b] * (1 / (TAIL * TAIL))) * flattening[b];
            ofLocation[b] -= ofZ * narrowing[b];
            ofScale[b] += present[b] - ofZ * z[b];
        }
    }

    /** Works out what all values of a row share, and returns the length of the longest row. */
    private int prepare(float[][] outputs, Row[] rows) {
        columns = Architecture.roundUp(rows.length, Kernel.COLUMNS);
        invertScale(outputs[1], narrowing);
        int longest = 0;
        for (int b = 0; b < rows.length; b++) {
            double scale = Math.exp(rows[b].logScale());
            centres[b] = rows[b].location() + outputs[0][b] * scale;
            factors[b] = narrowing[b] / scale;
            longest = Math.max(longest, rows[b].targets().length);
        }
        Arrays.fill(sum, 0f);
        for (int p = 0; p < parts; p++) {
            System.arraycopy(outputs[2 + p], 0, weights[p], 0, columns);
            kernel.exp(weights[p], ZEROS, sum, columns);
            System.arraycopy(outputs[2 + parts + p], 0, shapes[p].mode(), 0, columns);
            invertScale(outputs[2 + 2 * parts + p], shapes[p].left());
            invertScale(outputs[2 + 3 * parts + p], shapes[p].right());
        }
        for (int p = 0; p < parts; p++) {
            float[] weight = weights[p];
            float[] height = heights[p];
            float[] left = shapes[p].left();
            float[] right = shapes[p].right();
            for (int b = 0; b < columns; b++) {
                weight[b] = Math.max(weight[b] / sum[b], 1e-18f);
                height[b] = weight[b] * (2 * left[b] * right[b] / (left[b] + right[b]));
            }
            kernel.log(height, columns);
        }
        return longest;
    }

    private void invertScale(float[] logScale, float[] into) {
        System.arraycopy(ZEROS, 0, into, 0, columns);
        kernel.exp(into, logScale, top, columns);
    }

    /** Sets {@code z}, {@code u} and {@code du / dz} for value {@code k} of each row. */
    private void transform(Row[] rows, int k) {
        for (int b = 0; b < rows.length; b++) {
            double[] targets = rows[b].targets();
            double exact = k < targets.length ? (targets[k] - centres[b]) * factors[b] : 0;
            z[b] = (float) (exact > FARTHEST ? FARTHEST : exact < -FARTHEST ? -FARTHEST : exact);
            present[b] = k < targets.length ? 1f : 0f;
        }
        for (int b = 0; b < columns; b++) {
            flattening[b] = (float) Math.sqrt(z[b] * z[b] * (1 / (TAIL * TAIL)) + 1f);
        }
        for (int b = 0; b < columns; b++) {
            u[b] = Math.abs(z[b]) * (1 / TAIL) + flattening[b];
            flattening[b] = 1f / flattening[b];
        }
        kernel.log(u, columns);
        for (int b = 0; b < columns; b++) {
            u[b] = Math.copySign(TAIL * u[b], z[b]);
        }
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

    private static double[][] like(Row[] rows) {
        double[][] values = new double[rows.length][];
        Arrays.setAll(values, b -> new double[rows[b].targets().length]);
        return values;
    }
}
