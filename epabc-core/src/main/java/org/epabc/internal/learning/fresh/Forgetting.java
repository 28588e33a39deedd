package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.numerics.Legendre;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;

/**
 * Whether a learned law of series remembers enough. Under the right law, neither a row's rank nor its score can be
 * foretold from the earlier rows, or from its place.
 *
 * @param pieces the places of one law's pieces
 */
record Forgetting(FreshTest test, int[] pieces, Mapper mapper) {
    /** What a fading sum of the earlier rows keeps at each row. */
    private static final double[] FADINGS = {0, 0.75, 0.95, 0.99, 1};

    private static final int ORDERS = 2;

    /** Some dozens of correlations are tested, so this many standard errors are put down to chance. */
    private static final double CHANCE = 4;

    Misfit misfit(long key) {
        Misfit worst = ofScores();
        Coding coding = law().coding();
        for (int p = 0; p < coding.testable().length; p++) {
            int place = p;
            List<double[][][]> ranks = mapper.map(
                    pieces.length,
                    k -> polynomials(pieces[k], place, Streams.open(Streams.key(Streams.key(key, place), k))));
            int slot = coding.parts().get(coding.testable()[p]).slot();
            worst = worst.worse(Misfit.ofMemory(Math.max(ofEarlierRanks(ranks), ofPlaces(ranks)), slot));
        }
        return worst;
    }

    private TrainedLaw law() {
        return test.ensemble().laws().get(test.draws().pieces().get(pieces[0]).law());
    }

    /**
     * Where scores are correlated along a series, their sum's variance J is not the curvature H. The true score then
     * differs from the learned one by at least {@code |J - H| / sqrt(J)}, and the posterior's mean with it.
     */
    private Misfit ofScores() {
        double[][] axes = Bias.axes(Arrays.stream(pieces)
                .boxed()
                .flatMap(k -> Arrays.stream(test.draws().pieces().get(k).thetas()))
                .map(test.ensemble().parameters()::unbounded)
                .toArray(double[][]::new));
        List<double[][][]> scores =
                mapper.map(pieces.length, k -> scores(test.draws().pieces().get(pieces[k]), axes));
        double worst = 0;
        for (int j = 0; j < axes.length; j++) {
            double[][] series = across(scores, j);
            double information = Arrays.stream(series)
                            .mapToDouble(own -> Vectors.dot(own, own))
                            .sum()
                    / series.length;
            for (double fading : FADINGS) {
                double excess = 2
                        * borneOut(Arrays.stream(series)
                                .mapToDouble(own -> withEarlier(own, own, fading)[0])
                                .toArray())
                        / series.length;
                // Where the data say less than the prior, an error of the score counts for less.
                worst = Math.max(
                        worst, excess == 0 ? 0 : 2 * excess * excess / (information * Math.max(1, information)));
            }
        }
        return Misfit.ofMemory(worst, 0);
    }

    /** By axis, series and row, with the members' shifts. */
    private double[][][] scores(FreshDraws.Piece piece, double[][] axes) {
        Ensemble ensemble = test.ensemble();
        List<Coding.Coded> coded = piece.coded(ensemble);
        List<double[]> logs = new ArrayList<>();
        for (int j = -1; j < axes.length; j++) {
            double[] step = j < 0 ? new double[ensemble.parameters().dimension()] : Vectors.scale(axes[j], Bias.STEP);
            double[][] shifts = new double[ensemble.members()][];
            Arrays.setAll(
                    shifts,
                    member -> ensemble.anchors().isEmpty()
                            ? step
                            : Vectors.add(
                                    step,
                                    1,
                                    ensemble.anchors().get(piece.anchor()).shifts()[member]));
            logs.add(Vectors.mean(FreshDraws.evaluate(
                    law(),
                    coded,
                    ensemble.parameters().at(piece.thetas(), shifts),
                    law().coding().testable(),
                    false)));
        }
        return logs.stream()
                .skip(1)
                .map(there -> {
                    Bias.toScores(there, logs.get(0));
                    return bySeries(there, coded.size());
                })
                .toArray(double[][][]::new);
    }

    /** By order, series and row: Legendre's polynomials of the ranks, with variance 1, and 0 where a row has none. */
    private double[][][] polynomials(int piece, int part, RandomGenerator random) {
        Ranks ranks = test.ranks().get(piece).get(part);
        double[][] values = new double[ORDERS][ranks.logs().length];
        double[] polynomials = new double[ORDERS + 1];
        for (int at = 0; at < ranks.logs().length; at++) {
            if (!Double.isNaN(ranks.logs()[at])) {
                Legendre.at(2 * ranks.uniform(at, random) - 1, polynomials);
                for (int order = 1; order <= ORDERS; order++) {
                    values[order - 1][at] = Math.sqrt(2 * order + 1) * polynomials[order];
                }
            }
        }
        int series = test.draws().pieces().get(piece).draws().size();
        return Arrays.stream(values).map(own -> bySeries(own, series)).toArray(double[][][]::new);
    }

    /** The largest squared correlation of a rank with a fading sum of the earlier ones. */
    private static double ofEarlierRanks(List<double[][][]> ranks) {
        double worst = 0;
        for (int pair = 0; pair < ORDERS * ORDERS; pair++) {
            double[][] present = across(ranks, pair / ORDERS);
            double[][] earlier = across(ranks, pair % ORDERS);
            double rows = Arrays.stream(present)
                    .mapToDouble(own -> Vectors.dot(own, own))
                    .sum();
            for (double fading : FADINGS) {
                double[][] sums = IntStream.range(0, present.length)
                        .mapToObj(m -> withEarlier(present[m], earlier[m], fading))
                        .toArray(double[][]::new);
                double product =
                        borneOut(Arrays.stream(sums).mapToDouble(own -> own[0]).toArray());
                worst = Math.max(
                        worst,
                        product == 0
                                ? 0
                                : product
                                        * product
                                        / (rows
                                                * Arrays.stream(sums)
                                                        .mapToDouble(own -> own[1])
                                                        .sum()));
            }
        }
        return worst;
    }

    /** The mean product of the ranks of two series at one place. */
    private static double ofPlaces(List<double[][][]> ranks) {
        double products = 0;
        double variance = 0;
        double pairs = 0;
        for (double[][][] piece : ranks) {
            for (double[][] series : piece) {
                double[] sums = new double[series[0].length];
                double[] counts = new double[sums.length];
                for (double[] own : series) {
                    for (int k = 0; k < sums.length; k++) {
                        products += own[k] * sums[k];
                        variance += own[k] * sums[k] * own[k] * sums[k];
                        pairs += own[k] == 0 ? 0 : counts[k]++ / ORDERS;
                        sums[k] += own[k];
                    }
                }
            }
        }
        return pairs == 0 ? 0 : Math.max(0, products - CHANCE * Math.sqrt(variance)) / pairs;
    }

    /** The sum of each row's product with the fading sum of the earlier ones, and the sum of the squares of the latter. */
    private static double[] withEarlier(double[] present, double[] earlier, double fading) {
        double[] sums = new double[2];
        double past = 0;
        for (int k = 0; k < present.length; k++) {
            sums[0] += present[k] * past;
            sums[1] += present[k] == 0 ? 0 : past * past;
            past = fading * past + earlier[k];
        }
        return sums;
    }

    /** The size of a sum of independent terms, less what chance explains. */
    private static double borneOut(double[] terms) {
        double sum = Vectors.sum(terms);
        return Math.sqrt(Math.max(0, sum * sum - CHANCE * CHANCE * Vectors.dot(terms, terms)));
    }

    private static double[][] across(List<double[][][]> pieces, int index) {
        return pieces.stream().flatMap(piece -> Arrays.stream(piece[index])).toArray(double[][]::new);
    }

    private static double[][] bySeries(double[] values, int series) {
        int each = values.length / series;
        return IntStream.range(0, series)
                .mapToObj(m -> Arrays.copyOfRange(values, m * each, (m + 1) * each))
                .toArray(double[][]::new);
    }
}
