package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Anchor;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;

/**
 * The bias that a learned density gives a posterior mean. The true score has mean zero. A learned one has a small mean, and
 * since all chunks err alike, that adds up over them. Shifting theta by that mean over the information takes it out, and
 * leaves only the noise of the fresh draws, whatever the emulator.
 *
 * @param axes the directions in which scores are taken, each one standard deviation of the design long
 * @param scores by member, the sum of the draws' scores
 * @param information the sum of the outer products of the members' mean score
 * @param disagreement the same for each member's departure from that mean, summed over the members
 */
public record Bias(double[][] axes, double[][] scores, double[][] information, double[][] disagreement, double draws) {
    /** The step of the finite differences, along an axis. */
    static final double STEP = 0.03;

    /** The precision of a shift before any draw. It keeps one small along directions of which the data say nothing. */
    private static final double RIDGE = 10;

    private static final double LARGEST_LOG_RATIO = 2;

    /** The columns of a Cholesky factor of the points' covariance, without those of parameters that do not vary. */
    public static double[][] axes(double[][] points) {
        double[][] rest = WeightedSample.of(points).moments().covariance();
        double[] sds = Vectors.sds(rest);
        List<double[]> axes = new ArrayList<>();
        for (int j = 0; j < rest.length; j++) {
            if (rest[j][j] > 1e-13 * sds[j] * sds[j]) {
                double[] axis = Vectors.scale(rest[j], 1 / Math.sqrt(rest[j][j]));
                axes.add(axis);
                Arrays.setAll(rest, i -> Vectors.add(rest[i], -axis[i], axis));
            }
        }
        return axes.toArray(double[][]::new);
    }

    /** What one piece of draws shows. */
    public static Bias of(Ensemble ensemble, FreshDraws.Piece piece, double[][] axes) {
        TrainedLaw law = ensemble.laws().get(piece.law());
        List<Coding.Coded> coded = piece.coded(ensemble);
        double[][] thetas = piece.thetas();
        Function<double[], double[][]> logs = shift -> law.pooled(FreshDraws.evaluate(
                law,
                coded,
                ensemble.parameters()
                        .at(thetas, Collections.nCopies(law.members(), shift).toArray(double[][]::new)),
                law.coding().testable(),
                false));
        double[][] here = logs.apply(new double[ensemble.parameters().dimension()]);
        double[][][] scores = new double[axes.length][][];
        double[][] means = new double[axes.length][];
        double[][] sums = new double[law.members()][axes.length];
        for (int j = 0; j < axes.length; j++) {
            scores[j] = logs.apply(Vectors.scale(axes[j], STEP));
            for (int k = 0; k < here.length; k++) {
                toScores(scores[j][k], here[k]);
                sums[k][j] = Vectors.sum(scores[j][k]);
            }
            means[j] = Vectors.mean(scores[j]);
        }
        double[][] information = SmallMatrices.square(axes.length);
        double[][] disagreement = SmallMatrices.square(axes.length);
        for (int i = 0; i < axes.length; i++) {
            for (int j = 0; j <= i; j++) {
                information[i][j] = Vectors.dot(means[i], means[j]);
                for (int k = 0; k < here.length; k++) {
                    disagreement[i][j] += Vectors.dot(scores[i][k], scores[j][k]) - information[i][j];
                }
                information[j][i] = information[i][j];
                disagreement[j][i] = disagreement[i][j];
            }
        }
        return new Bias(axes, sums, information, disagreement, here[0].length);
    }

    /** A ratio of densities has mean 1 under the true law for any step, which a log ratio has not. */
    static void toScores(double[] there, double[] here) {
        for (int m = 0; m < there.length; m++) {
            there[m] = (Vectors.ratio(there[m] - here[m], LARGEST_LOG_RATIO) - 1) / STEP;
        }
    }

    public Bias plus(Bias other) {
        double[][] sums = new double[scores.length][];
        Arrays.setAll(sums, k -> Vectors.add(scores[k], 1, other.scores[k]));
        return new Bias(
                axes,
                sums,
                SmallMatrices.add(information, 1, other.information),
                SmallMatrices.add(disagreement, 1, other.disagreement),
                draws + other.draws);
    }

    /** The anchor whose shifts cancel it. */
    public Anchor anchor(double[] centre) {
        double[][] inverse = inverse(RIDGE);
        double[][] shifts = new double[scores.length][centre.length];
        for (int k = 0; k < shifts.length; k++) {
            double[] steps = SmallMatrices.times(inverse, scores[k]);
            for (int j = 0; j < axes.length; j++) {
                shifts[k] = Vectors.add(shifts[k], steps[j], axes[j]);
            }
        }
        return new Anchor(centre, shifts, draws);
    }

    /**
     * What a data set of so many chunks would get wrong without a shift, as squared errors in posterior standard deviations,
     * each a mean over the axes.
     *
     * @param ofMembers what would show in the members' spread
     * @param shared what the bias of the members' mean has beyond that and beyond the draws' noise; it may be negative by chance
     */
    public record Errors(double ofMembers, double shared) {}

    /** The design stands for the prior. */
    public Errors errors(int chunks) {
        double[][] inverse = inverse(draws / chunks);
        double[] mean = Vectors.mean(scores);
        double pairs = scores.length * (scores.length - 1.0);
        double spread = 0;
        for (double[] own : scores) {
            double[] gap = Vectors.add(own, -1, mean);
            spread += Vectors.dot(gap, SmallMatrices.times(inverse, gap)) / pairs;
        }
        double whole = Vectors.dot(mean, SmallMatrices.times(inverse, mean)) - trace(inverse, information);
        double scale = chunks / draws / axes.length;
        return new Errors(
                scale * spread + trace(inverse, disagreement) / pairs / axes.length, scale * (whole - spread));
    }

    private double[][] inverse(double ridge) {
        double[][] total = SmallMatrices.scale(information, 1);
        IntStream.range(0, total.length).forEach(j -> total[j][j] += ridge);
        return SmallMatrices.cholesky(total)
                .map(SmallMatrices::inverseFromRoot)
                .orElseGet(() -> SmallMatrices.square(total.length));
    }

    private static double trace(double[][] a, double[][] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(j -> Vectors.dot(a[j], b[j]))
                .sum();
    }
}
