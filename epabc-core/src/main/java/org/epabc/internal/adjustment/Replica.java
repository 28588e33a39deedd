package org.epabc.internal.adjustment;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Counts;
import org.epabc.internal.simulation.Dispatcher;
import org.jspecify.annotations.Nullable;

/** Estimates the composite score of one simulated data set, twice over, from acceptance counts at the star's points. */
final class Replica {
    /** The Monte Carlo variance aimed at, which is {@code sum 1 / accepted}. A true likelihood's score has variance 1. */
    private static final double NOISE = 0.25;

    private static final int FIRST_DRAWS_PER_SITE = 8;
    private static final double MOST_GROWTH = 8;
    private static final int MOST_DRAWS = 1 << 30;

    private final Dispatcher dispatcher;
    private final Star star;
    private final double[][] points;
    private final double[] origin;
    private final List<int[]> groups;

    /** Two tables for each group: those of one half, then those of the other. */
    private final List<Counts> tables;

    /**
     * What one data set shows.
     *
     * @param curvature the sum of the sites' squared scores, whose mean is their curvature; null if some factor has a
     *     known density, since that may be a composite itself
     * @param unmatched the number of sites that one half never matched, and whose score is therefore missing
     */
    record Estimate(
            double[] first, double[] second, @Nullable DMatrixRMaj curvature, long unmatched, int sites) {}

    Replica(Dispatcher dispatcher, Ball ball, Star star, double[] centre) {
        this.dispatcher = dispatcher;
        this.star = star;
        points = star.points(centre);
        origin = new double[centre.length];
        groups = dispatcher.likelihood().groups();
        tables = Stream.concat(groups.stream(), groups.stream())
                .map(sites -> dispatcher.counts(sites, ball, points, origin))
                .toList();
    }

    /** Nothing if the run's budget ends. Rare sites are given up at about {@code allowance} simulations. */
    Optional<Estimate> estimate(double allowance) {
        int[] more = groups.stream()
                .mapToInt(sites -> FIRST_DRAWS_PER_SITE * sites.length)
                .toArray();
        for (; Arrays.stream(more).anyMatch(draws -> draws > 0); more = more(allowance)) {
            if (!dispatcher.count(
                    tables,
                    IntStream.concat(Arrays.stream(more), Arrays.stream(more)).toArray())) {
                return Optional.empty();
            }
        }
        int[] known =
                IntStream.range(0, dispatcher.likelihood().densities().size()).toArray();
        return dispatcher.logDensities(known, points, origin).map(logs -> {
            double[] exact = sum(Arrays.stream(logs).map(star::scoreOfLogs));
            long unmatched = IntStream.range(0, groups.size())
                    .flatMap(this::fewerAcceptances)
                    .filter(accepted -> accepted == 0)
                    .count();
            List<double[]> firsts = scores(0);
            List<double[]> seconds = scores(1);
            return new Estimate(
                    Vectors.add(exact, 1, sum(firsts.stream())),
                    Vectors.add(exact, 1, sum(seconds.stream())),
                    known.length == 0 ? Scores.products(firsts, seconds, 1) : null,
                    unmatched,
                    dispatcher.likelihood().sites());
        });
    }

    /** The next draws at each point, by group. Effort in proportion to the root of a group's noise is cheapest. */
    private int[] more(double allowance) {
        double[] drawn = IntStream.range(0, groups.size())
                .mapToDouble(g -> tables.get(g).drawnAt(0))
                .toArray();
        double[] noise = IntStream.range(0, groups.size())
                .mapToDouble(g -> fewerAcceptances(g)
                        .mapToDouble(accepted -> 1 / (accepted + 0.5))
                        .sum())
                .toArray();
        double left = allowance / (2 * points.length) - Arrays.stream(drawn).sum();
        if (Arrays.stream(noise).sum() <= 2 * NOISE || left < drawn.length) {
            return new int[drawn.length];
        }
        double[] roots = IntStream.range(0, drawn.length)
                .mapToDouble(g -> Math.sqrt(noise[g] * drawn[g]))
                .toArray();
        double scale = Arrays.stream(roots).sum() / NOISE;
        double[] wanted = IntStream.range(0, drawn.length)
                .mapToDouble(g -> Math.min(roots[g] * scale, Math.min(MOST_GROWTH * drawn[g], MOST_DRAWS)) - drawn[g])
                .map(draws -> Math.max(0, draws))
                .toArray();
        double share = Math.min(1, left / Arrays.stream(wanted).sum());
        return Arrays.stream(wanted).mapToInt(draws -> (int) (share * draws)).toArray();
    }

    /** For each site of a group, the acceptances of the half that has fewer. */
    private IntStream fewerAcceptances(int group) {
        return IntStream.range(0, groups.get(group).length).map(row -> (int) Math.min(
                Integer.MAX_VALUE,
                Math.min(
                        tables.get(group).acceptance(row).accepted(),
                        tables.get(groups.size() + group).acceptance(row).accepted())));
    }

    private List<double[]> scores(int half) {
        return IntStream.range(0, groups.size())
                .boxed()
                .flatMap(g -> IntStream.range(0, groups.get(g).length)
                        .mapToObj(tables.get(half * groups.size() + g)::accepted))
                .map(star::scoreOfCounts)
                .toList();
    }

    private double[] sum(Stream<double[]> scores) {
        return scores.reduce(origin, (a, b) -> Vectors.add(a, 1, b));
    }
}
