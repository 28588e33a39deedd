package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.extremes.internal.kernel.Kernel;

/** Independent Gaussian vectors with a given covariance, made a batch at a time in floats. Not thread-safe. */
final class GaussianStream {
    private final Kernel kernel;
    private final int size;
    private final int tileRows;
    private final int stride;
    private final float[][] tiles;
    private final int[] state = new int[4 * Kernel.BATCH];
    private final int[] bits;
    private final float[] normals;
    private final float[] vectors;
    private int rank;
    private int used;

    GaussianStream(int size, Kernel kernel) {
        this.kernel = kernel;
        this.size = size;
        tileRows = 2 * kernel.lanes();
        tiles = new float[(size + tileRows - 1) / tileRows][];
        Arrays.setAll(tiles, t -> new float[Math.min(size, (t + 1) * tileRows) * tileRows]);
        stride = tiles.length * tileRows;
        bits = new int[(size + 1) * Kernel.BATCH];
        normals = new float[bits.length];
        vectors = new float[stride * Kernel.BATCH];
    }

    /** The length of a vector: the number of stations, and zeros up to a whole number of the kernel's lanes. */
    int stride() {
        return stride;
    }

    /** The array that {@link #next} points into. The caller may change the vector that it was given. */
    float[] vectors() {
        return vectors;
    }

    /** Copies the factor into tiles of rows. What lies above the diagonal is never written, and stays zero. */
    void set(Covariance covariance) {
        rank = covariance.rank();
        for (int t = 0; t < tiles.length; t++) {
            float[] tile = tiles[t];
            int top = t * tileRows;
            int bottom = Math.min(size, top + tileRows);
            for (int m = 0; m < columns(t); m++) {
                double[] column = covariance.column(m);
                for (int j = Math.max(top, m); j < bottom; j++) {
                    tile[m * tileRows - top + j] = (float) column[j];
                }
            }
        }
    }

    /** Starts afresh, so that the vectors depend on nothing but the covariance and this generator. */
    void seed(RandomGenerator random) {
        for (int i = 0; i < state.length; i += 2) {
            long word = random.nextLong();
            state[i] = (int) word;
            state[i + 1] = (int) (word >>> 32);
        }
        used = Kernel.BATCH;
    }

    /** The offset of a fresh vector, which lasts until the next call. */
    int next() {
        if (used == Kernel.BATCH) {
            refill();
        }
        return stride * used++;
    }

    private void refill() {
        int pairs = (rank + 1) / 2 * Kernel.BATCH;
        kernel.randomBits(state, bits, 2 * pairs);
        kernel.normals(bits, normals, pairs);
        for (int t = 0; t < tiles.length; t++) {
            kernel.correlate(tiles[t], columns(t), normals, vectors, t * tileRows, stride);
        }
        used = 0;
    }

    private int columns(int tile) {
        return Math.min(rank, (tile + 1) * tileRows);
    }
}
