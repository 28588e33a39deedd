package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Evaluator;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.learning.TrainedLaw;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Draws;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;

/** Draws that no member was trained on, in pieces that are evaluated side by side. */
public record FreshDraws(List<Piece> pieces) {
    private static final int POINTS = Emulator.Batch.CAPACITY;

    /** One wild row should not decide a mean. */
    private static final double LARGEST_LOG_RATIO = 3;

    /**
     * Some draws of one law, near one anchor, each with as many summaries.
     *
     * @param conditions by the draws' labels
     * @param units for each draw, a number that it shares with those made for chunks of the very same law
     */
    public record Piece(int law, int width, int anchor, List<Condition> conditions, List<Draws> draws, int[] units) {
        public double[][] thetas() {
            return draws.stream().map(Draws::theta).toArray(double[][]::new);
        }

        /** The number of summaries. */
        int size() {
            return draws.size() * (draws.get(0).summaries().length / width);
        }

        /** Of each summary, without any shift. */
        private double[] logs(Ensemble ensemble) {
            TrainedLaw own = ensemble.laws().get(law);
            List<Coding.Coded> coded = coded(ensemble);
            double[][] logs = evaluate(
                    own,
                    coded,
                    ensemble.at(thetas(), Ensemble.NO_ANCHOR, own.members()),
                    own.coding().testable(),
                    false);
            return Vectors.add(
                    Vectors.mean(Ensemble.pooled(logs)),
                    1,
                    coded.stream()
                            .flatMapToDouble(some -> Arrays.stream(some.constants()))
                            .toArray());
        }

        public List<Coding.Coded> coded(Ensemble ensemble) {
            TrainedLaw own = ensemble.laws().get(law);
            return draws.stream()
                    .map(some -> own.code(conditions.get(some.label()), some.summaries()))
                    .toList();
        }
    }

    /** The draws of one law, in pieces by anchor and length. */
    public static List<Piece> cut(
            int law, int width, List<Condition> conditions, List<Draws> draws, int[] anchors, int[] units) {
        Map<Integer, List<Integer>> alike = new TreeMap<>(Comparator.<Integer>comparingInt(m -> anchors[m])
                .thenComparingInt(m -> draws.get(m).summaries().length));
        IntStream.range(0, draws.size())
                .forEach(m ->
                        alike.computeIfAbsent(m, unused -> new ArrayList<>()).add(m));
        List<Piece> pieces = new ArrayList<>();
        alike.forEach((first, own) -> Cuts.cut(own.size(), POINTS, (from, to) -> {
            List<Integer> some = own.subList(from, to);
            pieces.add(new Piece(
                    law,
                    width,
                    anchors[first],
                    conditions,
                    some.stream().map(draws::get).toList(),
                    some.stream().mapToInt(m -> units[m]).toArray()));
        }));
        return pieces;
    }

    /** The share of the draws that failed; NaN if there are none. */
    public double failures() {
        double[] counts = new double[2];
        for (Piece piece : atMost(1 << 18).pieces) {
            for (Draws some : piece.draws()) {
                int width = piece.width();
                for (int at = 0; at < some.summaries().length; at += width) {
                    int slot = 0;
                    while (slot < width && Double.isNaN(some.summaries()[at + slot])) {
                        slot++;
                    }
                    counts[slot == width ? 1 : 0]++;
                }
            }
        }
        return counts[1] / (counts[0] + counts[1]);
    }

    /** By how much one ensemble's log density of a draw exceeds another's, on average. */
    public double gain(Ensemble better, Ensemble worse, Mapper mapper) {
        List<Piece> some = atMost(1 << 17).pieces;
        return mapper
                        .map(
                                some.size(),
                                k -> Arrays.stream(Vectors.add(
                                                some.get(k).logs(better),
                                                -1,
                                                some.get(k).logs(worse)))
                                        .filter(Double::isFinite)
                                        .map(ratio -> Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, ratio)))
                                        .sum())
                        .stream()
                        .mapToDouble(sum -> sum)
                        .sum()
                / some.stream().mapToInt(piece -> piece.draws().size()).sum();
    }

    /** An even spread of each law's pieces, with about so many numbers. */
    public FreshDraws atMost(long numbers) {
        Map<Integer, List<Piece>> byLaw =
                pieces.stream().collect(Collectors.groupingBy(Piece::law, TreeMap::new, Collectors.toList()));
        return new FreshDraws(byLaw.values().stream()
                .flatMap(own -> {
                    double total = own.stream()
                            .mapToDouble(piece -> (double) piece.draws().size()
                                    * piece.draws().get(0).summaries().length)
                            .sum();
                    return Arrays.stream(Cuts.spread(own.size(), (int)
                                    Math.ceil(own.size() * Math.min(1, (double) numbers / total))))
                            .mapToObj(own::get);
                })
                .toList());
    }

    /**
     * For each member, the sum over some parts of each summary's log density or cdf, one draw after another.
     *
     * @param points each member's inputs at the draws' thetas
     */
    public static double[][] evaluate(
            TrainedLaw law, List<Coding.Coded> coded, ParameterInputs.Points points, int[] parts, boolean cumulative) {
        double[][] out = new double[points.inputs().length]
                [coded.stream().mapToInt(Coding.Coded::size).sum()];
        law.evaluate(cumulative, evaluator -> {
            for (int m = 0, offset = 0;
                    m < coded.size();
                    offset += coded.get(m++).size()) {
                Evaluator.Target target = new Evaluator.Target(coded.get(m), points, m, 1, out, offset);
                for (int part : parts) {
                    evaluator.add(part, target);
                }
            }
        });
        return out;
    }
}
