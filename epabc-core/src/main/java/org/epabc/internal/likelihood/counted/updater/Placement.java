package org.epabc.internal.likelihood.counted.updater;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.hybrid.ProposalPoints;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * Shares a simulator's draws among the points of a pool. The error is least when a point's draws are in proportion to
 * the standard deviation that it adds to the answer (Neyman's allocation). Immutable.
 */
final class Placement {
    /** The shares are themselves estimates, so each stays between about these multiples of the mean. */
    private static final double LEAST = 0.3;

    private static final double MOST = 8;

    /** The rarest sites are followed point by point; the others are taken to be as easy to match everywhere. */
    private static final int RAREST = 8;

    private static final int BISECTIONS = 12;

    private final double[] shares;

    private Placement(double[] shares) {
        this.shares = shares;
    }

    /** Nothing, unless the engine knows where errors matter. {@code rates} holds 0 where a rate is unknown. */
    static Optional<Placement> of(ProposalPoints proposal, SiteUpdater.Request request, double[] rates) {
        return request.importance()
                .flatMap(importance -> of(proposal, importance, variances(proposal, request, rates)));
    }

    private static Optional<Placement> of(
            ProposalPoints proposal, ToDoubleFunction<double[]> importance, double[] variances) {
        double[] shares = new double[proposal.size()];
        Arrays.setAll(shares, m -> Math.sqrt(variances[m]) * importance.applyAsDouble(proposal.points()[m]));
        double mean = Arrays.stream(shares).average().orElseThrow();
        if (!(mean > 0 && Double.isFinite(mean))) {
            return Optional.empty();
        }
        Arrays.setAll(shares, m -> Math.hypot(LEAST, Math.min(MOST, shares[m] / mean)));
        return Optional.of(new Placement(
                Vectors.scale(shares, shares.length / Arrays.stream(shares).sum())));
    }

    /** The first draws at each point, about {@code mean} on average and never fewer than {@code fewest}. */
    int[] first(int mean, int fewest) {
        return Arrays.stream(shares)
                .mapToInt(share -> Math.max(fewest, coarse(share * mean)))
                .toArray();
    }

    /**
     * Further draws, about {@code mean} on average. They go to the points that are furthest below their share, which
     * makes up for an earlier placement that knew less. Points without draws are out of use, and get none.
     */
    int[] further(int[] drawn, int mean) {
        double low = 0;
        double high = mean + Arrays.stream(drawn).average().orElseThrow();
        for (int k = 0; k < BISECTIONS; k++) {
            double level = (low + high) / 2;
            double lacking = 0;
            for (int m = 0; m < drawn.length; m++) {
                lacking += Math.max(0, level * shares[m] - drawn[m]);
            }
            if (lacking < (double) mean * drawn.length) {
                low = level;
            } else {
                high = level;
            }
        }
        double level = high;
        return IntStream.range(0, drawn.length)
                .map(m -> drawn[m] == 0 ? 0 : coarse(level * shares[m] - drawn[m]))
                .toArray();
    }

    /** How many draws, placed as they should be, would give the error that these give. */
    double worth(int[] drawn) {
        double variance = 0;
        for (int m = 0; m < drawn.length; m++) {
            variance += shares[m] * shares[m] / drawn[m];
        }
        return Math.pow(drawn.length, 2) / variance;
    }

    /** The nearest of 0, 1, 2, 3, 4, 6, 8, 12 ..., because a simulator is called for points with equal counts. */
    private static int coarse(double draws) {
        int step = Math.max(1, Integer.highestOneBit((int) Math.max(0, draws)) / 2);
        return (int) Math.max(0, Math.rint(draws / step) * step);
    }

    /** At each point, its squared weight times the sum of the sites' inverse acceptance rates there. */
    private static double[] variances(ProposalPoints proposal, SiteUpdater.Request request, double[] rates) {
        double[] global = Weights.of(proposal.logWeights(request.global())).normalised();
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
            double[] cavity =
                    Weights.of(proposal.logWeights(request.cavity(site))).normalised();
            sum = Vectors.add(sum, 1 / rates[site], cavity);
        }
        for (int m = 0; m < sum.length; m++) {
            sum[m] *= global[m];
        }
        return sum;
    }
}
