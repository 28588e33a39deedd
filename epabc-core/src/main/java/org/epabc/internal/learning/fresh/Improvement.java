package org.epabc.internal.learning.fresh;

import java.util.Arrays;
import java.util.List;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;

/**
 * How an ensemble's scores at fresh draws compare with those of an earlier training. Each draw is a witness, so this has little of the
 * noise that a few members leave in the error of one posterior.
 *
 * @param narrowing the members' spread over what it was
 * @param excess the square of the bias that the earlier members shared, over their noise. It is what the two ensembles differ by beyond
 *     that noise.
 */
public record Improvement(double narrowing, double excess) {
    /** For a first training, whose shared bias may be as large as any. */
    public static final Improvement UNKNOWN = new Improvement(1, Double.POSITIVE_INFINITY);

    private static final int NUMBERS = 1 << 15;

    /** A larger bias was the earlier training's own, as where it was refuted or had a simpler law. */
    private static final double MOST_EXCESS = 2;

    private static final double LEAST_FALL = 0.5;

    /** Scores are taken along the axes of each piece's anchor, and weighed as in a data set of so many chunks. */
    public static Improvement of(
            Ensemble now, Ensemble earlier, FreshDraws fresh, List<double[][]> axes, int chunks, Mapper mapper) {
        List<FreshDraws.Piece> pieces = fresh.atMost(NUMBERS).pieces();
        double[] sums = mapper
                .map(
                        pieces.size(),
                        k -> variances(
                                now,
                                earlier,
                                pieces.get(k),
                                axes.get(pieces.get(k).anchor()),
                                chunks))
                .stream()
                .reduce(new double[3], (a, b) -> Vectors.add(a, 1, b));
        return sums[1] > 0 && Double.isFinite(Vectors.sum(sums))
                ? new Improvement(Math.sqrt(sums[0] / sums[1]), Math.max(0, sums[2] / sums[1] - 1))
                : new Improvement(1, 0);
    }

    /** The whole error over the part that shows in the members. Their shared bias falls faster than their noise. */
    public double inflation() {
        return Math.sqrt(1 + Math.min(MOST_EXCESS, excess) * Math.min(LEAST_FALL, narrowing));
    }

    /** Whether the law, more than the number of draws, was what held the earlier training back. */
    public boolean showsBias() {
        return excess > 2 * MOST_EXCESS;
    }

    /** Those of the two ensembles' mean scores, as their members show them, and that of their difference. */
    private static double[] variances(
            Ensemble now, Ensemble earlier, FreshDraws.Piece piece, double[][] axes, int chunks) {
        double[][][] own = Bias.scores(now, now.members(), piece, axes);
        double[][][] others = Bias.scores(earlier, earlier.members(), piece, axes);
        double[][][] both = new double[axes.length][][];
        Arrays.setAll(both, j -> new double[][] {Vectors.mean(own[j]), Vectors.mean(others[j])});
        Bias present = Bias.of(now.parameters(), piece, axes, own, now.members());
        return new double[] {
            present.variance(present, chunks),
            present.variance(Bias.of(now.parameters(), piece, axes, others, earlier.members()), chunks),
            4 * present.variance(Bias.of(now.parameters(), piece, axes, both, 2), chunks)
        };
    }
}
