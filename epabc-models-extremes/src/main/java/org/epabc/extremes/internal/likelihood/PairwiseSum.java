package org.epabc.extremes.internal.likelihood;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.Matern;
import org.epabc.extremes.internal.network.Network;

/** The terms of a {@link PairwiseLikelihood} that depend on the correlation. Not thread-safe. */
final class PairwiseSum {
    /** The table cannot tell a correlation from 1 beyond this, and at 1 there is no density. */
    private static final double HIGHEST_CORRELATION = 1 - 1e-9;

    /** A log for each pair would cost more than all the rest. This many ratios multiply without leaving the doubles. */
    private static final int RATIOS = 8;

    private static final double LN_2 = StrictMath.log(2);
    private static final long MANTISSA = (1L << 52) - 1;
    private static final long ONE = Double.doubleToRawLongBits(1);

    private final Network network;
    private final Kernel kernel;
    private final Matern table;
    private final double[] correlations;
    private final double[][] rows;
    private final double[] observedRow;
    private final double[] sums;
    private final double[] products;
    private double smoothness;
    private double range;

    PairwiseSum(Network network, Kernel kernel) {
        this.network = network;
        this.kernel = kernel;
        table = network.newTable();
        correlations = network.newCorrelations();
        rows = new double[network.size()][];
        Arrays.setAll(rows, j -> new double[j + kernel.lanes()]);
        observedRow = new double[network.size() + kernel.lanes()];
        sums = observedRow.clone();
        products = observedRow.clone();
    }

    void set(double newSmoothness, double newRange) {
        if (newSmoothness == smoothness && newRange == range) {
            return;
        }
        smoothness = newSmoothness;
        range = newRange;
        table.set(smoothness, range);
        network.correlate(table, correlations);
        for (int j = 1; j < rows.length; j++) {
            int[] pairs = network.pairsOf(j);
            for (int k = 0; k < j; k++) {
                rows[j][k] = Math.min(correlations[pairs[k]], HIGHEST_CORRELATION);
            }
        }
    }

    /**
     * The sum of {@code log ratio - q / 2} over the pairs of some stations. It goes down from the last station, and
     * collects each one's terms before the kernel can spoil them.
     */
    double over(int[] stations, double[] inverses) {
        Arrays.fill(sums, 0);
        Arrays.fill(products, 1);
        double total = 0;
        for (int j = stations.length - 1; j >= 0; j--) {
            total += FastMath.log(products[j]) - sums[j] / 2;
            if (j % RATIOS == 0) {
                total += LN_2 * takeExponents(j);
            }
            kernel.addPairDensities(inverses[j], inverses, row(stations, j), j, sums, products);
        }
        return Double.isFinite(total) ? total : Double.NEGATIVE_INFINITY;
    }

    /** Scales the first products into [1, 2), and returns the powers of 2 taken out, or NaN if one has vanished. */
    private double takeExponents(int count) {
        long exponents = 0;
        for (int k = 0; k < count; k++) {
            if (!(products[k] >= Double.MIN_NORMAL && products[k] <= Double.MAX_VALUE)) {
                return Double.NaN;
            }
            exponents += Math.getExponent(products[k]);
            products[k] = Double.longBitsToDouble((Double.doubleToRawLongBits(products[k]) & MANTISSA) | ONE);
        }
        return (double) exponents;
    }

    /** The correlations of observed station {@code j} with the observed stations before it. */
    private double[] row(int[] stations, int j) {
        double[] row = rows[stations[j]];
        if (stations[j] == j) {
            return row;
        }
        for (int k = 0; k < j; k++) {
            observedRow[k] = row[stations[k]];
        }
        return observedRow;
    }
}
