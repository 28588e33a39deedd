package org.epabc.internal.learning.fresh;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import org.epabc.internal.numerics.Legendre;

/**
 * How far a learned law is from the simulator's. Under the right law, the cdf of each part at a fresh draw is uniform for
 * every theta and condition. Draws that share both would otherwise err alike, so the mean product of a Legendre polynomial
 * over such pairs estimates a chi-squared divergence. Its root is about the error of the posterior, in standard deviations.
 *
 * @param estimate that divergence, for the part where the least that the draws bear out is largest
 * @param slot the component that this part is read from
 * @param isOfMemory whether it shows along a series, as {@link Forgetting} finds
 */
public record Misfit(double estimate, double standardError, int slot, boolean isOfMemory) {
    public static final Misfit NONE = new Misfit(0, 0, 0);

    private static final int ORDERS = 8;
    private static final double STANDARD_ERRORS = 2.5;

    public Misfit(double estimate, double standardError, int slot) {
        this(estimate, standardError, slot, false);
    }

    /** From the least divergence that the draws bear out. */
    static Misfit ofMemory(double divergence, int slot) {
        return new Misfit(divergence, 0, slot, true);
    }

    /** One whose {@link #error} is known. */
    public static Misfit withError(double error) {
        return new Misfit(2 * error * error, 0, 0);
    }

    /** The least that the draws bear out. */
    public double divergence() {
        return Math.max(0, estimate - STANDARD_ERRORS * standardError);
    }

    /** What it is taken to add to the error of a posterior mean, in standard deviations. All members share that part. */
    public double error() {
        return Math.sqrt(Math.max(0, estimate - standardError) / 2);
    }

    /** From the sum of the {@link #sums} of one part's pieces. */
    public static Misfit of(double[] sums, int slot) {
        double error = Math.sqrt(Math.max(0, sums[1] - sums[0] * sums[0] / sums[3]));
        return sums[2] > 0 ? new Misfit(sums[0] / sums[2], error / sums[2], slot) : NONE;
    }

    public Misfit worse(Misfit other) {
        return BinaryOperator.maxBy(
                        Comparator.comparingDouble(Misfit::divergence).thenComparingDouble(Misfit::error))
                .apply(this, other);
    }

    /** Over the thetas of a piece: the sums of the products, of those sums' squares, of the pairs, and of 1. */
    public static double[] sums(Ranks ranks, int points, RandomGenerator random) {
        double[] sums = new double[4];
        double[] polynomials = new double[ORDERS + 1];
        double[] before = new double[ORDERS + 1];
        int each = ranks.logs().length / points;
        for (int first = 0; first < ranks.logs().length; first += each) {
            Arrays.fill(before, 0);
            double products = 0;
            for (int at = first, count = 0; at < first + each; at++) {
                if (!Double.isNaN(ranks.logs()[at])) {
                    Legendre.at(2 * ranks.uniform(at, random) - 1, polynomials);
                    for (int order = 1; order <= ORDERS; order++) {
                        products += (2 * order + 1) * polynomials[order] * before[order];
                        before[order] += polynomials[order];
                    }
                    sums[2] += count++;
                }
            }
            sums[0] += products;
            sums[1] += products * products;
            sums[3]++;
        }
        return sums;
    }
}
