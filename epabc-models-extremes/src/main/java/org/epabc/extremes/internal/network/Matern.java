package org.epabc.extremes.internal.network;

import static org.epabc.extremes.internal.network.DistanceTable.STEP;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * The Whittle-Matern correlation {@code rho(h) = 2^(1 - nu) / Gamma(nu) (h / c)^nu K_nu(h / c)} at the nodes of a
 * {@link DistanceTable}.
 *
 * <p>It equals {@code E exp(-h^2 / (4 c^2 T))} for {@code T ~ Gamma(nu, 1)}. In {@code v = log h^2} that is the density
 * of {@code log(4 c^2 T)} convolved with {@code exp(-exp(v))}. The trapezoid rule on the table's own grid evaluates it
 * with no overflow, and needs the second function only at fixed points.
 */
final class Matern {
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

    private Matern(DistanceTable table) {
        firstNode = table.firstNode;
        nodes = table.nodes;
    }

    static void tabulate(DistanceTable table, double smoothness, double range) {
        new Matern(table).set(smoothness, range);
    }

    private void set(double smoothness, double range) {
        double shift = 2 * (StrictMath.log(range) + StrictMath.log(2));
        Arrays.fill(nodes, 0);
        if (smoothness <= NARROW) {
            convolve(smoothness, shift);
        } else {
            averageNarrow(smoothness, shift);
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
