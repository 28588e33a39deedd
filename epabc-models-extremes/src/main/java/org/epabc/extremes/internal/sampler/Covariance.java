package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.DistanceTable;
import org.epabc.extremes.internal.network.Network;

/**
 * The stations' covariance matrix at one parameter value, with its pivoted Cholesky factor. Smooth fields have
 * matrices that are singular to rounding, so the factorisation takes the least explained station next and stops when
 * all are explained. Stations are numbered in that order here. It can be set again and again, and allocates nothing
 * then, which no library's factorisation offers. Not thread-safe.
 */
public final class Covariance {
    /** The variance that may be left unexplained. It lies above the error of the distance table. */
    static final double TOLERANCE = 1e-8;

    private final Network network;
    private final Kernel kernel;
    private final DistanceTable table;
    private final int size;
    private final double[] correlations;

    /** A covariance is {@link #between} plus the offsets of its two stations. */
    private final double[] offsets;

    private final double[][] columns;
    private final double[] unexplained;
    private final int[] order;
    private final int[] places;
    private final float[][] rows;
    private final boolean[] hasRow;
    private int rank;

    public Covariance(Network network, Kernel kernel) {
        this.network = network;
        this.kernel = kernel;
        table = network.newTable();
        size = network.size();
        correlations = network.newCorrelations();
        columns = new double[size][size + 2 * kernel.lanes()];
        unexplained = new double[size];
        order = new int[size];
        places = new int[size];
        offsets = new double[size];
        rows = new float[size][0];
        hasRow = new boolean[size];
    }

    /** The covariance of a stationary field of unit variance. */
    public void setCorrelation(CorrelationFamily family, double smoothness, double range) {
        family.tabulate(table, smoothness, range);
        correlate(1);
        Arrays.fill(offsets, 0);
        factorise();
    }

    /** The covariance of a field that is 0 at the first station, and has the semivariogram {@code (h / farthest)^power}. */
    void setVariogram(double power) {
        table.fill(network.farthest(), log -> -StrictMath.exp(power * log));
        correlate(0);
        int[] pairs = network.pairsOf(0);
        Arrays.setAll(offsets, j -> -correlations[pairs[j]]);
        factorise();
    }

    /** The number of columns of the factor. */
    public int rank() {
        return rank;
    }

    /** Column {@code m} of the factor. Only its entries from {@code m} on are set. */
    public double[] column(int m) {
        return columns[m];
    }

    /** The network's number for station {@code j}. */
    int station(int j) {
        return order[j];
    }

    /** The number here of the network's station. */
    int place(int station) {
        return places[station];
    }

    /** The correlation, or minus the semivariogram. Either serves as the covariance of differences between stations. */
    public double between(int j, int k) {
        return correlations[network.pairsOf(order[j])[order[k]]];
    }

    /** Station {@code j}'s values of {@link #between} in floats, with zeros up to this length. */
    float[] row(int j, int length) {
        if (rows[j].length != length) {
            rows[j] = new float[length];
            hasRow[j] = false;
        }
        float[] row = rows[j];
        if (!hasRow[j]) {
            int[] pairs = network.pairsOf(order[j]);
            for (int i = 0; i < size; i++) {
                row[i] = (float) correlations[pairs[order[i]]];
            }
            hasRow[j] = true;
        }
        return row;
    }

    private void correlate(double atNoDistance) {
        network.correlate(table, correlations);
        correlations[correlations.length - 1] = atNoDistance;
        Arrays.fill(hasRow, false);
    }

    private void factorise() {
        int pivot = 0;
        for (int j = 0; j < size; j++) {
            order[j] = j;
            unexplained[j] = correlations[correlations.length - 1] + 2 * offsets[j];
            pivot = unexplained[j] > unexplained[pivot] ? j : pivot;
        }
        for (rank = 0; rank < size && unexplained[pivot] > TOLERANCE; rank++) {
            swap(rank, pivot);
            pivot = addColumn(rank);
        }
        for (int j = 0; j < size; j++) {
            places[order[j]] = j;
        }
    }

    /** Returns the next pivot. */
    private int addColumn(int k) {
        double[] column = columns[k];
        int[] pairs = network.pairsOf(order[k]);
        for (int i = k + 1; i < size; i++) {
            column[i] = correlations[pairs[order[i]]] + (offsets[k] + offsets[i]);
        }
        kernel.eliminate(columns, k, size);
        column[k] = Math.sqrt(unexplained[k]);
        double scale = 1 / column[k];
        int pivot = k;
        double largest = Double.NEGATIVE_INFINITY;
        for (int i = k + 1; i < size; i++) {
            column[i] *= scale;
            unexplained[i] -= column[i] * column[i];
            if (unexplained[i] > largest) {
                largest = unexplained[i];
                pivot = i;
            }
        }
        return pivot;
    }

    private void swap(int k, int pivot) {
        int station = order[k];
        order[k] = order[pivot];
        order[pivot] = station;
        swap(unexplained, k, pivot);
        swap(offsets, k, pivot);
        for (int m = 0; m < k; m++) {
            swap(columns[m], k, pivot);
        }
    }

    private static void swap(double[] values, int i, int j) {
        double value = values[i];
        values[i] = values[j];
        values[j] = value;
    }
}
