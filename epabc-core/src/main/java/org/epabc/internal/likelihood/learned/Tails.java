package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.epabc.api.Emulator;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Evaluator;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.learning.fresh.Ranks;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.sites.Sites;

/**
 * What the learned log densities of the observed chunks lack, by how often fresh draws fall in the learned tails. An edge that all members
 * learn too smooth misplaces little mass, so no test of fit minds it. But the few chunks at that edge can decide the answer.
 */
public final class Tails implements CellFactors {
    /** Each band of a tail holds half as much as the one before. The last holds the rest. */
    private static final int BANDS = 10;

    private static final double WIDEST = 1.0 / 8;
    private static final double STANDARD_ERRORS = 4;

    private final Sites data;
    private final Ensemble ensemble;
    private final IntUnaryOperator anchorOfCell;
    private final Map<Integer, List<Outer>> byCell = new HashMap<>();

    /** One part of a chunk that lies in a tail, and by band the log of the draws there over their expected number. */
    private record Outer(TrainedLaw law, int part, Coding.Coded coded, boolean isUpper, double[] logRatios) {}

    public Tails(
            Sites data, List<SharedLaw> laws, ObservedRanks observed, FreshTest fresh, IntUnaryOperator anchorOfCell) {
        this.data = data;
        this.anchorOfCell = anchorOfCell;
        ensemble = fresh.ensemble();
        for (int k = 0; k < laws.size(); k++) {
            Coding coding = ensemble.laws().get(k).coding();
            int[] parts = coding.testable();
            for (int p = 0; p < parts.length && !coding.isSeries(); p++) {
                if (coding.parts().get(parts[p]).kind() == Emulator.Kind.CONTINUOUS) {
                    int place = p;
                    double[][] logRatios = logRatios(Arrays.stream(fresh.piecesOf(k))
                            .mapToObj(piece -> fresh.ranks().get(piece).get(place))
                            .toList());
                    add(laws.get(k), ensemble.laws().get(k), observed, p, logRatios);
                }
            }
        }
    }

    /** Those with a chunk in a tail that the draws refute, rising. */
    public int[] cells() {
        return byCell.keySet().stream().mapToInt(cell -> cell).sorted().toArray();
    }

    @Override
    public double[][][] logs(int[] cells, double[][][] etas) {
        double[][][] logs = new double[cells.length][1][];
        for (int c = 0; c < cells.length; c++) {
            double[][] thetas = Arrays.stream(etas[c])
                    .map(data.structure().map().cells().get(cells[c])::theta)
                    .toArray(double[][]::new);
            ParameterInputs.Points points = ensemble.at(thetas, anchorOfCell.applyAsInt(cells[c]), ensemble.members());
            logs[c][0] = new double[thetas.length];
            for (Outer outer : byCell.getOrDefault(cells[c], List.of())) {
                double[][] cdfs = Vectors.zeros(ensemble.members(), thetas.length);
                outer.law()
                        .evaluate(
                                true,
                                evaluator -> evaluator.add(
                                        outer.part(),
                                        new Evaluator.Target(outer.coded(), points, 0, thetas.length, cdfs, 0)));
                double[] ranks = Vectors.mean(cdfs);
                for (int m = 0; m < ranks.length; m++) {
                    logs[c][0][m] += interpolate(outer.logRatios(), depth(outer.isUpper() ? 1 - ranks[m] : ranks[m]));
                }
            }
            // A change may be far too large to be taken as linear. Its ratio, taken so, weights the posterior exactly.
            logs[c][0] = Vectors.scale(Weights.of(logs[c][0]).normalised(), thetas.length);
        }
        return logs;
    }

    private void add(SharedLaw law, TrainedLaw trained, ObservedRanks observed, int place, double[][] logRatios) {
        for (int chunk : law.chunks()) {
            ObservedRanks.Rank rank = observed.byChunk()[chunk][place];
            double[] own = logRatios[rank.upTo() > 0.5 ? 1 : 0];
            if (!Double.isNaN(rank.log())
                    && Math.min(rank.upTo(), 1 - rank.upTo()) < WIDEST
                    && Vectors.dot(own, own) > 0) {
                Coding.Coded coded = trained.code(law.conditions().get(law.label(chunk)), law.observed(chunk));
                byCell.computeIfAbsent(data.cell(chunk), cell -> new ArrayList<>())
                        .add(new Outer(trained, rank.part(), coded, rank.upTo() > 0.5, own));
            }
        }
    }

    /** For the lower tail and the upper. A band keeps the ratio of the one before, unless its own count refutes that. */
    private static double[][] logRatios(List<Ranks> pieces) {
        double[][] counts = new double[2][BANDS];
        double total = 0;
        for (Ranks ranks : pieces) {
            for (int m = 0; m < ranks.logs().length; m++) {
                double rank = ranks.upTo()[m];
                if (!Double.isNaN(ranks.logs()[m])) {
                    total++;
                    if (rank < WIDEST || rank > 1 - WIDEST) {
                        counts[rank > 0.5 ? 1 : 0][(int) Math.min(BANDS - 1, depth(Math.min(rank, 1 - rank)))]++;
                    }
                }
            }
        }
        double[][] logs = new double[2][BANDS];
        for (int side = 0; side < logs.length; side++) {
            double ratio = 1;
            for (int band = 0; band < BANDS; band++) {
                double expected = total * Math.scalb(WIDEST, -Math.min(band + 1, BANDS - 1));
                double count = counts[side][band];
                // The root of a count has an sd of a half.
                boolean refuted = 2 * Math.abs(Math.sqrt(count) - Math.sqrt(ratio * expected)) > STANDARD_ERRORS;
                ratio = refuted ? (count + 1) / (expected + 1) : ratio;
                logs[side][band] = Math.log(ratio);
            }
        }
        return logs;
    }

    /** How many bands lie inside a tail of this mass. */
    private static double depth(double mass) {
        return Math.log(WIDEST / Math.max(mass, Double.MIN_NORMAL)) / Math.log(2);
    }

    /** Each band's value holds at its middle. */
    private static double interpolate(double[] values, double depth) {
        double place = Math.max(-1, Math.min(BANDS - 1, depth - 0.5));
        int below = (int) Math.min(BANDS - 2, Math.floor(place));
        double first = below < 0 ? 0 : values[below];
        return first + (place - below) * (values[below + 1] - first);
    }
}
