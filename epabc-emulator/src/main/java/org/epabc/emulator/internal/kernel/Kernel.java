package org.epabc.emulator.internal.kernel;

/**
 * Arithmetic on rows of floats, whose columns are the cases of a batch. Every kernel does the same operations on each
 * element in the same order, fuses none and sums across no lanes, so all give the same bits.
 */
public interface Kernel {
    /** A number of columns is a multiple of this. */
    int COLUMNS = 16;

    /** A number of rows of a product is a multiple of this. */
    int ROWS = 4;

    /** The square of the width of the activation's bend. */
    float BEND = 2.5f;

    /** The lowest exponent. Smaller powers would soon be subnormal, and slow. */
    float LOWEST = -40f;

    float HIGHEST = 40f;

    /** Adding it rounds a small float to a whole number, which its last bits then hold. */
    float ROUNDER = 12582912f;

    float LOG2_E = 1.442695f;
    float LN_2_HIGH = 355f / 512;
    float LN_2_LOW = -2.1219444e-4f;

    /** The bits of the root of a half. */
    int ROOT_HALF = 0x3f3504f3;

    /** The fastest kernel that this JVM runs. The system property {@code epabc.kernel} can ask for another. */
    static Kernel chosen() {
        return KernelChoice.CHOSEN;
    }

    /** {@code c[i][j] = sum_k a[i][k] b[k][j]}, for {@code i < rows}, {@code k < inner} and {@code j < columns}. */
    void multiply(float[][] a, float[][] b, float[][] c, int rows, int inner, int columns);

    /** Sets {@code out} to {@code base + f(x)} and {@code x} to {@code f'(x)}, for a smooth rectifier {@code f}. */
    void activate(float[] x, float[] base, float[] out, int columns);

    /** Sets {@code x} to {@code exp(x - top)}, within the limits, and adds that to {@code sum}. */
    void exp(float[] x, float[] top, float[] sum, int columns);

    /** Replaces positive numbers by their logarithms. */
    void log(float[] x, int columns);

    /** Sets {@code log} to a mixture part's {@code height - ((u - mean) precision)^2 / 2}, and raises {@code top} to it. */
    void part(float[] u, float[] mean, float[] precision, float[] height, float[] log, float[] top, int columns);

    /**
     * With {@code g = share * scale} and {@code e = (u - mean) precision}, adds {@code g}, {@code g e} and
     * {@code g e^2} to the three {@code moments}, and {@code g e precision} to {@code slope}.
     */
    void partMoments(
            float[] u,
            float[] mean,
            float[] precision,
            float[] share,
            float[] scale,
            float[][] moments,
            float[] slope,
            int columns);
}
