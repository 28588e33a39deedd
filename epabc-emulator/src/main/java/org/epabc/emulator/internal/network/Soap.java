package org.epabc.emulator.internal.network;

import org.jspecify.annotations.Nullable;

/**
 * Adam for one layer, in the eigenbases of its gradients' rows and columns: the method SOAP of Vyas and others. A
 * mixture's parts overlap, so their gradients are correlated, and Adam by itself stops short of fine detail such as the
 * foot of a steep edge.
 */
final class Soap {
    private static final int ALL_OBSERVED = 20;

    /** The bases change slowly, so they take in only every so many gradients, and move when the steps have grown by half. */
    enum Pace {
        SETTLING(8, Integer.MAX_VALUE),
        /** For a memory and what reads it, whose inputs go on changing as it learns. */
        DRIFTING(4, 100);

        private final int observedEvery;
        private final int longestWait;

        Pace(int observedEvery, int longestWait) {
            this.observedEvery = observedEvery;
            this.longestWait = longestWait;
        }
    }

    private final Pace pace;

    private final int height;
    private final int width;
    private final @Nullable Eigenbasis left;
    private final Eigenbasis right;
    private final Adam adam;
    private final float[][] buffer;
    private final float[][] transposed;
    private int steps;
    private int renewal = 2;

    /** Without {@code turnsRows}, only the columns have a basis of their own. That halves the work. */
    Soap(float[][] shape, int width, Pace pace, boolean turnsRows) {
        this.pace = pace;
        height = shape.length;
        this.width = width;
        left = turnsRows ? new Eigenbasis(height) : null;
        right = new Eigenbasis(width);
        adam = Adam.of(shape);
        buffer = Matrices.like(shape);
        transposed = Matrices.zeros(width, height);
    }

    /** Replaces the gradient, which counts {@code scale} times, by the direction of the step. */
    void direct(float[][] gradient, float scale) {
        if (steps++ % pace.observedEvery == 0 || steps < ALL_OBSERVED) {
            Matrices.transpose(gradient, height, width, transposed);
            if (left != null) {
                left.add(gradient, transposed, width, scale * scale);
            }
            right.add(transposed, gradient, height, scale * scale);
        }
        if (steps == renewal) {
            renew();
            renewal += Math.min(Math.max(pace.longestWait, 2 * width), 2 + steps / 2);
        }
        turn(left == null ? null : left.asRows(), gradient, right.asColumns());
        adam.direct(gradient, scale);
        turn(left == null ? null : left.asColumns(), gradient, right.asRows());
    }

    /** Moves the bases, and Adam's moments with them. */
    private void renew() {
        float[][] ofRows = left == null ? null : left.renew();
        float[][] ofColumns = Matrices.zeros(width, width);
        Matrices.transpose(right.renew(), width, width, ofColumns);
        turn(ofRows, adam.means(), ofColumns);
        turn(ofRows == null ? null : squared(ofRows), adam.squares(), squared(ofColumns));
    }

    /** Replaces {@code matrix} by {@code before matrix after}. */
    private void turn(float @Nullable [][] before, float[][] matrix, float[][] after) {
        Matrices.multiply(matrix, after, width, buffer);
        if (before != null) {
            Matrices.multiply(before, buffer, height, matrix);
            return;
        }
        for (int i = 0; i < height; i++) {
            System.arraycopy(buffer[i], 0, matrix[i], 0, matrix[i].length);
        }
    }

    /** Squares each element in place. The tiny term keeps later products from becoming subnormal. */
    private static float[][] squared(float[][] matrix) {
        for (float[] row : matrix) {
            for (int k = 0; k < row.length; k++) {
                row[k] = row[k] * row[k] + 1e-12f;
            }
        }
        return matrix;
    }
}
