package org.epabc.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Counts;
import org.epabc.internal.simulation.Dispatcher;

/**
 * Estimates the product of all factors at given points. With independent simulations for each site, the product of the
 * acceptance rates is unbiased, so importance sampling stays exact however noisy it is. Sites that share simulations
 * are correlated, which is measured from two halves of the draws and divided out.
 */
final class PseudoLikelihood {
    /** Noisier estimates are cheaper but waste points; the best trade lies a little under 1. */
    private static final double LOG_VARIANCE = 0.5;

    private static final long MOST_CELLS = 1 << 22;

    private final Dispatcher dispatcher;
    private final Ball ball;
    private final List<int[]> groups;

    /** For each group, the draws at a point in each of its halves, or in all if it has one site. */
    private final int[] draws;

    /**
     * The estimate at one point.
     *
     * @param log the log of the product, not yet corrected for sharing
     * @param covariance a noisy estimate of the sum, over pairs of sites, of the covariance of their log rates
     * @param rarity the sum of {@code 1 / count} over the sites that share, with which that sum grows
     */
    record Value(double log, double covariance, double rarity) {
        static final Value ZERO = new Value(Double.NEGATIVE_INFINITY, 0, 0);

        Value plus(Value other) {
            return new Value(log + other.log, covariance + other.covariance, rarity + other.rarity);
        }
    }

    PseudoLikelihood(Dispatcher dispatcher, Outcome outcome) {
        this.dispatcher = dispatcher;
        ball = outcome.ball();
        groups = dispatcher.likelihood().groups();
        double[] roots = groups.stream()
                .mapToDouble(sites -> Math.sqrt(Arrays.stream(sites)
                        .mapToObj(site -> outcome.last().acceptance().get(site + 1))
                        .mapToDouble(seen -> (seen.simulated() + 1.0) / (seen.accepted() + 1))
                        .sum()))
                .toArray();
        double total = Arrays.stream(roots).sum();
        draws = IntStream.range(0, roots.length)
                .map(g -> (int) Math.ceil(roots[g] * total / LOG_VARIANCE / halves(g)))
                .toArray();
    }

    /** The simulations that one point takes. */
    long cost() {
        return IntStream.range(0, draws.length)
                .mapToLong(g -> (long) draws[g] * halves(g))
                .sum();
    }

    /** The estimates at points of the working scale, or nothing if the budget runs out. */
    Optional<List<Value>> at(double[][] points) {
        int sites = dispatcher.likelihood().sites()
                + dispatcher.likelihood().densities().size();
        int stride = (int) Math.max(1, MOST_CELLS / sites);
        List<Value> values = new ArrayList<>();
        for (int from = 0; from < points.length; from += stride) {
            Optional<List<Value>> some =
                    atSome(Arrays.copyOfRange(points, from, Math.min(points.length, from + stride)));
            if (some.isEmpty()) {
                return Optional.empty();
            }
            values.addAll(some.get());
        }
        return Optional.of(values);
    }

    private Optional<List<Value>> atSome(double[][] points) {
        double[] origin = new double[points[0].length];
        int[] owners = IntStream.range(0, draws.length)
                .flatMap(g -> IntStream.range(0, halves(g)).map(half -> g))
                .toArray();
        List<Counts> tables = Arrays.stream(owners)
                .mapToObj(g -> dispatcher.counts(groups.get(g), ball, points, origin))
                .toList();
        if (!dispatcher.count(tables, Arrays.stream(owners).map(g -> draws[g]).toArray())) {
            return Optional.empty();
        }
        int[] known =
                IntStream.range(0, dispatcher.likelihood().densities().size()).toArray();
        return dispatcher
                .logDensities(known, points, origin)
                .map(densities -> IntStream.range(0, points.length)
                        .mapToObj(m -> product(tables, m)
                                .plus(new Value(
                                        Arrays.stream(densities)
                                                .mapToDouble(logs -> logs[m])
                                                .sum(),
                                        0,
                                        0)))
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
        double rarity = 0;
        for (int row = 0; row < groups.get(g).length; row++) {
            double count = (double) first.accepted(row)[m] + second.accepted(row)[m];
            if (count == 0) {
                return Value.ZERO;
            }
            double deviation = (first.accepted(row)[m] - second.accepted(row)[m]) / count;
            log += Math.log(count / (2.0 * draws[g]));
            sum += deviation;
            squares += deviation * deviation;
            rarity += 1 / count;
        }
        return new Value(log, (sum * sum - squares) / 2, rarity);
    }

    private int halves(int g) {
        return groups.get(g).length > 1 ? 2 : 1;
    }
}
