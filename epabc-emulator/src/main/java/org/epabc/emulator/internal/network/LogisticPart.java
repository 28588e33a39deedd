package org.epabc.emulator.internal.network;

import java.util.Arrays;
import org.epabc.emulator.internal.kernel.Kernel;

/**
 * One logistic of a {@link CellHead}, for each row of a batch. A cell from {@code a} to {@code b = a + d}, in scales from
 * the mean, has the mass {@code s(b) s(-a) (1 - exp(-d))}, with {@code s} the logistic function. Unlike a difference of
 * two cdfs, that keeps its digits in floats. The loops are short so that the JIT vectorises them.
 */
final class LogisticPart {
    private static final int BATCH = Propagation.BATCH;
    private static final float[] ZEROS = new float[BATCH];

    final float[] weight = new float[BATCH];
    final float[] mean = new float[BATCH];
    final float[] precision = new float[BATCH];

    /** Sums over a row's values: of the part's shares, and of the log mass's derivatives by the mean and the log scale. */
    final float[] shares = new float[BATCH];

    final float[] ofMean = new float[BATCH];
    final float[] ofScale = new float[BATCH];

    private final Kernel kernel = Kernel.chosen();
    private final float[] lower = new float[BATCH];
    private final float[] upper = new float[BATCH];
    private final float[] width = new float[BATCH];
    private final float[] lowerTail = new float[BATCH];
    private final float[] upperTail = new float[BATCH];
    private final float[] decay = new float[BATCH];
    private final float[] inside = new float[BATCH];
    private final float[] share = new float[BATCH];
    private final float[] unused = new float[BATCH];

    void clear() {
        Arrays.fill(shares, 0f);
        Arrays.fill(ofMean, 0f);
        Arrays.fill(ofScale, 0f);
    }

    /** Takes a cell for each row, and raises {@code top} to the exponent that its mass falls with. */
    void place(float[] low, float[] high, float[] gap, float[] top, int columns) {
        end(low, lower, lowerTail, columns);
        end(high, upper, upperTail, columns);
        for (int b = 0; b < columns; b++) {
            width[b] = gap[b] * precision[b];
        }
        System.arraycopy(ZEROS, 0, decay, 0, columns);
        kernel.exp(decay, width, unused, columns);
        // For a narrow cell the difference from 1 has few digits, and these two bounds all but meet.
        for (int b = 0; b < columns; b++) {
            inside[b] = Math.max(1f - decay[b], width[b] * (1f - 0.5f * width[b]));
        }
        for (int b = 0; b < columns; b++) {
            inside[b] = Math.min(inside[b], width[b] / (1f + 0.5f * width[b]));
        }
        for (int b = 0; b < columns; b++) {
            share[b] = Math.min(upper[b], 0f) - Math.max(lower[b], 0f);
        }
        for (int b = 0; b < columns; b++) {
            top[b] = Math.max(top[b], share[b]);
        }
    }

    /** Adds the weighted mass of the cell, over {@code exp(top)}, to {@code sum}. */
    void addMass(float[] top, float[] sum, int columns) {
        kernel.exp(share, top, unused, columns);
        for (int b = 0; b < columns; b++) {
            share[b] *= weight[b] * inside[b];
        }
        for (int b = 0; b < columns; b++) {
            share[b] *= (1f - lowerTail[b]) * (1f - upperTail[b]);
        }
        for (int b = 0; b < columns; b++) {
            sum[b] += share[b];
        }
    }

    /** Adds to its own sums, and to the derivatives by the cell's ends and gap. {@code scale} turns a mass into a share. */
    void addDerivatives(float[] scale, float[] ofLow, float[] ofHigh, float[] ofGap, int columns) {
        for (int b = 0; b < columns; b++) {
            share[b] *= scale[b];
            shares[b] += share[b];
        }
        addEnd(lower, lowerTail, -0.5f, ofLow, columns);
        addEnd(upper, upperTail, 0.5f, ofHigh, columns);
        for (int b = 0; b < columns; b++) {
            decay[b] *= share[b] / inside[b];
        }
        for (int b = 0; b < columns; b++) {
            ofGap[b] += decay[b] * precision[b];
        }
        for (int b = 0; b < columns; b++) {
            ofScale[b] -= decay[b] * width[b];
        }
    }

    /** The weighted mass up to {@code u} in row {@code b}. */
    double cdf(float u, int b) {
        return weight[b] / (1 + Math.exp((double) (mean[b] - u) * precision[b]));
    }

    /** Sets an end's distance from the mean in scales, and the smaller of its two tails. */
    private void end(float[] u, float[] distance, float[] tail, int columns) {
        for (int b = 0; b < columns; b++) {
            distance[b] = (u[b] - mean[b]) * precision[b];
        }
        for (int b = 0; b < columns; b++) {
            tail[b] = -Math.abs(distance[b]);
        }
        kernel.exp(tail, ZEROS, unused, columns);
        for (int b = 0; b < columns; b++) {
            tail[b] /= 1f + tail[b];
        }
    }

    /** The log mass's slope in an end's distance {@code x} is {@code half + 1/2 - s(x)}. */
    private void addEnd(float[] distance, float[] tail, float half, float[] ofEnd, int columns) {
        for (int b = 0; b < columns; b++) {
            tail[b] = (0.5f - tail[b]) * (distance[b] / (Math.abs(distance[b]) + Float.MIN_NORMAL));
        }
        for (int b = 0; b < columns; b++) {
            tail[b] = share[b] * (half - tail[b]);
        }
        for (int b = 0; b < columns; b++) {
            ofScale[b] -= tail[b] * distance[b];
        }
        for (int b = 0; b < columns; b++) {
            float slope = tail[b] * precision[b];
            ofEnd[b] += slope;
            ofMean[b] -= slope;
        }
    }
}
