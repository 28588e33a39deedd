package org.epabc.internal.learning.fresh;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.coding.Coding;
import org.epabc.internal.numerics.Vectors;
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
        List<Optional<Bias>> sums = new ArrayList<>(Collections.nCopies(axes.size(), Optional.empty()));
        List<FreshDraws.Piece> pieces = fresh.pieces();
        List<Bias> found = mapper.map(
                pieces.size(),
                k -> Bias.of(ensemble, pieces.get(k), axes.get(pieces.get(k).anchor())));
        for (int k = 0; k < found.size(); k++) {
            Bias own = found.get(k);
            int anchor = pieces.get(k).anchor();
            sums.set(anchor, Optional.of(sums.get(anchor).map(own::plus).orElse(own)));
        }
        return sums;
    }

    /** The places of one law's pieces. */
    public int[] piecesOf(int law) {
        return IntStream.range(0, ranks.size())
                .filter(k -> draws.pieces().get(k).law() == law)
                .toArray();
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
