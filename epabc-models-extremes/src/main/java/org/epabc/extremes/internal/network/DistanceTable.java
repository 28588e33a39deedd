package org.epabc.extremes.internal.network;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A smooth function of distance, tabulated on an even grid of {@code log h^2}. A correlation is read from it to an
 * absolute error of about 1e-9. Not thread-safe.
 */
public final class DistanceTable {
    static final double STEP = 1.0 / 16;

    /** Node {@code p} is at {@code log h^2 = (firstNode + p) * STEP}. */
    final int firstNode;

    final double[] nodes;

    /** A table for the positions from {@code low} to {@code high}. */
    public DistanceTable(double low, double high) {
        firstNode = (int) Math.floor(low) - 2;
        nodes = new double[(int) Math.floor(high) + 4 - firstNode];
    }

    /** Where a positive distance falls on the grid. It does not depend on the parameters. */
    public static double position(double distance) {
        return 2 * StrictMath.log(distance) / STEP;
    }

    /** Tabulates a function of {@code log(h / range)}. */
    public void fill(double range, DoubleUnaryOperator function) {
        double shift = StrictMath.log(range);
        Arrays.setAll(nodes, p -> function.applyAsDouble((firstNode + p) * (STEP / 2) - shift));
    }

    /** The value at a {@link #position}. */
    public double at(double position) {
        double[] value = new double[1];
        double floor = Math.floor(position);
        evaluate((int) floor, new double[] {position - floor}, 0, 1, value);
        return value[0];
    }

    /** The values at the positions {@code whole + fractions[p]}, for {@code from <= p < to}. */
    void evaluate(int whole, double[] fractions, int from, int to, double[] values) {
        // Lagrange's quintic through the nodes at -2 to 3, in powers of the fraction.
        int node = whole - 2 - firstNode;
        double a = nodes[node], b = nodes[node + 1], c = nodes[node + 2];
        double d = nodes[node + 3], e = nodes[node + 4], f = nodes[node + 5];
        double c1 = (3 * a - 30 * b - 20 * c + 60 * d - 15 * e + 2 * f) * (1.0 / 60);
        double c2 = (16 * (b + d) - (a + e) - 30 * c) * (1.0 / 24);
        double c3 = (10 * c - 14 * d + 7 * e - (a + b + f)) * (1.0 / 24);
        double c4 = ((a + e) - 4 * (b + d) + 6 * c) * (1.0 / 24);
        double c5 = ((f - a) + 5 * (b - e) + 10 * (d - c)) * (1.0 / 120);
        for (int p = from; p < to; p++) {
            double t = fractions[p];
            double s = t * t;
            values[p] = (c + t * c1) + s * ((c2 + t * c3) + s * (c4 + t * c5));
        }
    }
}
