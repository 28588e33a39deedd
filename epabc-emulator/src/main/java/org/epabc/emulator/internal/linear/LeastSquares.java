package org.epabc.emulator.internal.linear;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Normal equations, which rows are added to one by one. */
public final class LeastSquares {
    /** Relative to each diagonal element, so that terms which repeat others get no weight of note. */
    private static final double RIDGE = 1e-11;

    private final double[][] gram;
    private final double[] sums;

    /** Rows wait until there are four, since the cost of adding one lies in reading and writing the matrix. */
    private final double[][] waiting;

    private final double[] weights = new double[4];
    private int count;

    public LeastSquares(int terms) {
        gram = new double[terms][terms];
        sums = new double[terms];
        waiting = new double[weights.length][terms];
    }

    /** Adds a row whose response, times its weight, is {@code score}. */
    public void add(double[] terms, double weight, double score) {
        addTo(sums, score, terms, sums.length);
        System.arraycopy(terms, 0, waiting[count], 0, sums.length);
        weights[count++] = weight;
        if (count == weights.length) {
            addWaiting();
        }
    }

    private void addWaiting() {
        for (; count < weights.length; count++) {
            Arrays.fill(waiting[count], 0);
        }
        for (int j = 0; j < sums.length; j++) {
            addWaiting(gram[j], j);
        }
        Arrays.fill(weights, 0);
        count = 0;
    }

    private void addWaiting(double[] sum, int j) {
        double[] first = waiting[0];
        double[] second = waiting[1];
        double[] third = waiting[2];
        double[] fourth = waiting[3];
        double a = weights[0] * first[j];
        double b = weights[1] * second[j];
        double c = weights[2] * third[j];
        double d = weights[3] * fourth[j];
        for (int k = 0; k <= j; k++) {
            sum[k] += (a * first[k] + b * second[k]) + (c * third[k] + d * fourth[k]);
        }
    }

    /** The coefficients, or zeros if the sums have overflowed. */
    public double[] solve() {
        addWaiting();
        int size = sums.length;
        double[] scale = new double[size];
        Arrays.setAll(scale, j -> gram[j][j] > 0 ? 1 / Math.sqrt(gram[j][j]) : 0);
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        DMatrixRMaj right = new DMatrixRMaj(size, 1);
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                matrix.set(j, k, gram[j][k] * scale[j] * scale[k]);
                matrix.set(k, j, matrix.get(j, k));
            }
            matrix.set(j, j, 1 + RIDGE);
            right.set(j, sums[j] * scale[j]);
        }
        DMatrixRMaj solution = new DMatrixRMaj(size, 1);
        double[] coefficients = new double[size];
        if (CommonOps_DDRM.solveSPD(matrix, right, solution)) {
            Arrays.setAll(coefficients, j -> solution.get(j) * scale[j]);
        }
        return Arrays.stream(coefficients).allMatch(Double::isFinite) ? coefficients : new double[size];
    }

    /** The weighted sum of squares that the terms explain. */
    public double explained() {
        return dot(solve(), sums);
    }

    /** Over the length of {@code a}. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }

    public static void addTo(double[] sum, double factor, double[] terms, int count) {
        for (int j = 0; j < count; j++) {
            sum[j] += factor * terms[j];
        }
    }
}
