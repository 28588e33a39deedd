package org.epabc.extremes.internal.kernel;

/**
 * The hot loops of the simulator, the madograms and the pairwise likelihoods. Every kernel does the same arithmetic on
 * each element, in the same order, and none sums across lanes, so all give the same bits whatever their width. None
 * fuses a multiplication with an addition, which a processor without that instruction would do a thousand times slower.
 */
public interface Kernel {
    /** The number of random streams that run side by side, and of Gaussian vectors that are made at once. */
    int BATCH = 16;

    /** What the result records about this kernel. */
    String name();

    /** The number of floats that one instruction handles. */
    int lanes();

    /**
     * Fills {@code bits} with {@code count} random words, from {@link #BATCH} xoshiro128+ streams in turn. Word
     * {@code w} of the state of stream {@code s} is {@code state[w * BATCH + s]}.
     */
    void randomBits(int[] state, int[] bits, int count);

    /**
     * Turns {@code 2 * pairs} random words into as many standard normal draws, by Box and Muller's method. The first
     * half of the words give the radii and the second half the angles. {@code pairs} is a multiple of {@link #BATCH}.
     */
    void normals(int[] bits, float[] normals, int pairs);

    /**
     * Multiplies {@code 2 * lanes()} rows of a Cholesky factor into {@link #BATCH} vectors of normals.
     *
     * @param tile the rows, column after column
     * @param columns how many of the columns are not zero
     * @param normals component {@code m} of vector {@code k} at {@code m * BATCH + k}
     * @param gaussians receives row {@code j} of product {@code k} at {@code offset + k * stride + j}
     */
    void correlate(float[] tile, int columns, float[] normals, float[] gaussians, int offset, int stride);

    /** {@code field[j] = max(field[j], scale * gaussians[offset + j])}, over all of a field that is not negative. */
    void raise(float[] field, float scale, float[] gaussians, int offset);

    /** {@code gaussians[offset + j] += amount * direction[j]}, over all of the direction. */
    void shift(float[] gaussians, int offset, float amount, float[] direction);

    /**
     * One step of a Cholesky factorisation: {@code columns[k][i] -= sum_m columns[m][k] * columns[m][i]}, over
     * {@code m < k}, for {@code k < i < size}. Each column is followed by {@code 2 * lanes()} zeros.
     */
    void eliminate(double[][] columns, int k, int size);

    /**
     * Replaces each of the first {@code count} values, which are positive normal floats, by its logarithm, to a relative
     * error of 2e-6. This and the next two may spoil values up to a multiple of {@link #BATCH}.
     */
    void log(float[] values, int count);

    /** Replaces each of the first {@code count} values {@code x <= 80} by {@code exp(max(x, -80))}. */
    void exp(float[] values, int count);

    /**
     * Replaces each of the first {@code count} values {@code x} by {@code u p(2 u - 1)}, where {@code u = scale / (scale
     * + |x|)} and the polynomial {@code p} has 16 coefficients, from the constant up.
     */
    void millsRatio(float[] values, int count, float scale, float[] coefficients);

    /** Replaces each of the first {@code count} values {@code y >= 1/80} by {@code exp(-1 / y)}. */
    void frechetCdf(float[] values, int count);

    /**
     * Adds up {@code l = log2 |u_j - u_k|} over some groups of pairs, for {@code lanes()} fields side by side.
     *
     * @param uniforms station {@code j} of field {@code f} at {@code j * lanes() + f}
     * @param products working memory, for {@code PairBlock.BLOCK * lanes()} floats
     * @param sums receives the sum of {@code l} at {@code f}, and its weighted sum at {@code lanes() + f}
     */
    void sumLogDifferences(float[] uniforms, PairBlock block, float[] products, float[] sums);

    /**
     * For each {@code k < count}, adds {@code q} to {@code sums[k]} and multiplies {@code products[k]} by the ratio in
     * the bivariate density of {@code a} and {@code b[k]} (see {@code SchlatherPairs}). It may spoil up to
     * {@code lanes()} further elements, for which every array has room.
     */
    void addPairDensities(double a, double[] b, double[] rho, int count, double[] sums, double[] products);
}
