package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.learning.coding.Part;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.learning.fresh.Ranks;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.numerics.Legendre;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.sites.Sites;

/**
 * Where each observed chunk falls in the learned law of each of its parts, as a mean over draws from the posterior.
 *
 * @param byChunk for each part that can be tested; an entry's log is NaN where the chunk has no such part
 */
public record ObservedRanks(Rank[][] byChunk) {
    private static final int THETAS = 16;
    private static final int ORDERS = 4;

    /** {@code below} and {@code upTo} are the probabilities of a smaller value, and of one that is no larger. {@code atOneDraw} is the latter before the mean, which would crowd the ranks of groups into the middle. */
    public record Rank(int part, double log, double below, double upTo, double atOneDraw) {}

    /** {@code thetas} gives so many draws for a cell. */
    public static ObservedRanks of(
            Sites data,
            List<SharedLaw> laws,
            Ensemble ensemble,
            IntUnaryOperator anchorOfCell,
            BiFunction<Integer, Integer, double[][]> thetas,
            Mapper mapper) {
        Rank[][] byChunk = new Rank[data.simulated()][];
        for (int k = 0; k < laws.size(); k++) {
            int index = k;
            SharedLaw law = laws.get(k);
            List<ChunkDensities.Block> blocks = law.blocks(chunk -> true);
            mapper.inPieces(blocks.size(), 1 + blocks.size() / 64, b -> {
                int cell = blocks.get(b).cell();
                double[][] own = thetas.apply(cell, THETAS);
                List<int[]> runs = law.byUnit(blocks.get(b).chunks());
                List<Draws> draws = runs.stream()
                        .flatMap(run -> {
                            double[] observed = law.observed(run);
                            return Arrays.stream(own).map(theta -> new Draws(law.label(run[0]), theta, observed));
                        })
                        .toList();
                List<Ranks> ranks = Ranks.of(
                        ensemble,
                        new FreshDraws.Piece(
                                index,
                                law.width(),
                                anchorOfCell.applyAsInt(cell),
                                law.conditions(),
                                draws,
                                new int[0]));
                int offset = 0;
                for (int[] run : runs) {
                    for (int m = 0; m < run.length; m++) {
                        int first = offset + m;
                        byChunk[run[m]] = ranks.stream()
                                .map(each -> mean(each, first, run.length))
                                .toArray(Rank[]::new);
                    }
                    offset += THETAS * run.length;
                }
                return b;
            });
        }
        return new ObservedRanks(byChunk);
    }

    /**
     * About what the learned log densities of these chunks lack in all, by the shape that fresh draws show in their ranks. It
     * grows with their number where they crowd into one part of the law, and no member shows it.
     */
    public double errorOfLogs(List<SharedLaw> laws, FreshTest fresh) {
        double error = 0;
        double[] polynomials = new double[ORDERS + 1];
        for (int k = 0; k < laws.size(); k++) {
            int[] pieces = fresh.piecesOf(k);
            for (int p = 0;
                    pieces.length > 0 && p < fresh.ranks().get(pieces[0]).size();
                    p++) {
                double[] drawn = new double[ORDERS + 1];
                for (int piece : pieces) {
                    Ranks ranks = fresh.ranks().get(piece).get(p);
                    for (int m = 0; m < ranks.logs().length; m++) {
                        if (!Double.isNaN(ranks.logs()[m]) && ranks.below()[m] == ranks.upTo()[m]) {
                            Legendre.at(2 * ranks.upTo()[m] - 1, polynomials);
                            for (int order = 0; order <= ORDERS; order++) {
                                drawn[order] += polynomials[order];
                            }
                        }
                    }
                }
                for (int chunk : laws.get(k).chunks()) {
                    Rank rank = byChunk[chunk][p];
                    Legendre.at(2 * rank.atOneDraw() - 1, polynomials);
                    for (int order = 1; order <= ORDERS && drawn[0] > 0 && !Double.isNaN(rank.log()); order++) {
                        error += (2 * order + 1) * polynomials[order] * drawn[order] / drawn[0];
                    }
                }
            }
        }
        return Math.abs(error);
    }

    /** For each chunk and each of its components, the share of the predictive law below it, given the earlier ones. Ties count half. */
    public double[][] shares(List<SharedLaw> laws, Ensemble ensemble) {
        double[][] shares = new double[byChunk.length][];
        for (int k = 0; k < laws.size(); k++) {
            SharedLaw law = laws.get(k);
            List<Part> parts = ensemble.laws().get(k).coding().parts();
            for (int chunk : law.chunks()) {
                double[] bySlot = new double[law.width()];
                Arrays.fill(bySlot, 0.5);
                for (Rank rank : byChunk[chunk]) {
                    if (!Double.isNaN(rank.log()) && parts.get(rank.part()).slot() != Part.VALIDITY) {
                        bySlot[parts.get(rank.part()).slot()] = (rank.below() + rank.upTo()) / 2;
                    }
                }
                shares[chunk] = Arrays.stream(law.slots(chunk))
                        .mapToDouble(slot -> bySlot[slot])
                        .toArray();
            }
        }
        return shares;
    }

    private static Rank mean(Ranks ranks, int first, int stride) {
        double[] logs = new double[THETAS];
        double below = 0;
        double upTo = 0;
        for (int m = 0; m < THETAS; m++) {
            logs[m] = ranks.logs()[first + m * stride];
            below += ranks.below()[first + m * stride] / THETAS;
            upTo += ranks.upTo()[first + m * stride] / THETAS;
        }
        return new Rank(ranks.part(), Spread.median(logs), below, upTo, ranks.upTo()[first]);
    }
}
