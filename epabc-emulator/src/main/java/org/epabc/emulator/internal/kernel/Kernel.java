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

    /** Added to a derivative that fades over a long gap, so that it does not become subnormal. */
    float TINY = 1e-15f;

    /** The shares of Adam's moments that outlast a step. */
    float MOMENTUM = 0.9f;

    float MEMORY = 0.99f;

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
    default void multiply(float[][] a, float[][] b, float[][] c, int rows, int inner, int columns) {
        multiply(a, b, c, rows, inner, 0, columns);
    }

    /** The same for {@code from <= j < to}. */
    void multiply(float[][] a, float[][] b, float[][] c, int rows, int inner, int from, int to);

    /**
     * The cells of a memory, before and after a row.
     *
     * @param sums each cell's gate and then each cell's candidate, before they are squashed
     * @param kept the share of each cell that outlasts the row
     */
    record Gated(float[][] before, float[][] sums, float[][] kept, float[][] after) {}

    /**
     * Moves each cell towards its candidate by its gate, and leaves its derivatives by their sums in place of those. Both are
     * squashed by {@code x / sqrt(1 + x^2)}.
     */
    void gate(Gated cells, int from, int to);

    /**
     * One row back. The derivative by a cell is {@code own} plus {@code carried} and {@code through}, which stand {@code shift}
     * columns further on. This leaves the derivatives by the sums in place of those, and the kept part in {@code carried}.
     */
    void gateGradient(Gated cells, float[][] own, float[][] carried, float[][] through, int shift, int from, int to);

    /**
     * Takes a gradient, which counts {@code scale} times, into Adam's moments, and replaces it by the direction of the step. The tiny
     * terms keep the moments from becoming subnormal where a gradient stays 0.
     */
    void adam(float[] gradient, float[] means, float[] squares, float scale, int columns);

    /** Sets {@code x} to {@code x kept - rate direction}. */
    void step(float[] x, float[] kept, float rate, float[] direction, int columns);

    /** Sets {@code out} to {@code base + a b}. */
    void multiplyAdd(float[] a, float[] b, float[] base, float[] out, int columns);

    /** Sets {@code z} to {@code (values - location) precision}, cut at {@code farthest} each way. */
    void standardise(float[] values, float[] location, float[] precision, float farthest, float[] z, int columns);

    /** Sets {@code out} to {@code base + f(x)} and {@code x} to {@code f'(x)}, for a smooth rectifier {@code f}. */
    void activate(float[] x, float[] base, float[] out, int columns);

    /** Sets {@code x} to {@code exp(x - top)}, within the limits, and adds that to {@code sum}. */
    void exp(float[] x, float[] top, float[] sum, int columns);

    /** Replaces positive numbers by their logarithms. */
    void log(float[] x, int columns);

    /**
     * The halves of two Gaussians that meet at their mode.
     *
     * @param left the reciprocal of the scale below the mode
     * @param right the same above it
     */
    record Part(float[] mode, float[] left, float[] right) {}

    /** Sets {@code log} to {@code height - e^2 / 2}, for {@code u}'s distance {@code e} from the mode in scales, and raises {@code top} to it. */
    void part(float[] u, Part part, float[] height, float[] log, float[] top, int columns);

    /**
     * With {@code g = share * scale}, adds to the four {@code moments}: {@code g}, {@code g e de/du}, and {@code g e^2} below
     * the mode and above it. The second is added to {@code slope} too.
     */
    void partMoments(float[] u, Part part, float[] share, float[] scale, float[][] moments, float[] slope, int columns);

    /** Sets {@code u} to {@code tail asinh(z / tail)}, and {@code slope} to its derivative. */
    default void asinh(float[] z, float tail, float[] u, float[] slope, int columns) {
        hypot(z, 1 / tail, u, slope, columns);
        log(u, columns);
        signed(u, tail, z, columns);
    }

    /** With {@code t = scale |z|} and {@code h = sqrt(t^2 + 1)}, sets {@code sum} to {@code t + h} and {@code inverse} to {@code 1 / h}. */
    void hypot(float[] z, float scale, float[] sum, float[] inverse, int columns);

    /** Multiplies {@code x} by {@code factor}, or by its negative where {@code sign} is below 0. */
    void signed(float[] x, float factor, float[] sign, int columns);

    /**
     * Adds {@code weight} times the part's distribution function at {@code u} to {@code sum}. The normal's is good to 2e-7
     * (Abramowitz and Stegun, 26.2.19).
     */
    void addCdf(float[] u, Part part, float[] weight, float[] sum, int columns);
}
