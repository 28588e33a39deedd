package org.epabc.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.ParetoShape;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.Keys;
import org.epabc.result.Result;

/**
 * Adaptive importance sampling on the estimated pseudo-likelihood. Each round draws from a mixture fitted to all earlier
 * points, and every point is weighted against the blend of all rounds' proposals, so no round is wasted.
 */
public final class Refiner {
    /** The refinement may take this many times the simulations of the fit before it. */
    private static final int MOST_COST = 18;

    private static final int FEWEST_AFFORDABLE = 768;
    private static final int FIRST_POINTS = 256;
    private static final double GROWTH = 0.5;
    private static final int FEWEST_ROUNDS = 4;
    private static final int MOST_POINTS = 1 << 16;
    private static final double LARGEST_SHAPE = 0.7;
    static final double LEAST_SIZE = 100;
    private static final double COMFORTABLE_SHAPE = 0.5;
    private static final int MOST_PARTS = 5;

    private final Keys keys;
    private final Budget budget;
    private final double accuracy;
    private final ToDoubleFunction<double[]> logPrior;
    private final LogLikelihood likelihood;
    private final Mixture start;
    private final int dimension;
    private final List<Mixture> proposals = new ArrayList<>();
    private final List<Integer> sizes = new ArrayList<>();
    private final List<double[]> points = new ArrayList<>();
    private final List<Double> logPriors = new ArrayList<>();
    private final List<LogLikelihood.Value> values = new ArrayList<>();

    /** At each point, the log of the sum over rounds of the round's size times its proposal's density. */
    private double[] logBlend = new double[0];

    /** Starts from a mixture that is known to be near the posterior. The likelihood is not asked where the prior is zero. */
    public Refiner(
            ToDoubleFunction<double[]> logPrior,
            LogLikelihood likelihood,
            Mixture start,
            double accuracy,
            Budget budget,
            long key) {
        this.logPrior = logPrior;
        this.likelihood = likelihood;
        this.start = start;
        this.accuracy = accuracy;
        this.budget = budget;
        dimension = start.dimension();
        keys = new Keys(key, dimension);
    }

    public Corrected run() {

        long before = budget.used();
        // A fit at a loose accuracy is so cheap that no multiple of it would pay for a usable sample.
        double share = Math.max((double) MOST_COST * before, (double) FEWEST_AFFORDABLE * likelihood.cost());
        double allowed = Math.min(share, (double) budget.remaining());
        int affordable =
                likelihood.cost() == 0 ? MOST_POINTS : (int) Math.min(MOST_POINTS, allowed / likelihood.cost());
        // Under noisy weights spreads converge more slowly than means, so the aim is well beyond what the accuracy
        // alone would need.
        double wanted = Math.max(800, (likelihood.cost() == 0 ? 1 : 2.5) / (accuracy * accuracy));
        Corrected refined = weigh(0);
        while (points.size() < affordable
                && !(isEnough(refined.reliability(), wanted) && refined.error() <= accuracy)) {
            double size = refined.reliability().effectiveSampleSize();
            double missing = size > 0 ? points.size() * (shortfall(refined, wanted) - 1) : 4 * wanted;
            budget.announce(
                    "refining",
                    0,
                    budget.used() + Math.min(missing, affordable - points.size()) * likelihood.cost(),
                    1 / Math.sqrt(size));
            int count = (int) Math.max(
                    Math.min(FIRST_POINTS, affordable / FEWEST_ROUNDS + 1), Math.min(missing, GROWTH * points.size()));
            if (!sample(propose(refined.sample(), size), Math.min(count, affordable - points.size()))) {
                break;
            }
            refined = weigh(budget.used() - before);
        }
        return refined;
    }

    /** The factor by which the sample is too small. */
    private double shortfall(Corrected refined, double wanted) {
        double ofSize = wanted / refined.reliability().effectiveSampleSize();
        double ofError = Math.pow(refined.error() / accuracy, 2);
        return ofError > ofSize ? ofError : ofSize;
    }

    private boolean isEnough(Result.Refinement reliability, double wanted) {
        return proposals.size() >= FEWEST_ROUNDS
                && reliability.effectiveSampleSize() >= wanted
                && (reliability.paretoK() < COMFORTABLE_SHAPE
                        || (reliability.reliable() && reliability.effectiveSampleSize() >= 2 * wanted));
    }

    /** A fitted core, a wider copy of it for the tails, and a much wider copy of EP's answer in case the fit is wrong. */
    private Mixture propose(WeightedSample sample, double size) {
        double excess = Math.sqrt(2.0 / dimension);
        if (size < 4 * (dimension + 1)) {
            return start.widened(1 + excess).with(0.5, start.widened(1 + 6 * excess));
        }
        int parts = (int) Math.max(
                1,
                Math.min(
                        Math.min(MOST_PARTS, 2 * MOST_PARTS / start.size()),
                        size / (3 * (dimension + 1) * (dimension + 2))));
        Mixture core = start.split(parts).fit(sample);
        return core.widened(1 + 0.4 * excess)
                .with(0.3, core.widened(1 + 3 * excess))
                .with(0.1, start.widened(1 + 8 * excess));
    }

    private boolean sample(Mixture proposal, int count) {
        double[][] drawn =
                proposal.draw(keys.unitPoints(count), Streams.open(keys.next()).nextDouble());
        double[][] possible = Arrays.stream(drawn).filter(this::isPossible).toArray(double[][]::new);
        Optional<List<LogLikelihood.Value>> found = likelihood.at(possible);
        if (found.isEmpty()) {
            return false;
        }
        points.addAll(Arrays.asList(possible));
        values.addAll(found.get());
        Arrays.stream(drawn).filter(point -> !isPossible(point)).forEach(point -> {
            points.add(point);
            values.add(LogLikelihood.Value.ZERO);
        });
        points.subList(logPriors.size(), points.size()).forEach(point -> logPriors.add(logPrior.applyAsDouble(point)));
        proposals.add(proposal);
        sizes.add(count);
        blend();
        return true;
    }

    /** Adds the latest proposal at the old points, and all proposals at the new ones. */
    private void blend() {
        int known = logBlend.length;
        logBlend = Arrays.copyOf(logBlend, points.size());
        Arrays.fill(logBlend, known, logBlend.length, Double.NEGATIVE_INFINITY);
        for (int m = 0; m < logBlend.length; m++) {
            for (int round = m < known ? proposals.size() - 1 : 0; round < proposals.size(); round++) {
                logBlend[m] = Vectors.logSum(
                        logBlend[m],
                        Math.log(sizes.get(round)) + proposals.get(round).logDensity(points.get(m)));
            }
        }
    }

    private boolean isPossible(double[] point) {
        return logPrior.applyAsDouble(point) > Double.NEGATIVE_INFINITY;
    }

    private Corrected weigh(long simulations) {
        double[] logs = new double[points.size()];
        Arrays.setAll(logs, m -> logPriors.get(m) + values.get(m).log() - logBlend[m] + Math.log(points.size()));
        Weights weights = Weights.of(withoutSharing(logs));
        double size = weights.effectiveSize();
        double shape = size > 0 ? ParetoShape.of(weights.values()) : Double.NaN;
        boolean reliable = shape <= LARGEST_SHAPE && size >= LEAST_SIZE;
        return new Corrected(
                new WeightedSample(points.toArray(double[][]::new), weights.normalised()),
                DoubleStream.generate(() -> 1).limit(dimension).toArray(),
                new float[0][],
                weights.logMean(),
                Math.sqrt(1 / size - 1.0 / points.size()),
                new Result.Refinement(reliable, size, shape, simulations));
    }

    /** Divides out the bias that correlated sites give a product, as a multiple of each point's variance. */
    private double[] withoutSharing(double[] logs) {
        // The roots of the weights keep to where the posterior is, without resting on a few points.
        double[] focus = Weights.of(Vectors.scale(logs, 0.5)).values();
        double covariance = Vectors.dot(
                focus,
                values.stream().mapToDouble(LogLikelihood.Value::covariance).toArray());
        double[] variance =
                values.stream().mapToDouble(LogLikelihood.Value::variance).toArray();
        return covariance == 0 ? logs : Vectors.add(logs, -covariance / Vectors.dot(focus, variance), variance);
    }
}
