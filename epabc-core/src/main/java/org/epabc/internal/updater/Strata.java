package org.epabc.internal.updater;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * The points of a pool, in classes that get different numbers of draws. The error is least when a point's draws are in
 * proportion to the standard deviation that it adds to the answer (Neyman's allocation).
 *
 * @param members the points of each class
 * @param shares each class's draws a point, as a multiple of the pool's mean
 */
record Strata(List<int[]> members, double[] shares) {
    private static final int LOWEST = -3;
    private static final int HIGHEST = 2;

    /** The rarest sites are followed point by point; the others are taken to be as easy to match everywhere. */
    private static final int RAREST = 8;

    static Strata even(int points) {
        return new Strata(List.of(IntStream.range(0, points).toArray()), new double[] {1});
    }

    /** Classes by powers of 2, if the engine knows where errors matter. {@code rates} holds 0 where a rate is unknown. */
    static Strata of(Pool pool, SiteUpdater.Request request, double[] rates) {
        Optional<ToDoubleFunction<double[]>> importance = request.importance();
        if (importance.isEmpty()) {
            return even(pool.size());
        }
        double[] variances = variances(pool, request, rates);
        double[] scores = new double[pool.size()];
        Arrays.setAll(scores, m -> Math.sqrt(variances[m]) * importance.get().applyAsDouble(pool.points()[m]));
        double mean = Arrays.stream(scores).average().orElseThrow();
        if (!(mean > 0 && Double.isFinite(mean))) {
            return even(pool.size());
        }
        int[] powers = Arrays.stream(scores)
                .mapToInt(score ->
                        (int) Math.max(LOWEST, Math.min(HIGHEST, Math.rint(Math.log(score / mean) / Math.log(2)))))
                .toArray();
        double unit = Arrays.stream(powers)
                .mapToDouble(power -> Math.scalb(1.0, power))
                .average()
                .orElseThrow();
        int[] used = Arrays.stream(powers).distinct().sorted().toArray();
        return new Strata(
                Arrays.stream(used)
                        .mapToObj(power -> IntStream.range(0, powers.length)
                                .filter(m -> powers[m] == power)
                                .toArray())
                        .toList(),
                Arrays.stream(used)
                        .mapToDouble(power -> Math.scalb(1.0, power) / unit)
                        .toArray());
    }

    /** The draws at each point of a class, when the pool has this many on average. */
    int draws(int stratum, int mean) {
        return (int) Math.min(Integer.MAX_VALUE, Math.ceil(shares[stratum] * mean));
    }

    /** At each point, its squared weight times the sum of the sites' inverse acceptance rates there. */
    private static double[] variances(Pool pool, SiteUpdater.Request request, double[] rates) {
        double[] global = Weights.of(pool.logWeights(request.global())).normalised();
        List<Integer> rarestFirst = IntStream.range(0, rates.length)
                .filter(site -> rates[site] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(site -> rates[site]))
                .toList();
        double[] sum = Vectors.scale(
                global,
                rarestFirst.stream()
                        .skip(RAREST)
                        .mapToDouble(site -> 1 / rates[site])
                        .sum());
        for (int site : rarestFirst.subList(0, Math.min(RAREST, rarestFirst.size()))) {
            // A site stands for its rate, so the weight over the rate is the cavity's weight.
            double[] cavity = Weights.of(pool.logWeights(Vectors.add(request.global(), -1, request.site(site))))
                    .normalised();
            sum = Vectors.add(sum, 1 / rates[site], cavity);
        }
        for (int m = 0; m < sum.length; m++) {
            sum[m] *= global[m];
        }
        return sum;
    }
}
