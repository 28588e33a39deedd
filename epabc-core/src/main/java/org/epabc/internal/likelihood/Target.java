package org.epabc.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.simulation.SummarySampler;

/**
 * What EP approximates: the prior times every factor, from whichever sources.
 *
 * @param data the source of the factors that need simulations
 * @param known the source of the others, and of the prior's site
 */
public record Target(FactorSource data, FactorSource known) {
    private static final long MOST_CELLS = 1 << 22;

    public List<FactorSource> sources() {
        return List.of(data, known);
    }

    /** The sites that EP updates, rising. */
    public int[] sites() {
        return IntStream.concat(Arrays.stream(data.sites()), Arrays.stream(known.sites()))
                .sorted()
                .toArray();
    }

    public FactorSource sourceOf(int site) {
        return Arrays.binarySearch(data.sites(), site) >= 0 ? data : known;
    }

    /** The log of the product of all factors but the prior. */
    public LogLikelihood logLikelihood(List<SiteUpdater.Acceptance> seen) {
        LogLikelihood first = data.logLikelihood(seen);
        LogLikelihood second = known.logLikelihood(seen);
        int stride = (int) Math.max(1, MOST_CELLS / (seen.size() - 1));
        return new LogLikelihood() {
            @Override
            public Optional<List<Value>> at(double[][] points) {
                List<Value> values = new ArrayList<>();
                for (int from = 0; from < points.length; from += stride) {
                    double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + stride));
                    Optional<List<Value>> sums = first.at(some)
                            .flatMap(own -> second.at(some)
                                    .map(theirs -> IntStream.range(0, some.length)
                                            .mapToObj(m -> own.get(m).plus(theirs.get(m)))
                                            .toList()));
                    if (sums.isEmpty()) {
                        return sums;
                    }
                    values.addAll(sums.get());
                }
                return Optional.of(values);
            }

            @Override
            public long cost() {
                return first.cost() + second.cost();
            }
        };
    }

    public RoughLikelihood rough(int mostSites) {
        return known.rough(mostSites).plus(data.rough(mostSites));
    }

    public Optional<Score> score(SummarySampler replica, SigmaPoints sigma, double[] centre, double allowance) {
        return data.score(replica, sigma, centre, allowance)
                .flatMap(own -> known.score(replica, sigma, centre, allowance).map(own::plus));
    }

    public double logNormaliser() {
        return data.logNormaliser() + known.logNormaliser();
    }
}
