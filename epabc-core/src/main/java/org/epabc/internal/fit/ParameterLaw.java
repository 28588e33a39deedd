package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.structure.ParameterMap;

/**
 * A law of each cell's own parameters, such as a rough posterior. Immutable.
 *
 * @param mixtures one over all unknowns if {@code isJoint}, and otherwise one for each cell's eta
 * @param points draws of the unknowns, if there are any, which follow a thin ridge more closely than the mixture does
 */
record ParameterLaw(ParameterMap map, List<Mixture> mixtures, boolean isJoint, double[][] points) {
    private static final int MOST_TRIES = 10_000;

    private static final int POINTS = 2048;
    private static final int FEWEST_POINTS = 100;

    ParameterLaw(ParameterMap map, List<Mixture> mixtures, boolean isJoint) {
        this(map, mixtures, isJoint, new double[0][]);
    }

    /** This law, drawn from a sample of it if that is large enough. */
    ParameterLaw drawnFrom(WeightedSample sample, RandomGenerator random) {
        return sample.effectiveSize() < FEWEST_POINTS ? this : confinedTo(sample, random);
    }

    /** The same however small the sample is. */
    ParameterLaw confinedTo(WeightedSample sample, RandomGenerator random) {
        return new ParameterLaw(map, mixtures, true, sample.resample(POINTS, random));
    }

    static ParameterLaw joint(ParameterMap map, Mixture mixture) {
        return new ParameterLaw(map, List.of(mixture), true);
    }

    static ParameterLaw byCell(ParameterMap map, List<MultiNormal> marginals) {
        return new ParameterLaw(map, marginals.stream().map(Mixture::of).toList(), false);
    }

    /** A cell's theta, within the constraints. Where next to none of this law is, it comes from the prior. */
    double[] draw(int cell, RandomGenerator random) {
        Cell own = map.cells().get(cell);
        for (int tries = 0; tries < MOST_TRIES; tries++) {
            double[] point = points.length > 0
                    ? points[random.nextInt(points.length)]
                    : mixtures.get(isJoint ? 0 : cell).draw(random);
            double[] eta = isJoint ? own.eta(point) : point;
            if (map.unknowns().admits(own, eta)) {
                return own.theta(eta);
            }
        }
        return own.theta(own.eta(
                Arrays.copyOf(map.unknowns().draw(random), map.unknowns().size())));
    }

    double[][] draw(int cell, int count, RandomGenerator random) {
        return Stream.generate(() -> draw(cell, random)).limit(count).toArray(double[][]::new);
    }

    /** Each cell's theta at the mean. */
    List<double[]> centres() {
        double[] mean = mixtures.get(0).moments().mean();
        return IntStream.range(0, map.cells().size())
                .mapToObj(c -> map.cells()
                        .get(c)
                        .theta(
                                isJoint
                                        ? map.cells().get(c).eta(mean)
                                        : mixtures.get(c).moments().mean()))
                .toList();
    }

    boolean isMultimodal() {
        return isJoint && mixtures.get(0).modes().size() > 1;
    }

    ParameterLaw each(UnaryOperator<Mixture> change) {
        return new ParameterLaw(map, mixtures.stream().map(change).toList(), isJoint);
    }

    /** Gaussians with this law's covariances, and another's means. */
    ParameterLaw centredOn(ParameterLaw other) {
        return each(
                other,
                (own, theirs) -> Mixture.of(
                        new MultiNormal(theirs.moments().mean(), own.moments().root())));
    }

    /** Gaussians with this law's moments, and another's covariances added. */
    ParameterLaw plus(ParameterLaw other) {
        return each(other, (own, theirs) -> {
            MultiNormal moments = own.moments();
            return Mixture.of(
                    moments.mean(),
                    SmallMatrices.add(moments.covariance(), 1, theirs.moments().covariance()));
        });
    }

    ParameterLaw with(double share, ParameterLaw other) {
        return each(other, (own, theirs) -> own.with(share, theirs));
    }

    private ParameterLaw each(ParameterLaw other, BinaryOperator<Mixture> join) {
        return new ParameterLaw(
                map,
                IntStream.range(0, mixtures.size())
                        .mapToObj(k -> join.apply(mixtures.get(k), other.mixtures.get(k)))
                        .toList(),
                isJoint);
    }

    /** The mean of a function of each mixture's moments and the other law's. */
    double mean(ParameterLaw other, ToDoubleBiFunction<MultiNormal, MultiNormal> function) {
        return Arrays.stream(Cuts.spread(mixtures.size(), 1024))
                .mapToDouble(k -> function.applyAsDouble(
                        mixtures.get(k).moments(), other.mixtures.get(k).moments()))
                .average()
                .orElseThrow();
    }
}
