package org.epabc.internal.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Keys;

/**
 * Fits a mixture to a density that may be far narrower than the mixture that it starts from. Each step weights draws of
 * the mixture by as high a power of their importance weights as leaves enough of them, and fits the mixture again.
 */
public final class Annealing {
    private static final int POINTS = 1024;
    private static final int POINTS_PER_MOMENT = 32;
    private static final double KEPT = 0.15;
    private static final int MOST_STEPS = 60;

    /** The divergence for each dimension by which a last step may move the mixture. */
    private static final double STILL = 0.2;

    /** No mixture may fit well enough for the full weights, so the search ends when their size stops growing. */
    private static final int PATIENCE = 6;

    private Annealing() {}

    /** The sample has the points of the last call of the density, under their full weights. */
    public record Result(Mixture mixture, WeightedSample sample) {}

    /** The density is given on the log scale, and only points of its {@code support}. */
    public static Result run(
            Mixture start, Predicate<double[]> support, Function<double[][], double[]> logDensity, Keys keys) {
        int dimension = start.dimension();
        int count = Math.max(POINTS, Integer.highestOneBit(POINTS_PER_MOMENT * (dimension + 1) * (dimension + 2) / 2));
        RandomGenerator random = Streams.open(keys.next());
        Mixture mixture = start;
        double highest = 0;
        for (int step = 1, stale = 0; ; step++) {
            Mixture proposal = mixture.with(0.25, mixture.widened(1 + 1.5 * Math.sqrt(2.0 / dimension)));
            double[][] points = supported(proposal, support, count, keys, random);
            double[] logs = logDensity.apply(points);
            Arrays.setAll(logs, m -> logs[m] - proposal.logDensity(points[m]));
            Weights full = Weights.of(logs);
            if (full.effectiveSize() == 0) {
                return new Result(mixture, WeightedSample.of(points));
            }
            double power = power(logs);
            WeightedSample sample = new WeightedSample(
                    points, Weights.of(Vectors.scale(logs, power)).normalised());
            Mixture before = mixture;
            mixture = MixtureSearch.best(sample, mixture, random);
            // In a funnel the weights can look even while the mixture still slides down it.
            boolean still = sample.mean(mixture::logDensity) - sample.mean(before::logDensity) < STILL * dimension;
            stale = power > 1.2 * highest ? 0 : stale + 1;
            highest = Math.max(highest, power);
            if ((power == 1 && still) || stale == PATIENCE || step == MOST_STEPS) {
                return new Result(mixture, new WeightedSample(points, full.normalised()));
            }
        }
    }

    private static double[][] supported(
            Mixture proposal, Predicate<double[]> support, int count, Keys keys, RandomGenerator random) {
        List<double[]> points = new ArrayList<>();
        for (int attempt = 0; points.size() < count / 2 && (attempt < 64 || points.isEmpty()); attempt++) {
            if (attempt == 4096) {
                throw new IllegalStateException("no draw of the proposal lies where the prior is positive");
            }
            Arrays.stream(proposal.draw(keys.unitPoints(count), random.nextDouble()))
                    .filter(support)
                    .forEach(points::add);
        }
        return points.toArray(double[][]::new);
    }

    /** The highest power up to 1 that keeps enough of the points at which the density is positive. */
    private static double power(double[] logs) {
        double least = KEPT * Arrays.stream(logs).filter(Double::isFinite).count();
        DoublePredicate keeps = power -> Weights.of(Vectors.scale(logs, power)).effectiveSize() >= least;
        if (keeps.test(1)) {
            return 1;
        }
        double low = -120;
        double high = 0;
        while (high - low > 0.1) {
            double middle = (low + high) / 2;
            boolean kept = keeps.test(Math.exp(middle));
            low = kept ? middle : low;
            high = kept ? high : middle;
        }
        return Math.exp(low);
    }
}
