package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.Streams;

/**
 * An ensemble's law beside some fresh draws.
 *
 * @param ranks for each of the draws' pieces, those of each part that can be tested
 */
public record FreshTest(Ensemble ensemble, FreshDraws draws, List<List<Ranks>> ranks) {
    /** More would sharpen the tests beyond any use. */
    private static final int MOST_NUMBERS = 1 << 18;

    /** The members' scores differ little, so a part of many draws tells how. The first member alone scores them all. */
    private static final double SHARE_BY_ALL = 0.15;

    private static final int FEWEST_BY_ALL = 8192;

    public static FreshTest of(Ensemble ensemble, FreshDraws all, Mapper mapper) {
        FreshDraws some = all.atMost(MOST_NUMBERS);
        return new FreshTest(
                ensemble,
                some,
                mapper.map(
                        some.pieces().size(),
                        k -> Ranks.of(ensemble, some.pieces().get(k))));
    }

    /** The bias near each anchor, whose scores are taken along its own axes. Nothing where it has no draws. */
    public static List<Optional<Bias>> biases(
            Ensemble ensemble, FreshDraws fresh, List<double[][]> axes, Mapper mapper) {
        List<FreshDraws.Piece> pieces = fresh.pieces();
        Map<List<Integer>, List<Integer>> alike = IntStream.range(0, pieces.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> List.of(pieces.get(k).law(), pieces.get(k).anchor()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        BitSet byAll = new BitSet();
        BitSet byFirst = new BitSet();
        alike.values().forEach(own -> {
            FreshDraws.Piece first = pieces.get(own.get(0));
            int wanted = (int) Math.ceil(Math.max(SHARE_BY_ALL * own.size(), (double) FEWEST_BY_ALL / first.size()));
            boolean isWorthIt = 2 * wanted <= own.size()
                    && !ensemble.laws().get(first.law()).coding().isSeries();
            Arrays.stream(Cuts.spread(own.size(), isWorthIt ? wanted : own.size()))
                    .forEach(k -> byAll.set(own.get(k)));
            own.forEach(k -> byFirst.set(k, isWorthIt));
        });
        Map<Integer, Bias> ofAll = biases(ensemble, ensemble.members(), pieces, byAll, axes, mapper);
        Map<Integer, Bias> ofFirst = biases(ensemble, 1, pieces, byFirst, axes, mapper);
        List<Optional<Bias>> sums = new ArrayList<>(Collections.nCopies(axes.size(), Optional.empty()));
        for (List<Integer> own : alike.values()) {
            List<Integer> some = own.stream().filter(byAll::get).toList();
            Bias whole = byFirst.get(own.get(0))
                    ? sum(some, ofAll).extendedTo(sum(own, ofFirst), sum(some, ofFirst))
                    : sum(own, ofAll);
            int anchor = pieces.get(own.get(0)).anchor();
            sums.set(anchor, Optional.of(sums.get(anchor).map(whole::plus).orElse(whole)));
        }
        return sums;
    }

    private static Map<Integer, Bias> biases(
            Ensemble ensemble,
            int members,
            List<FreshDraws.Piece> pieces,
            BitSet chosen,
            List<double[][]> axes,
            Mapper mapper) {
        int[] places = chosen.stream().toArray();
        List<Bias> found = mapper.map(
                places.length,
                k -> Bias.of(
                        ensemble,
                        members,
                        pieces.get(places[k]),
                        axes.get(pieces.get(places[k]).anchor())));
        return IntStream.range(0, places.length).boxed().collect(Collectors.toMap(k -> places[k], found::get));
    }

    private static Bias sum(List<Integer> places, Map<Integer, Bias> biases) {
        return places.stream().map(biases::get).reduce(Bias::plus).orElseThrow();
    }

    /** The places of one law's pieces. */
    public int[] piecesOf(int law) {
        return IntStream.range(0, ranks.size())
                .filter(k -> draws.pieces().get(k).law() == law)
                .toArray();
    }

    /** The error of a mean, in posterior standard deviations, from {@link Jumps} in laws with so many chunks each. */
    public double errorOfJumps(int[] chunks, long key) {
        double squares = 0;
        for (int law = 0; law < chunks.length; law++) {
            int[] pieces = ensemble.laws().get(law).coding().isSeries() ? new int[0] : piecesOf(law);
            double total = Arrays.stream(pieces)
                    .mapToDouble(k -> draws.pieces().get(k).size())
                    .sum();
            for (int p = 0; pieces.length > 0 && p < ranks.get(pieces[0]).size(); p++) {
                int place = p;
                RandomGenerator random = Streams.open(Streams.key(key, place));
                List<double[]> found = Arrays.stream(pieces)
                        .mapToObj(k -> Jumps.chiSquares(
                                ranks.get(k).get(place),
                                draws.pieces().get(k).draws().size(),
                                random))
                        .toList();
                squares += Math.pow(Jumps.error(found, total, chunks[law]), 2);
            }
        }
        return Math.sqrt(squares);
    }

    public Misfit misfit(long key, Mapper mapper) {
        Misfit worst = Misfit.NONE;
        for (int law = 0; law < ensemble.laws().size(); law++) {
            Coding coding = ensemble.laws().get(law).coding();
            int[] pieces = piecesOf(law);
            int[] parts = coding.testable();
            for (int p = 0; p < parts.length; p++) {
                int place = p;
                double[] sums = mapper
                        .map(
                                pieces.length,
                                k -> Misfit.sums(
                                        ranks.get(pieces[k]).get(place),
                                        draws.pieces().get(pieces[k]).draws().size(),
                                        Streams.open(Streams.key(Streams.key(key, place), pieces[k]))))
                        .stream()
                        .reduce(new double[4], (a, b) -> Vectors.add(a, 1, b));
                worst = worst.worse(Misfit.of(sums, coding.parts().get(parts[p]).slot()));
            }
            if (coding.isSeries() && pieces.length > 0) {
                worst = worst.worse(new Forgetting(this, pieces, mapper).misfit(Streams.key(key, "memory")));
            }
        }
        return worst;
    }

    /** The ensemble's density is its members' geometric mean, whose integral is below 1 where they differ. This is minus its log, for one chunk. */
    public double overlap() {
        double count = ranks.stream()
                .mapToDouble(own -> own.isEmpty() ? 0 : own.get(0).logs().length)
                .sum();
        return ranks.stream().flatMap(List::stream).mapToDouble(Ranks::overlap).sum() / Math.max(1, count);
    }
}
