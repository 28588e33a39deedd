package org.epabc.extremes.internal.sampler;

import java.util.Arrays;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.Matern;
import org.epabc.extremes.internal.network.Network;

/**
 * The stations' correlation matrix at one parameter value, with its pivoted Cholesky factor. Smooth fields have
 * matrices that are singular to rounding, so the factorisation takes the least explained station next and stops when
 * all are explained. Stations are numbered in that order here. It can be set again and again, and allocates nothing
 * then, which no library's factorisation offers. Not thread-safe.
 */
public final class Correlation {
    /** The variance that may be left unexplained. It lies above the error of the Matern table. */
    static final double TOLERANCE = 1e-8;

    private final Network network;
    private final Kernel kernel;
    private final Matern table;
    private final int size;
    private final double[] correlations;
    private final double[][] columns;
    private final double[] unexplained;
    private final int[] order;
    private int rank;

    public Correlation(Network network, Kernel kernel) {
        this.network = network;
        this.kernel = kernel;
        table = network.newTable();
        size = network.size();
        correlations = network.newCorrelations();
        columns = new double[size][size + 2 * kernel.lanes()];
        unexplained = new double[size];
        order = new int[size];
    }

    public void set(double smoothness, double range) {
        table.set(smoothness, range);
        network.correlate(table, correlations);
        Arrays.fill(unexplained, 1);
        Arrays.setAll(order, j -> j);
        int pivot = 0;
        for (rank = 0; rank < size && unexplained[pivot] > TOLERANCE; rank++) {
            swap(rank, pivot);
            pivot = addColumn(rank);
        }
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

    public double between(int j, int k) {
        return correlations[network.pairsOf(order[j])[order[k]]];
    }

    /** Returns the next pivot. */
    private int addColumn(int k) {
        double[] column = columns[k];
        int[] pairs = network.pairsOf(order[k]);
        for (int i = k + 1; i < size; i++) {
            column[i] = correlations[pairs[order[i]]];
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
