package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.counted.matching.Ball;

/**
 * Estimates the product of all factors at given points. With independent simulations for each site, the product of the
 * acceptance rates is unbiased, so importance sampling stays exact however noisy it is. Sites that share simulations
 * are correlated, which is measured from two halves of the draws and divided out.
 */
final class PseudoLikelihood implements LogLikelihood {
    /** Noisier estimates are cheaper but waste points; the best trade lies a little under 1. */
    private static final double LOG_VARIANCE = 0.5;

    private final Counter counter;
    private final Ball ball;
    private final List<int[]> groups;

    /** For each group, the draws at a point in each of its halves, or in all if it has one site. */
    private final int[] draws;

    PseudoLikelihood(Counter counter, Ball ball, List<SiteUpdater.Acceptance> last) {
        this.counter = counter;
        this.ball = ball;
        groups = counter.sites().bySimulator();
        double[] roots = groups.stream()
                .mapToDouble(sites -> Math.sqrt(Arrays.stream(sites)
                        .mapToObj(site -> last.get(site + 1))
                        .mapToDouble(seen -> (seen.simulated() + 1.0) / (seen.accepted() + 1))
                        .sum()))
                .toArray();
        double total = Arrays.stream(roots).sum();
        draws = IntStream.range(0, roots.length)
                .map(g -> (int) Math.ceil(roots[g] * total / LOG_VARIANCE / halves(g)))
                .toArray();
    }

    @Override
    public long cost() {
        return IntStream.range(0, draws.length)
                .mapToLong(g -> (long) draws[g] * halves(g))
                .sum();
    }

    @Override
    public Optional<List<Value>> at(double[][] points) {
        double[] origin = new double[points[0].length];
        int[] owners = IntStream.range(0, draws.length)
                .flatMap(g -> IntStream.range(0, halves(g)).map(half -> g))
                .toArray();
        List<Counts> tables = Arrays.stream(owners)
                .mapToObj(g -> counter.counts(groups.get(g), ball, points, origin))
                .toList();
        if (!counter.count(tables, Arrays.stream(owners).map(g -> draws[g]).toArray())) {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(0, points.length)
                .mapToObj(m -> product(tables, m))
                .toList());
    }

    private Value product(List<Counts> tables, int m) {
        Value value = new Value(0, 0, 0);
        for (int g = 0, at = 0; g < draws.length; at += halves(g), g++) {
            value = value.plus(
                    halves(g) == 1
                            ? new Value(Math.log((double) tables.get(at).accepted(0)[m] / draws[g]), 0, 0)
                            : shared(tables.get(at), tables.get(at + 1), g, m));
        }
        return value;
    }

    private Value shared(Counts first, Counts second, int g, int m) {
        double log = 0;
        double sum = 0;
        double squares = 0;
        double variance = 0;
        for (int row = 0; row < groups.get(g).length; row++) {
            double count = (double) first.accepted(row)[m] + second.accepted(row)[m];
            if (count == 0) {
                return Value.ZERO;
            }
            double deviation = (first.accepted(row)[m] - second.accepted(row)[m]) / count;
            log += Math.log(count / (2.0 * draws[g]));
            sum += deviation;
            squares += deviation * deviation;
            variance += 1 / count;
        }
        return new Value(log, (sum * sum - squares) / 2, variance);
    }

    private int halves(int g) {
        return groups.get(g).length > 1 ? 2 : 1;
    }
}
