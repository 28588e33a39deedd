package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.likelihood.counted.matching.Ball;

/** Estimates the composite score of one simulated data set, twice over, from acceptance counts at sigma points. */
final class CountedScore {
    /** The Monte Carlo variance aimed at, which is {@code sum 1 / accepted}. A true likelihood's score has variance 1. */
    private static final double NOISE = 0.25;

    private static final int FIRST_DRAWS_PER_SITE = 8;
    private static final double MOST_GROWTH = 8;
    private static final int MOST_DRAWS = 1 << 30;

    private final Counter counter;
    private final SigmaPoints sigma;
    private final double[][] points;

    private final List<int[]> groups;

    /** Two tables for each group: those of one half, then those of the other. */
    private final List<Counts> tables;

    CountedScore(Counter counter, Ball ball, SigmaPoints sigma, double[] centre) {
        this.counter = counter;
        this.sigma = sigma;
        points = sigma.points(centre);
        double[] origin = new double[centre.length];
        groups = counter.sites().bySimulator();
        tables = Stream.concat(groups.stream(), groups.stream())
                .map(sites -> counter.counts(sites, ball, points, origin))
                .toList();
    }

    /** Nothing if the run's budget ends. Rare sites are given up at about {@code allowance} simulations. */
    Optional<Score> estimate(double allowance) {
        int[] more = groups.stream()
                .mapToInt(sites -> FIRST_DRAWS_PER_SITE * sites.length)
                .toArray();
        for (; Arrays.stream(more).anyMatch(draws -> draws > 0); more = more(allowance)) {
            if (!counter.count(
                    tables,
                    IntStream.concat(Arrays.stream(more), Arrays.stream(more)).toArray())) {
                return Optional.empty();
            }
        }
        long unmatched = IntStream.range(0, groups.size())
                .flatMap(this::fewerAcceptances)
                .filter(accepted -> accepted == 0)
                .count();
        return Optional.of(groups.isEmpty() ? Score.none(points[0].length) : Score.of(scores(0), scores(1), unmatched));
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
                .map(sigma::scoreOfCounts)
                .toList();
    }
}
