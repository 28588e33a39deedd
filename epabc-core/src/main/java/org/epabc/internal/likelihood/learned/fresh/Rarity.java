package org.epabc.internal.likelihood.learned.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Spread;

/**
 * Ranks the observed chunks among fresh draws, by how far their learned log density lies below the mean of their label.
 * Where hardly any draw is as rare, the density is an extrapolation on which all members may agree and still be wrong.
 *
 * @param beyond the sites that are rarer than nearly every draw
 * @param logOverlap over all sites, the log of the integral of the ensemble's density, which is below 1 where members differ
 */
public record Rarity(List<Integer> beyond, double logOverlap) {
    /** A site is beyond the simulations if fewer draws than this are as rare. */
    private static final int FEWEST_AS_RARE = 3;

    /** {@code observed} has each site's typical log density under the posterior. */
    public static Rarity of(FreshDraws fresh, double[] observed) {
        List<double[]> logs = new ArrayList<>();
        double gap = 0;
        for (Logs piece : fresh.map(Rarity::logs)) {
            logs.addAll(Arrays.asList(piece.ofEnsemble()));
            gap += piece.gap();
        }
        Map<Integer, DoubleSummaryStatistics> byLabel = new HashMap<>();
        for (int m = 0; m < logs.size(); m++) {
            DoubleSummaryStatistics own = byLabel.computeIfAbsent(
                    fresh.draws().get(m).unit().label(), unused -> new DoubleSummaryStatistics());
            Arrays.stream(logs.get(m)).forEach(own);
        }
        IntToDoubleFunction usual = label ->
                byLabel.getOrDefault(label, new DoubleSummaryStatistics()).getAverage();
        double[] deviations = IntStream.range(0, logs.size())
                .boxed()
                .flatMapToDouble(m -> {
                    double mean =
                            usual.applyAsDouble(fresh.draws().get(m).unit().label());
                    return Arrays.stream(logs.get(m)).map(log -> log - mean);
                })
                .toArray();
        double limit = Spread.quantile(deviations, (FEWEST_AS_RARE - 0.5) / deviations.length);
        List<Integer> beyond = fresh.law().law().units().stream()
                .flatMap(unit -> Arrays.stream(unit.sites())
                        .filter(site -> byLabel.containsKey(unit.label())
                                && observed[site] - usual.applyAsDouble(unit.label()) < limit - 1e-9)
                        .boxed())
                .toList();
        return new Rarity(beyond, -gap / deviations.length * fresh.law().law().size());
    }

    /** {@code gap} is the sum of what the log of the members' mean density exceeds the mean of their logs by. */
    private record Logs(double[][] ofEnsemble, double gap) {}

    private static Logs logs(FreshDraws.Piece piece) {
        int members = piece.law().size();
        double[][][] byMember =
                IntStream.range(0, members).mapToObj(piece::logDensities).toArray(double[][][]::new);
        double[][] means = new double[piece.coded().size()][];
        double gap = 0;
        for (int c = 0; c < means.length; c++) {
            means[c] = new double[piece.coded().get(c).size()];
            for (int k = 0; k < means[c].length; k++) {
                for (double[][] logs : byMember) {
                    means[c][k] += logs[c][k] / members;
                }
                double sum = 0;
                for (double[][] logs : byMember) {
                    sum += Math.exp(Math.min(30, logs[c][k] - means[c][k])) / members;
                }
                gap += Math.log(sum);
            }
        }
        return new Logs(means, gap);
    }
}
