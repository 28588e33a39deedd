package org.epabc.internal.likelihood.learned.fresh;

import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.learned.density.Coding;
import org.epabc.internal.numerics.Legendre;
import org.epabc.internal.random.Streams;

/**
 * How far a learned law is from the simulator's. Under the right law, the cdf of each part at a fresh draw is uniform for
 * every theta and condition. Draws that share both would otherwise err alike, so the mean product of a Legendre polynomial
 * over such pairs estimates a chi-squared divergence. Its root is about the error of the posterior, in standard deviations.
 *
 * @param divergence the least that the draws bear out, for the part where that is largest
 * @param slot the component that this part is read from
 */
public record Misfit(double divergence, int slot) {
    private static final int ORDERS = 8;
    private static final int MOST_POINTS = 2048;
    private static final double STANDARD_ERRORS = 2.5;

    public static Misfit of(FreshDraws fresh, long key) {
        Coding coding = fresh.law().coding();
        Misfit worst = new Misfit(0, 0);
        for (int part = 0; part < coding.parts().size(); part++) {
            if (!coding.isEdge(part) && !coding.isConstant(part)) {
                int p = part;
                double[] sums = Score.sum(fresh.first(MOST_POINTS)
                        .map(piece -> sums(piece, p, Streams.open(Streams.key(Streams.key(key, p), piece.index())))));
                double error = Math.sqrt(Math.max(0, sums[1] - sums[0] * sums[0] / sums[3]));
                double divergence = (sums[0] - STANDARD_ERRORS * error) / sums[2];
                worst = divergence > worst.divergence
                        ? new Misfit(divergence, coding.parts().get(part).slot())
                        : worst;
            }
        }
        return worst;
    }

    /** Over the thetas of a piece: the sums of the products, of those sums' squares, of the pairs, and of 1. */
    private static double[] sums(FreshDraws.Piece piece, int part, RandomGenerator random) {
        double[][] cdfs = piece.probabilities(part, true);
        boolean discrete = piece.law().coding().parts().get(part).kind() != Emulator.Kind.CONTINUOUS;
        double[][] masses = discrete ? piece.probabilities(part, false) : cdfs;
        double[] sums = new double[4];
        double[] polynomials = new double[ORDERS + 1];
        int m = 0;
        for (Coding.Coded coded : piece.coded()) {
            double[] before = new double[ORDERS + 1];
            double products = 0;
            int count = 0;
            for (int row = 0; row < coded.rows()[part].length; row++, m++) {
                for (int k = 0; k < cdfs[m].length; k++) {
                    double x = 2 * (cdfs[m][k] - (discrete ? random.nextDouble() * masses[m][k] : 0)) - 1;
                    Legendre.at(x, polynomials);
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
