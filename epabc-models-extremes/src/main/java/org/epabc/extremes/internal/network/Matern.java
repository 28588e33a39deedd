package org.epabc.extremes.internal.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.epabc.api.Range;

/**
 * The Whittle-Matern correlation {@code rho(h) = 2^(1 - nu) / Gamma(nu) (h / c)^nu K_nu(h / c)}, tabulated over a span
 * of distances for one {@code (nu, c)} at a time, to an absolute error of about 1e-9. Not thread-safe.
 *
 * <p>It equals {@code E exp(-h^2 / (4 c^2 T))} for {@code T ~ Gamma(nu, 1)}. In {@code v = log h^2} that is the density
 * of {@code log(4 c^2 T)} convolved with {@code exp(-exp(v))}. The trapezoid rule on the table's own grid evaluates it
 * with no overflow, and needs the second function only at fixed points.
 */
public final class Matern {
    private static final double STEP = 1.0 / 16;

    /** Above this smoothness, the density of {@code log T} is too narrow for the table's grid. */
    private static final double NARROW = 200;

    /** {@code exp(-exp(v))} on the grid, from where it is 1 to where it is 0. */
    private static final int DECAY_START = -600;

    private static final int DECAY_END = 60;
    private static final double[] DECAY = IntStream.rangeClosed(DECAY_START, DECAY_END)
            .mapToDouble(i -> StrictMath.exp(-StrictMath.exp(i * STEP)))
            .toArray();

    private final int firstNode;
    private final double[] nodes;

    /** A table for the positions from {@code low} to {@code high}. */
    public Matern(double low, double high) {
        firstNode = (int) Math.floor(low) - 2;
        nodes = new double[(int) Math.floor(high) + 4 - firstNode];
    }

    /** Where a positive distance falls on the grid. It does not depend on the parameters. */
    public static double position(double distance) {
        return 2 * StrictMath.log(distance) / STEP;
    }

    /** Whether {@code theta} is a smoothness and a range, which it is not once either has overflowed or underflowed. */
    public static boolean accepts(double[] theta) {
        return Range.POSITIVE.contains(theta[0]) && Range.POSITIVE.contains(theta[1]);
    }

    public void set(double smoothness, double range) {
        double shift = 2 * (StrictMath.log(range) + StrictMath.log(2));
        Arrays.fill(nodes, 0);
        if (smoothness <= NARROW) {
            convolve(smoothness, shift);
        } else {
            averageNarrow(smoothness, shift);
        }
    }

    /** The correlation at a {@link #position}. */
    public double at(double position) {
        double[] value = new double[1];
        double floor = Math.floor(position);
        evaluate((int) floor, new double[] {position - floor}, 0, 1, value);
        return value[0];
    }

    /** The correlations at the positions {@code whole + fractions[p]}, for {@code from <= p < to}. */
    public void evaluate(int whole, double[] fractions, int from, int to, double[] values) {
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

    private void convolve(double nu, double shift) {
        double root = Math.sqrt(nu);
        int stride = (int) Math.max(1, Math.min(4, 0.7 / (root * STEP)));
        double logWeight = StrictMath.log(stride * STEP) - Gamma.logGamma(nu);
        // Outside these bounds on log T, either its density or the decay is below 1e-13.
        double low = StrictMath.log(nu) - 8 / root - 32 / nu;
        double high = StrictMath.log(nu + 9 * root + 32);
        int first = (int) Math.max(firstNode - DECAY_END, (low + shift) / STEP);
        for (int a = first; a * STEP - shift < high; a += stride) {
            double logT = a * STEP - shift;
            addDecay(StrictMath.exp(logWeight + nu * logT - StrictMath.exp(logT)), firstNode - a - DECAY_START);
        }
    }

    /** Adds {@code weight * DECAY[offset + p]} to each node {@code p}. */
    private void addDecay(double weight, int offset) {
        int from = Math.min(nodes.length, Math.max(0, -offset));
        int to = Math.min(nodes.length, DECAY.length - offset);
        for (int p = 0; p < from; p++) {
            nodes[p] += weight;
        }
        for (int p = from; p < to; p++) {
            nodes[p] += weight * DECAY[offset + p];
        }
    }

    /** The trapezoid rule on a grid of its own, nine standard deviations to either side of the mode of log T. */
    private void averageNarrow(double nu, double shift) {
        double total = 0;
        for (int i = -13; i <= 13; i++) {
            double t = 0.7 * i / Math.sqrt(nu);
            double weight = StrictMath.exp(Math.min(0, nu * (t - StrictMath.expm1(t))));
            double centre = shift + StrictMath.log(nu) + t;
            total += weight;
            for (int p = 0; p < nodes.length; p++) {
                nodes[p] += weight * StrictMath.exp(-StrictMath.exp((firstNode + p) * STEP - centre));
            }
        }
        for (int p = 0; p < nodes.length; p++) {
            nodes[p] /= total;
        }
    }
}
