package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.correction.Chains;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.structure.Cell;

/**
 * Looks beyond EP's Gaussian with short chains, while a likelihood is being learned. On a curved ridge EP is far too narrow. A design
 * made from it would miss the ridge's ends, and errors judged by it would be too small.
 */
final class Scout {
    /** A law is wider than another if, on average over the cells, some sd is so many times as large. */
    private static final double WIDER = 1.3;

    private static final int STATES = 384;

    private final Observations data;
    private final PosteriorSearch search;
    private boolean epSuffices;

    /** The posterior from which the design was made, once EP's has proved too narrow. */
    private Optional<ParameterLaw> basis = Optional.empty();

    Scout(Observations data, PosteriorSearch search) {
        this.data = data;
        this.search = search;
    }

    /** The posterior by the chains, or EP's own if that has once been wide enough. EP must stand at it. */
    PosteriorSearch.Found posterior(PosteriorSearch.Found ep, Observations.Learned learned, Window window, long key) {
        if (ep.law().isJoint() || epSuffices) {
            return ep;
        }
        LogFactors factors = data.factors(Optional.of(learned.firstMember()));
        Chains chains = search.chains(factors, () -> factors, window, key);
        if (basis.isEmpty()) {
            epSuffices = !isWider(law(chains.glance(STATES)), ep.law());
            if (epSuffices) {
                return ep;
            }
            basis = Optional.of(ep.law());
        }
        double[][] states = chains.explore(STATES);
        return new PosteriorSearch.Found(law(states), Optional.of(WeightedSample.of(states)));
    }

    boolean isNeeded() {
        return basis.isPresent();
    }

    /** Whether a posterior is wider than the one that the design was made for. */
    boolean hasOutgrown(ParameterLaw posterior) {
        return basis.filter(own -> isWider(posterior, own)).isPresent();
    }

    void designedFor(ParameterLaw posterior) {
        basis = basis.map(own -> posterior);
    }

    private ParameterLaw law(double[][] states) {
        double[] weights = WeightedSample.of(states).weights();
        List<MultiNormal> marginals = search.approximation().marginals();
        return ParameterLaw.byCell(data.map(), data.mapper().inPieces(marginals.size(), 64, c -> {
            Cell cell = data.map().cells().get(c);
            return MultiNormal.fit(Arrays.stream(states).map(cell::eta).toArray(double[][]::new), weights)
                    .orElse(marginals.get(c));
        }));
    }

    private static boolean isWider(ParameterLaw law, ParameterLaw other) {
        return law.mean(other, (own, theirs) -> {
                    double[] sds = Vectors.sds(own.covariance());
                    double[] others = Vectors.sds(theirs.covariance());
                    return IntStream.range(0, sds.length)
                            .mapToDouble(j -> Math.log(sds[j] / others[j]))
                            .max()
                            .orElse(0);
                })
                > Math.log(WIDER);
    }
}
