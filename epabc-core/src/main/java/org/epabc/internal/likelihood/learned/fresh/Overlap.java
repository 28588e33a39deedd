package org.epabc.internal.likelihood.learned.fresh;

import java.util.stream.IntStream;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.numerics.Vectors;

/** The ensemble's density is its members' geometric mean, whose integral is below 1 where they differ. The evidence must allow for that. */
public final class Overlap {
    private static final int MOST_POINTS = 2048;

    private Overlap() {}

    /** The log of that integral, summed over a law's sites. */
    public static double log(FreshDraws fresh) {
        double[] sums = Score.sum(fresh.first(MOST_POINTS).map(Overlap::sums));
        return -sums[0] / sums[1] * fresh.law().law().size();
    }

    /** The sum of what the log of the members' mean exceeds the mean of their logs by, and the number of its terms. */
    private static double[] sums(FreshDraws.Piece piece) {
        int members = piece.law().size();
        double[][][] byMember =
                IntStream.range(0, members).mapToObj(piece::logDensities).toArray(double[][][]::new);
        double[] sums = new double[2];
        for (int c = 0; c < piece.coded().size(); c++) {
            for (int k = 0; k < piece.coded().get(c).size(); k++) {
                double logSum = Double.NEGATIVE_INFINITY;
                for (double[][] logs : byMember) {
                    logSum = Vectors.logSum(logSum, logs[c][k]);
                    sums[0] -= logs[c][k] / members;
                }
                sums[0] += logSum - Math.log(members);
                sums[1]++;
            }
        }
        return sums;
    }
}
