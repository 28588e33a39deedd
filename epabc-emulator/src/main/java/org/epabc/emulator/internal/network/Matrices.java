package org.epabc.emulator.internal.network;

import java.util.random.RandomGenerator;
import org.epabc.emulator.internal.kernel.Kernel;

/** Matrices of floats, padded as the kernel needs them. */
final class Matrices {
    private Matrices() {}

    static float[][] zeros(int rows, int columns) {
        return new float[Architecture.roundUp(rows, Kernel.ROWS)][Architecture.roundUp(columns, Kernel.COLUMNS)];
    }

    static float[][] like(float[][] shape) {
        return new float[shape.length][shape.length == 0 ? 0 : shape[0].length];
    }

    /** Draws the first {@code width} columns, so that their sum over standard inputs has this standard deviation. */
    static void randomise(float[][] matrix, int width, double sd, RandomGenerator random) {
        for (float[] row : matrix) {
            for (int k = 0; k < width; k++) {
                row[k] = (float) (sd * random.nextGaussian() / Math.sqrt(width));
            }
        }
    }

    /** Fills all of {@code into}. */
    static float[][] multiply(float[][] a, float[][] b, int inner, float[][] into) {
        Kernel.chosen().multiply(a, b, into, into.length, inner, into[0].length);
        return into;
    }

    static void transpose(float[][] from, int rows, int columns, float[][] into) {
        transpose(from, rows, 0, columns, into);
    }

    /** The columns from {@code start} on, four at a time, which spares most of the checks of bounds. */
    static void transpose(float[][] from, int rows, int start, int columns, float[][] into) {
        for (int j = 0; j < columns; j += 4) {
            float[] first = into[j];
            float[] second = into[j + 1];
            float[] third = into[j + 2];
            float[] fourth = into[j + 3];
            for (int i = 0; i < rows; i++) {
                float[] row = from[i];
                fourth[i] = row[start + j + 3];
                third[i] = row[start + j + 2];
                second[i] = row[start + j + 1];
                first[i] = row[start + j];
            }
        }
    }
}
