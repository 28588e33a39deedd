package org.epabc.internal.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Weights;

/** Chooses a mixture for a weighted sample: the number of its components, and where they start. */
public final class MixtureSearch {
    private static final int MOST_COMPONENTS = 8;
    private static final int FEWEST_POINTS = 384;
    private static final int MOST_POINTS = 1024;

    /** The log likelihood that each further parameter has to gain. */
    private static final double PENALTY = 1.5;

    /** Where each falls short of that by so much, the sample has no shape that still more components would find. */
    private static final double HOPELESS = 0.75;

    private MixtureSearch() {}

    /** The mixture that fits best; nothing if the sample has too few distinct points for any. */
    public static Optional<Mixture> best(WeightedSample sample, RandomGenerator random) {
        int dimension = sample.points()[0].length;
        double size = sample.effectiveSize();
        Optional<MultiNormal> whole = MultiNormal.fit(sample.points(), sample.weights());
        if (size < dimension + 2 || whole.isEmpty()) {
            return Optional.empty();
        }
        double worth = Math.min(size, MOST_POINTS);
        double[][] drawn = sample.resample((int) Math.max(FEWEST_POINTS, worth), random);
        MixtureFit few = new MixtureFit(WeightedSample.of(drawn));
        MixtureFit all = new MixtureFit(sample);
        double parameters = (dimension + 1) * (dimension + 2) / 2.0;

        Mixture best = Mixture.of(whole.get());
        double score = worth * all.meanLogDensity(best) - PENALTY * parameters;
        for (int count = 2; count <= MOST_COMPONENTS && count * parameters <= worth; count *= 2) {
            Mixture candidate = few.from(apart(drawn, few, count, whole.get(), random));
            double own = worth * all.meanLogDensity(candidate) - PENALTY * count * parameters;
            if (own > score) {
                best = candidate;
                score = own;
            } else if (count > 2 * best.size() || own < score - HOPELESS * (count - best.size()) * parameters) {
                break;
            }
        }
        return Optional.of(best);
    }

    /** Components at points that tend to lie far from one another, as k-means++ picks them. */
    private static Mixture apart(
            double[][] points, MixtureFit fit, int count, MultiNormal whole, RandomGenerator random) {
        List<Mixture.Component> components = new ArrayList<>();
        double[] distances = new double[points.length];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);

        for (double[] centre = points[0]; components.size() < count; ) {
            MultiNormal around = new MultiNormal(centre, whole.root());
            components.add(new Mixture.Component(1.0 / count, around.widened(1.0 / count)));
            double[] squares = fit.squares(around);
            for (int m = 0; m < points.length; m++) {
                distances[m] = Math.min(distances[m], squares[m] + Double.MIN_NORMAL);
            }
            centre = new WeightedSample(points, new Weights(distances, 0).normalised()).resample(1, random)[0];
        }
        return new Mixture(components);
    }
}
