package org.epabc.extremes.internal.likelihood;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.DistanceTable;
import org.epabc.extremes.internal.network.Network;

/**
 * The pairwise sum of Schlather's process. With {@code a = 1 / y_j}, {@code b = 1 / y_k} and {@code q^2 = a^2 + b^2 - 2
 * rho a b}, the bivariate distribution function is {@code exp(-(a + b + q) / 2)}. The density is that, times {@code a^2
 * b^2 / 4}, times the ratio {@code (q (q + a - rho b) (q + b - rho a) + 2 (1 - rho^2) a b) / q^3}.
 */
final class SchlatherPairs implements PairwiseSum {
    /** The table cannot tell a correlation from 1 beyond this, and at 1 there is no density. */
    static final double HIGHEST_CORRELATION = 1 - 1e-9;

    /** A log for each pair would cost more than all the rest. This many ratios multiply without leaving the doubles. */
    private static final int RATIOS = 8;

    private static final double LN_2 = StrictMath.log(2);
    private static final long MANTISSA = (1L << 52) - 1;
    private static final long ONE = Double.doubleToRawLongBits(1);

    private final Network network;
    private final Kernel kernel;
    private final CorrelationFamily family;
    private final DistanceTable table;
    private final double[] correlations;
    private final double[][] rows;
    private final double[] observedRow;
    private final double[] sums;
    private final double[] products;

    SchlatherPairs(Network network, CorrelationFamily family, Kernel kernel) {
        this.family = family;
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

    @Override
    public void set(double[] theta) {
        family.tabulate(table, theta[0], theta[1]);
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
    @Override
    public double over(int[] stations, double[] inverses) {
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
