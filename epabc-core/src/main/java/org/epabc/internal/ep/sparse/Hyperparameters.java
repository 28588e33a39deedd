package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Tempering;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.random.NormalPoints;

/**
 * Site 0 of a hierarchy: the sds and correlations of the effects, integrated out by weighting a few points.
 *
 * @param proposal a Gaussian like their posterior, from which the points are placed
 * @param standard the same standard normal points for every pass, so that the passes have a fixed point
 * @param trusted the places of those that count
 */
record Hyperparameters(Layout layout, MultiNormal proposal, double[][] standard, int[] trusted) {
    private static final int POINTS_PER_DIMENSION = 12;
    private static final double KEPT = 0.3;

    /** The divergence for each dimension within which the proposal stays. */
    private static final double NEAR = 0.06;

    private static final int MOST_STEPS = 10;

    /** The proposal for the next pass, and the moments under this one. */
    record Integral(Hyperparameters next, Moments moments) {}

    static Hyperparameters ofPrior(Layout layout, long key) {
        int[] own = layout.hyperparameters;
        int count = own.length == 0 ? 1 : Integer.highestOneBit(2 * POINTS_PER_DIMENSION * own.length);
        return new Hyperparameters(
                layout,
                MultiNormal.independent(
                        Arrays.stream(own).mapToDouble(j -> layout.priorMean[j]).toArray(),
                        Arrays.stream(own).mapToDouble(j -> layout.priorSd[j]).toArray()),
                NormalPoints.of(own.length, count, key),
                IntStream.range(0, count).toArray());
    }

    /**
     * Moves the proposal until it is near the posterior. It then stays, so that the passes have a fixed point.
     *
     * <p>The sites hold only near where they were made. Further out their sum can come close to improper, which gives a
     * point a huge and false weight. So a point counts only if the unknowns' mean given it passes {@code isNear}.
     */
    Integral integrate(MixedModel model, Predicate<double[]> isNear, Mapper mapper) {
        Weighted last = null;
        Hyperparameters current = this;
        for (int step = 1; ; step++) {
            Hyperparameters tried = current;
            List<Conditional> all = mapper.map(standard.length, m -> model.given(among(tried.point(m))));
            List<Boolean> counts = mapper.map(
                    all.size(),
                    m -> !all.get(m).isImproper() && isNear.test(all.get(m).mean()));
            int[] kept = IntStream.range(0, all.size()).filter(counts::get).toArray();
            boolean enough = kept.length >= KEPT * all.size();
            if (!enough && last != null) {
                if (step == MOST_STEPS) {
                    return last.integral(mapper);
                }
                current = with(halfway(last.at().proposal, current.proposal));
                continue;
            }
            current = new Hyperparameters(layout, current.proposal, standard, enough ? kept : proper(all));
            List<Conditional> conditionals =
                    Arrays.stream(current.trusted).mapToObj(all::get).toList();
            double[] logs = current.logWeights(conditionals);
            double power = Tempering.flatten(logs, KEPT * all.size() / logs.length);
            if (power < 1) {
                // On a steep slope the best points alone show the way. Flattening can leave the many others as heavy.
                double least = Arrays.stream(logs)
                        .sorted()
                        .skip(logs.length - (long) Math.ceil(KEPT * all.size()))
                        .findFirst()
                        .orElseThrow();
                Arrays.setAll(logs, m -> logs[m] < least ? Double.NEGATIVE_INFINITY : logs[m]);
            }
            double[] weights = Weights.of(Double.isNaN(power) ? new double[logs.length] : logs)
                    .normalised();
            last = new Weighted(current, conditionals, weights);
            double[][] points =
                    Arrays.stream(current.trusted).mapToObj(current::point).toArray(double[][]::new);
            MultiNormal fitted = MultiNormal.fit(points, weights).orElse(current.proposal);
            if ((!(power < 1) && fitted.divergenceFrom(current.proposal) <= NEAR * proposal.dimension())
                    || step == MOST_STEPS
                    || conditionals.stream().anyMatch(Conditional::isImproper)) {
                return last.integral(mapper);
            }
            // Full steps swing, since a few points tell the moments of a skewed law poorly.
            current = with(
                    power < 1
                            ? stretched(fitted, current.proposal.mean())
                            : Mixture.of(fitted)
                                    .with(0.3, Mixture.of(current.proposal))
                                    .moments());
        }
    }

    private Hyperparameters with(MultiNormal other) {
        return new Hyperparameters(layout, other, standard, trusted);
    }

    private static MultiNormal halfway(MultiNormal a, MultiNormal b) {
        return new MultiNormal(
                Vectors.mean(new double[][] {a.mean(), b.mean()}),
                SmallMatrices.scale(SmallMatrices.add(a.root(), 1, b.root()), 0.5));
    }

    /** With its spread taken about where it came from. Otherwise a proposal would shrink to a point on its way up a slope. */
    private static MultiNormal stretched(MultiNormal fitted, double[] from) {
        double[] move = Vectors.add(fitted.mean(), -1, from);
        double[][] covariance = fitted.covariance();
        Arrays.setAll(covariance, j -> Vectors.add(covariance[j], move[j], move));
        return MultiNormal.of(fitted.mean(), covariance).orElse(fitted);
    }

    /** The places of those that are proper, or of all if too few are. */
    private static int[] proper(List<Conditional> all) {
        int[] proper = IntStream.range(0, all.size())
                .filter(m -> !all.get(m).isImproper())
                .toArray();
        return proper.length >= KEPT * all.size()
                ? proper
                : IntStream.range(0, all.size()).toArray();
    }

    private record Weighted(Hyperparameters at, List<Conditional> conditionals, double[] weights) {
        Integral integral(Mapper mapper) {
            return new Integral(at, new Moments(at.layout, conditionals, weights, mapper));
        }
    }

    private double[] point(int m) {
        return proposal.at(Vectors.scale(standard[m], spread()));
    }

    /** The points lie wider than the proposal, since the law of a log sd has a long tail. */
    private double spread() {
        return Math.sqrt(1 + 0.5 / Math.sqrt(Math.max(1, proposal.dimension())));
    }

    /** The moments at the present points, untempered, so that they are a smooth function of the sites. */
    Moments moments(MixedModel model, Mapper mapper) {
        List<Conditional> conditionals = conditionals(model, mapper);
        return new Moments(
                layout, conditionals, Weights.of(logWeights(conditionals)).normalised(), mapper);
    }

    /** The moments given the proposal's mean, which cost one factorisation. */
    Moments momentsAtMean(MixedModel model, Mapper mapper) {
        return new Moments(layout, List.of(givenMean(model)), new double[] {1}, mapper);
    }

    Conditional givenMean(MixedModel model) {
        return model.given(among(proposal.mean()));
    }

    private List<Conditional> conditionals(MixedModel model, Mapper mapper) {
        return mapper.map(trusted.length, k -> model.given(among(point(trusted[k]))));
    }

    private double[] logWeights(List<Conditional> conditionals) {
        double[] logs = new double[trusted.length];
        for (int m = 0; m < logs.length; m++) {
            Conditional own = conditionals.get(m);
            logs[m] = own.logMass() + Vectors.dot(standard[trusted[m]], standard[trusted[m]]) / 2;
            for (int j : layout.hyperparameters) {
                logs[m] += layout.unknowns.coordinates().get(j).logDensity(own.mean()[j]);
            }
        }
        return logs;
    }

    /** The free parameters, with these values for the hyperparameters. */
    private double[] among(double[] values) {
        double[] x = layout.priorMean.clone();
        for (int k = 0; k < values.length; k++) {
            x[layout.hyperparameters[k]] = values[k];
        }
        return x;
    }
}
