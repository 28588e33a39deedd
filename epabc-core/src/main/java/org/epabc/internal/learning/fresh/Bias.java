package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Anchor;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.ParameterInputs;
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
 * @param information the sum of the outer products of the members' mean score; 0 for a single member
 * @param disagreement the same for each member's departure from that mean, summed over the members
 */
public record Bias(
        double[][] axes,
        double[][] scores,
        double[][] information,
        double[][] disagreement,
        Trend trend,
        double draws) {
    /** The step of the finite differences, along an axis. One that is longer than a learned edge is wide would bias the scores there. */
    static final double STEP = 0.002;

    /** The precision of a shift before any draw. It keeps one small along directions of which the data say nothing. */
    private static final double RIDGE = 10;

    private static final double LARGEST_LOG_RATIO = 2;
    private static final double STANDARD_ERRORS = 3.5;

    /** The columns of a Cholesky factor of the points' covariance, without those of parameters that do not vary. */
    public static double[][] axes(double[][] points) {
        double[][] rest = WeightedSample.of(points).moments().covariance();
        double[] sds = Vectors.sds(rest);
        List<double[]> axes = new ArrayList<>();
        for (int j = 0; j < rest.length; j++) {
            if (rest[j][j] > 1e-13 * sds[j] * sds[j]) {
                double[] axis = Vectors.scale(rest[j], 1 / Math.sqrt(rest[j][j]));
                Arrays.fill(axis, 0, j, 0);
                axes.add(axis);
                Arrays.setAll(rest, i -> Vectors.add(rest[i], -axis[i], axis));
            }
        }
        return axes.toArray(double[][]::new);
    }

    /** What one piece of draws shows of the first members. */
    public static Bias of(Ensemble ensemble, int members, FreshDraws.Piece piece, double[][] axes) {
        return of(ensemble.parameters(), piece, axes, scores(ensemble, members, piece, axes), members);
    }

    /** By axis, member and draw. */
    static double[][][] scores(Ensemble ensemble, int members, FreshDraws.Piece piece, double[][] axes) {
        TrainedLaw law = ensemble.laws().get(piece.law());
        List<Coding.Coded> coded = piece.coded(ensemble);
        double[][] thetas = piece.thetas();
        Function<double[], double[][]> logs = shift -> Ensemble.pooled(FreshDraws.evaluate(
                law,
                coded,
                ensemble.parameters()
                        .at(thetas, Collections.nCopies(members, shift).toArray(double[][]::new)),
                law.coding().testable(),
                false));
        double[][] here = logs.apply(new double[ensemble.parameters().dimension()]);
        double[][][] scores = new double[axes.length][][];
        for (int j = 0; j < axes.length; j++) {
            scores[j] = logs.apply(Vectors.scale(axes[j], STEP));
            for (int k = 0; k < members; k++) {
                toScores(scores[j][k], here[k]);
            }
        }
        return scores;
    }

    static Bias of(ParameterInputs inputs, FreshDraws.Piece piece, double[][] axes, double[][][] scores, int members) {
        double[][] means = new double[axes.length][];
        double[][] sums = new double[members][axes.length];
        double[][] information = SmallMatrices.square(axes.length);
        double[][] disagreement = SmallMatrices.square(axes.length);
        for (int i = 0; i < axes.length; i++) {
            for (int k = 0; k < members; k++) {
                sums[k][i] = Vectors.sum(scores[i][k]);
            }
            means[i] = Vectors.mean(scores[i]);
            for (int j = 0; j <= i && members > 1; j++) {
                information[i][j] = Vectors.dot(means[i], means[j]);
                for (int k = 0; k < members; k++) {
                    disagreement[i][j] += Vectors.dot(scores[i][k], scores[j][k]) - information[i][j];
                }
                information[j][i] = information[i][j];
                disagreement[j][i] = disagreement[i][j];
            }
        }
        return new Bias(
                axes, sums, information, disagreement, Trend.of(inputs, piece.thetas(), axes, means), piece.size());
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
                trend.plus(1, other.trend),
                draws + other.draws);
    }

    /** From the first member alone, on {@code all} draws and on {@code these}. The others are taken to differ from it as they do here. */
    public Bias extendedTo(Bias all, Bias these) {
        double growth = all.draws / draws;
        double[][] sums = new double[scores.length][];
        Arrays.setAll(sums, k -> Vectors.add(all.scores[0], growth, Vectors.add(scores[k], -1, these.scores[0])));
        return new Bias(
                axes,
                sums,
                SmallMatrices.scale(information, growth),
                SmallMatrices.scale(disagreement, growth),
                all.trend.plus(growth, trend.plus(-1, these.trend)),
                all.draws);
    }

    /**
     * The largest error of a log standard deviation that the {@link Trend} shows beyond chance, if the draws are from the posterior of so
     * many chunks. By Stein's identity that is half of the covariance of a coordinate and the chunks' summed score.
     */
    public double errorOfWidths(int chunks) {
        double[] mean = Vectors.mean(scores);
        double largest = 0;
        for (int j = 0; j < axes.length; j++) {
            double centre = trend.places()[j] / draws;
            double covariance = trend.products()[j] - centre * mean[j];
            double noise = (trend.squares()[j] / draws - centre * centre) * information[j][j];
            largest = Math.max(largest, covariance * covariance - STANDARD_ERRORS * STANDARD_ERRORS * noise);
        }
        return 0.5 * chunks / draws * Math.sqrt(largest);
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

    /**
     * The variance of another's mean score, as its members show it once they are shifted, times the draws. It is in units of this one's
     * information, in which the design stands for the prior.
     */
    double variance(Bias other, int chunks) {
        double[][] inverse = inverse(draws / chunks);
        double[] mean = Vectors.mean(other.scores);
        double sum = trace(inverse, other.disagreement);
        for (double[] own : other.scores) {
            double[] gap = Vectors.add(own, -1, mean);
            sum -= Vectors.dot(gap, SmallMatrices.times(inverse, gap)) / draws;
        }
        return draws * sum / (other.scores.length * (other.scores.length - 1.0));
    }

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
