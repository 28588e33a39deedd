package org.epabc.extremes.internal.likelihood;

import java.util.Arrays;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.DistanceTable;
import org.epabc.extremes.internal.network.Network;

/**
 * The pairwise sum of the Brown-Resnick and extremal-t processes, in floats and a block of pairs at a time.
 *
 * <p>With {@code a >= b} the inverses of a pair's values, the distribution function is {@code exp(-a T(x1) - b T(x2))}
 * for a normal or Student's {@code T}. The density is that, times {@code a^2 b^2 (T(x1) T(x2) + g k / a)}. The tails of
 * {@code T} are {@code g b / a} times the {@link MillsRatio} at {@code x1 > 0}, and {@code g} times it at {@code x2}.
 * Each loop is kept short, since only then does the compiler vectorise it.
 */
abstract class EllipticalPairs implements PairwiseSum {
    private static final int BLOCK = 1024;

    /** A smaller {@code g} is either negligible or a factor of the whole density, which is put back in logs. */
    private static final float LEAST_LOG = -40;

    private static final double LARGEST_INVERSE = 1e18;

    final Kernel kernel;

    /** Each pair's value of the table. */
    final float[] separations = new float[BLOCK];

    /** Each pair's {@code log(b / a)}. */
    final float[] logRatios = new float[BLOCK];

    final float[] x1 = new float[BLOCK];
    final float[] x2 = new float[BLOCK];
    final float[] logG = new float[BLOCK];
    final float[] k = new float[BLOCK];

    private final float[] a = new float[BLOCK];
    private final float[] b = new float[BLOCK];
    private final float[] g = new float[BLOCK];
    private final float[] signs = new float[BLOCK];
    private final float[] sums = new float[BLOCK];

    private final Network network;
    private final DistanceTable table;
    private final double[] values;
    private final float[][] rows;
    private final float[] observedRow;
    private final float[] year;

    EllipticalPairs(Network network, Kernel kernel) {
        this.network = network;
        this.kernel = kernel;
        table = network.newTable();
        values = network.newCorrelations();
        rows = new float[network.size()][];
        Arrays.setAll(rows, j -> new float[j]);
        observedRow = new float[network.size()];
        year = new float[network.size()];
    }

    /** Takes a parameter value, and fills the table. */
    abstract void tabulate(double[] theta, DistanceTable into);

    /** The separation of a pair with this value of the table. */
    abstract float separation(double value);

    abstract MillsRatio mills();

    /** Fills {@code x1}, {@code x2}, {@code logG} and {@code k}. It may spoil the separations and the log ratios. */
    abstract void setArguments(int count);

    @Override
    public void set(double[] theta) {
        tabulate(theta, table);
        network.correlate(table, values);
        for (int j = 1; j < rows.length; j++) {
            int[] pairs = network.pairsOf(j);
            for (int i = 0; i < j; i++) {
                rows[j][i] = separation(values[pairs[i]]);
            }
        }
    }

    @Override
    public double over(int[] stations, double[] inverses) {
        for (int j = 0; j < stations.length; j++) {
            year[j] = (float) Math.max(1 / LARGEST_INVERSE, Math.min(LARGEST_INVERSE, inverses[j]));
        }
        Arrays.fill(sums, 0);
        int filled = 0;
        for (int j = 1; j < stations.length; j++) {
            float[] row = row(stations, j);
            int from = 0;
            while (from < j) {
                int length = Math.min(j - from, BLOCK - filled);
                System.arraycopy(row, from, separations, filled, length);
                System.arraycopy(year, from, b, filled, length);
                Arrays.fill(g, filled, filled + length, year[j]);
                from += length;
                filled += length;
                if (filled == BLOCK) {
                    addBlock(BLOCK);
                    filled = 0;
                }
            }
        }
        addBlock(filled);
        double total = 0;
        for (float sum : sums) {
            total += sum;
        }
        return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
    }

    private float[] row(int[] stations, int j) {
        float[] row = rows[stations[j]];
        if (stations[j] == j) {
            return row;
        }
        for (int i = 0; i < j; i++) {
            observedRow[i] = row[stations[i]];
        }
        return observedRow;
    }

    /** The pairs' inverses arrive in {@code g} and {@code b}, in either order. */
    private void addBlock(int count) {
        order(g, a, b, logRatios, count);
        kernel.log(logRatios, count);
        setArguments(count);
        floor(logG, g, x2, signs, sums, count);
        kernel.exp(g, count);
        mills().apply(kernel, x1, count);
        mills().apply(kernel, x2, count);
        toProbabilities(x1, x2, g, a, b, signs, count);
        toDensities(x1, x2, g, k, a, b, sums, count);
        kernel.log(k, count);
        for (int p = 0; p < count; p++) {
            sums[p] += k[p];
        }
    }

    private static void order(float[] other, float[] a, float[] b, float[] ratios, int count) {
        for (int p = 0; p < count; p++) {
            a[p] = Math.max(other[p], b[p]);
            b[p] = Math.min(other[p], b[p]);
        }
        for (int p = 0; p < count; p++) {
            ratios[p] = b[p] / a[p];
        }
    }

    private static void floor(float[] logG, float[] floored, float[] x2, float[] signs, float[] sums, int count) {
        for (int p = 0; p < count; p++) {
            signs[p] = x2[p] / (Math.abs(x2[p]) + 1e-30f);
            floored[p] = Math.max(logG[p], LEAST_LOG);
        }
        for (int p = 0; p < count; p++) {
            sums[p] += (0.5f - 0.5f * signs[p]) * (logG[p] - floored[p]);
        }
    }

    private static void toProbabilities(
            float[] x1, float[] x2, float[] g, float[] a, float[] b, float[] signs, int count) {
        for (int p = 0; p < count; p++) {
            x1[p] = 1 - g[p] * x1[p] * (b[p] / a[p]);
        }
        for (int p = 0; p < count; p++) {
            x2[p] = (0.5f + 0.5f * signs[p]) - signs[p] * g[p] * x2[p];
        }
    }

    private static void toDensities(
            float[] t1, float[] t2, float[] g, float[] k, float[] a, float[] b, float[] sums, int count) {
        for (int p = 0; p < count; p++) {
            sums[p] -= a[p] * t1[p] + b[p] * t2[p];
        }
        for (int p = 0; p < count; p++) {
            k[p] = t1[p] * t2[p] + g[p] * k[p] / a[p];
        }
    }
}
