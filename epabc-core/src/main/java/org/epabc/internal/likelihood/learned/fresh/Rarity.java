package org.epabc.internal.likelihood.learned.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.internal.likelihood.learned.density.Coding;
import org.epabc.internal.likelihood.learned.density.Draws;
import org.epabc.internal.likelihood.learned.density.LearnedLaw;
import org.epabc.internal.numerics.Spread;

/**
 * Finds the observed chunks that lie beyond the simulations. There the density is an extrapolation, on which all members
 * may agree and still be wrong. Each part of a chunk is ranked by its learned density among the fresh draws at about the
 * same quantile, so that a long tail on one side hides neither an edge on the other nor a gap in between.
 */
public final class Rarity {
    /** A value is beyond the simulations if fewer draws than this are as rare. */
    private static final int FEWEST_AS_RARE = 2;

    /** The share of the draws that count as rare at all. */
    private static final double RARE = 0.01;

    private static final double NEARBY_QUANTILES = 0.1;
    private static final int THETAS = 9;

    private Rarity() {}

    /** For each summary of some draws, a part's log density and cdf; NaN where the summary has no such part. */
    private record Places(Draws draws, double[] logs, double[] cdfs) {}

    private record Place(double log, double cdf) {}

    /** The sites of one law that are beyond its fresh draws, each with how far its log density lies below theirs. */
    public static Map<Integer, Double> beyond(FreshDraws fresh) {
        // A unit's fresh draws were made at its posterior, so their thetas serve for its observed chunks too.
        List<Draws> observed = fresh.draws().stream()
                .collect(Collectors.groupingBy(some -> some.unit().sites()[0], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> own.stream().limit(THETAS))
                .map(some -> new Draws(
                        some.unit(), some.point(), some.theta(), some.unit().observed()))
                .toList();
        Coding coding = fresh.law().coding();
        Map<Integer, Double> beyond = new TreeMap<>();
        for (int part = 0; part < coding.parts().size(); part++) {
            if (!coding.isEdge(part) && !coding.isConstant(part)) {
                beyond(places(fresh, part), places(new FreshDraws(fresh.runner(), fresh.law(), observed), part))
                        .forEach((site, depth) -> beyond.merge(site, depth, Math::max));
            }
        }
        return beyond;
    }

    private static Map<Integer, Double> beyond(List<Places> simulated, List<Places> observed) {
        // Labels differ in their spread, so each log density is taken from the mean of its label.
        Map<Integer, DoubleSummaryStatistics> byLabel = new HashMap<>();
        simulated.forEach(some -> Arrays.stream(some.logs())
                .filter(Double::isFinite)
                .forEach(
                        byLabel.computeIfAbsent(some.draws().unit().label(), unused -> new DoubleSummaryStatistics())));
        ToDoubleFunction<Places> usual =
                some -> byLabel.getOrDefault(some.draws().unit().label(), new DoubleSummaryStatistics())
                        .getAverage();
        double[] all = simulated.stream()
                .flatMapToDouble(some ->
                        Arrays.stream(some.logs()).filter(Double::isFinite).map(log -> log - usual.applyAsDouble(some)))
                .toArray();
        double limit = all.length == 0 ? Double.NEGATIVE_INFINITY : Spread.quantile(all, RARE);
        List<Place> rare = new ArrayList<>();
        for (Places some : simulated) {
            double mean = usual.applyAsDouble(some);
            for (int k = 0; k < some.logs().length; k++) {
                if (some.logs()[k] - mean <= limit) {
                    rare.add(new Place(some.logs()[k] - mean, some.cdfs()[k]));
                }
            }
        }
        Map<Integer, Double> beyond = new HashMap<>();
        observed.stream()
                .collect(Collectors.groupingBy(some -> some.draws().unit().sites()[0]))
                .values()
                .forEach(own -> {
                    int[] sites = own.get(0).draws().unit().sites();
                    for (int k = 0; k < sites.length; k++) {
                        int at = k;
                        double log = Spread.median(own.stream()
                                        .mapToDouble(some -> some.logs()[at])
                                        .toArray())
                                - usual.applyAsDouble(own.get(0));
                        double cdf = Spread.median(own.stream()
                                .mapToDouble(some -> some.cdfs()[at])
                                .toArray());
                        if (log < limit) {
                            double rarest = rare.stream()
                                    .filter(draw -> Math.abs(draw.cdf() - cdf) < NEARBY_QUANTILES)
                                    .mapToDouble(Place::log)
                                    .sorted()
                                    .skip(FEWEST_AS_RARE - 1)
                                    .findFirst()
                                    .orElse(limit);
                            if (log < rarest) {
                                beyond.put(sites[k], rarest - log);
                            }
                        }
                    }
                });
        return beyond;
    }

    private static List<Places> places(FreshDraws fresh, int part) {
        return fresh.map(piece -> places(piece, part)).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static List<Places> places(FreshDraws.Piece piece, int part) {
        LearnedLaw law = piece.law();
        List<double[][]> byMember = IntStream.range(0, law.size())
                .mapToObj(member -> law.evaluate(member, part, piece.coded(), piece.inputs(member), false))
                .toList();
        double[][] cdfs = law.evaluate(0, part, piece.coded(), piece.inputs(0), true);
        boolean ordered = law.coding().parts().get(part).kind() != Emulator.Kind.CATEGORY;
        List<Places> places = new ArrayList<>();
        for (int c = 0, m = 0; c < piece.coded().size(); c++) {
            int size = piece.coded().get(c).size();
            Places own = new Places(piece.draws().get(c), new double[size], new double[size]);
            Arrays.fill(own.logs(), Double.NaN);
            for (Coding.Row row : piece.coded().get(c).rows()[part]) {
                for (int k = 0; k < row.summaries().length; k++) {
                    double sum = 0;
                    for (double[][] logs : byMember) {
                        sum += logs[m][k];
                    }
                    own.logs()[row.summaries()[k]] = sum / law.size();
                    own.cdfs()[row.summaries()[k]] = ordered ? cdfs[m][k] : 0;
                }
                m++;
            }
            places.add(own);
        }
        return places;
    }
}
