package org.epabc.internal.correction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.MixtureSearch;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Tempering;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Keys;

/**
 * Finds every mode of a density in a few dimensions, which EP would never see from inside one of them. Each step weights
 * draws of a mixture, tempers the weights, and fits the mixture again.
 */
public final class ModeSearch {
    private static final int FEWEST_POINTS = 512;
    private static final int MOST_POINTS = 4096;
    private static final int POINTS_PER_MOMENT = 40;
    private static final double KEPT = 0.12;
    private static final int MOST_STEPS = 60;

    /** The divergence for each dimension by which a last step may move the mixture. */
    private static final double STILL = 0.2;

    /** No mixture may fit well enough for the full weights, so the search ends when their power stops growing. */
    private static final int PATIENCE = 6;

    private static final int ROUGH_PATIENCE = 3;

    private ModeSearch() {}

    /** The sample has the points of the last call of the density, under their full weights. */
    public record Found(Mixture mixture, WeightedSample sample) {}

    /**
     * The density is given on the log scale, and only points of its {@code support}. Nothing if it is zero at all of them.
     *
     * @param start where modes may be
     * @param guess at the answer, which is the start if there is no better
     * @param isRough whether the mixture is only to place a design, so that it need not fit
     */
    public static Optional<Found> run(
            Mixture start,
            Mixture guess,
            Predicate<double[]> support,
            Function<double[][], double[]> logDensity,
            boolean isRough,
            long key) {
        int dimension = start.dimension();
        int each = POINTS_PER_MOMENT * (dimension + 1) * (dimension + 2) / 2;
        Keys keys = new Keys(key, dimension);
        RandomGenerator random = Streams.open(keys.next());
        Mixture mixture = guess;
        double highest = 0;
        for (int step = 1, stale = 0; ; step++) {
            // A mode that one step has lost can be found again from the start.
            Mixture proposal = mixture.with(0.25, mixture.widened(1 + 1.5 * Math.sqrt(2.0 / dimension)))
                    .with(start.size() > 1 || guess != start ? 0.2 : 0.05, start);
            // Each component needs points of its own, and a search that makes no headway may lack a component.
            int count = Math.min(
                    MOST_POINTS,
                    isRough
                            ? Math.max(FEWEST_POINTS, Integer.highestOneBit(each * mixture.size()))
                            : (Math.max(FEWEST_POINTS, Integer.highestOneBit(each))
                                            * Integer.highestOneBit(mixture.size()))
                                    << stale);
            double[][] points = supported(proposal, support, count, keys, random);
            double[] logs = points.length == 0 ? new double[0] : logDensity.apply(points);
            for (int m = 0; m < logs.length; m++) {
                logs[m] -= proposal.logDensity(points[m]);
            }
            Weights full = Weights.of(logs);
            double power = Tempering.flatten(logs, KEPT);
            if (Double.isNaN(power)) {
                return Optional.empty();
            }
            WeightedSample sample = new WeightedSample(points, Weights.of(logs).normalised());
            Mixture before = mixture;
            mixture = MixtureSearch.best(sample, random).orElse(mixture);
            // In a funnel the weights can look even while the mixture still slides down it.
            boolean still = power == 1
                    && sample.mean(mixture::logDensity) - sample.mean(before::logDensity) < STILL * dimension;
            stale = power > 1.2 * highest ? 0 : stale + 1;
            highest = Math.max(highest, power);
            if (still || stale == (isRough ? ROUGH_PATIENCE : PATIENCE) || step == MOST_STEPS) {
                return Optional.of(new Found(mixture, new WeightedSample(points, full.normalised())));
            }
        }
    }

    private static double[][] supported(
            Mixture proposal, Predicate<double[]> support, int count, Keys keys, RandomGenerator random) {
        List<double[]> points = new ArrayList<>();
        for (int attempt = 0; points.size() < count / 2 && attempt < 256; attempt++) {
            for (double[] point : proposal.draw(keys.unitPoints(count), random.nextDouble())) {
                if (support.test(point)) {
                    points.add(point);
                }
            }
        }
        return points.toArray(double[][]::new);
    }
}
