package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.learning.fresh.Ranks;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;

/**
 * Finds the observed chunks that lie beyond the simulations. There the density is an extrapolation, on which all members
 * may agree and still be wrong. Each is given with how far its log density lies below the simulations'.
 */
public final class Rarity {
    /** A value is beyond the simulations if fewer draws than this are as rare. */
    private static final int FEWEST_AS_RARE = 2;

    /** The share of the draws that count as rare at all. */
    private static final double RARE = 0.01;

    private static final double DRAWS_PER_CHUNK = 200;
    private static final double NEARBY_QUANTILES = 0.1;

    /** Without fresh draws, a tail is beyond the simulations if so few data sets would reach it. */
    private static final double RARE_DATA_SET = 0.005;

    private Rarity() {}

    private record Place(double log, double cdf) {}

    /**
     * Each part of a chunk is ranked by its learned density among the fresh draws at about the same quantile, so that a long
     * tail on one side hides neither an edge on the other nor a gap in between.
     */
    public static SortedMap<Integer, Double> beyond(List<SharedLaw> laws, ObservedRanks observed, FreshTest fresh) {
        SortedMap<Integer, Double> beyond = new TreeMap<>();
        for (int k = 0; k < laws.size(); k++) {
            Coding coding = fresh.ensemble().laws().get(k).coding();
            int[] parts = coding.testable();
            for (int p = 0; p < parts.length; p++) {
                boolean ordered = coding.parts().get(parts[p]).kind() != Emulator.Kind.CATEGORY;
                beyond(laws.get(k), observed, fresh, new int[] {k, p}, ordered, beyond);
            }
        }
        return beyond;
    }

    /** The same by the learned tails alone. */
    public static SortedMap<Integer, Double> inTails(ObservedRanks observed) {
        SortedMap<Integer, Double> beyond = new TreeMap<>();
        double limit = Math.max(1e-6, RARE_DATA_SET / observed.byChunk().length);
        for (int chunk = 0; chunk < observed.byChunk().length; chunk++) {
            for (ObservedRanks.Rank rank : observed.byChunk()[chunk]) {
                double tail = Math.min(rank.upTo(), 1 - rank.below());
                if (!Double.isNaN(rank.log()) && tail < limit) {
                    beyond.merge(chunk, Math.log(limit / Math.max(tail, 1e-7)), Math::max);
                }
            }
        }
        return beyond;
    }

    private static void beyond(
            SharedLaw law,
            ObservedRanks observed,
            FreshTest fresh,
            int[] lawAndPart,
            boolean ordered,
            Map<Integer, Double> beyond) {
        int[] pieces = fresh.piecesOf(lawAndPart[0]);
        int part = lawAndPart[1];
        // Units differ in their spread, so each log density is taken from the mean of its unit.
        double[][] sums = new double[2][observed.byChunk().length];
        for (int piece : pieces) {
            each(fresh, piece, part, (unit, log, cdf) -> {
                sums[0][unit] += log;
                sums[1][unit]++;
            });
        }
        double[] all = new double[(int) Vectors.sum(sums[1])];
        double[] cdfs = new double[all.length];
        int[] count = {0};
        for (int piece : pieces) {
            each(fresh, piece, part, (unit, log, cdf) -> {
                cdfs[count[0]] = ordered ? cdf : 0;
                all[count[0]++] = log - sums[0][unit] / sums[1][unit];
            });
        }
        if (all.length == 0) {
            return;
        }
        double overall = Vectors.sum(sums[0]) / all.length;
        double limit = Spread.quantile(
                Arrays.stream(Cuts.spread(all.length, 8192))
                        .mapToDouble(m -> all[m])
                        .toArray(),
                RARE);
        List<Place> rare = IntStream.range(0, all.length)
                .filter(m -> all[m] <= limit)
                .mapToObj(m -> new Place(all[m], cdfs[m]))
                .sorted(Comparator.comparingDouble(Place::log))
                .toList();
        // Among fewer draws, a sound chunk would too often be the rarest.
        double margin = Math.max(0, Math.log(DRAWS_PER_CHUNK * law.chunks().length / all.length));
        for (int chunk : law.chunks()) {
            ObservedRanks.Rank rank = observed.byChunk()[chunk][part];
            int unit = law.unit(chunk);
            double log = rank.log() - (sums[1][unit] > 0 ? sums[0][unit] / sums[1][unit] : overall);
            if (log < limit) {
                double rarest = rare.stream()
                        .filter(draw -> !ordered || Math.abs(draw.cdf() - rank.upTo()) < NEARBY_QUANTILES)
                        .skip(FEWEST_AS_RARE - 1)
                        .mapToDouble(Place::log)
                        .findFirst()
                        .orElse(limit);
                if (log < rarest - margin) {
                    beyond.merge(chunk, rarest - log, Math::max);
                }
            }
        }
    }

    private interface Visitor {
        void visit(int unit, double log, double cdf);
    }

    private static void each(FreshTest fresh, int piece, int part, Visitor visitor) {
        int[] units = fresh.draws().pieces().get(piece).units();
        Ranks ranks = fresh.ranks().get(piece).get(part);
        int each = ranks.logs().length / units.length;
        for (int at = 0; at < ranks.logs().length; at++) {
            if (!Double.isNaN(ranks.logs()[at])) {
                visitor.visit(units[at / each], ranks.logs()[at], ranks.upTo()[at]);
            }
        }
    }
}
