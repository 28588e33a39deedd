package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * Importance sampling from own values at which the likelihood is evaluated once. That needs a likelihood in which no
 * shared parameter appears. The nodes only correct the surrogate's closed form, so where an sd near 0 puts all weight on
 * the nearest of them, little is lost.
 */
final class StoredNodes implements GroupIntegral {
    /** Every so many nodes, one comes from the wider of two Gaussians. */
    private static final int WIDE_EVERY = 4;

    private static final double NARROW = 1.2;
    private static final double WIDE = 2.5;

    /** A draw from fewer effective nodes would not follow the shared parameters. */
    private static final double FEWEST_TO_DRAW = 20;

    private final MovingNodes moving;
    private final double[][] own;
    private final double[] residuals;

    /** The log of the surrogate over the density that the nodes were drawn from, but for a constant. */
    private final double[] logRatios;

    /** Spreads {@code size} nodes around the group's posterior, which the given draws of the shared parameters show. */
    StoredNodes(MovingNodes moving, List<Shared> typical, int size) {
        this.moving = moving;
        Surrogate surrogate = moving.group().surrogate();
        Whitening whitening = marginal(typical);
        double[][] unit = moving.sobol().points(moving.key(), size);
        own = new double[size][];
        logRatios = new double[size];
        for (int m = 0; m < size; m++) {
            double spread = m < size / WIDE_EVERY ? WIDE : NARROW;
            double[] z = Arrays.stream(unit[m])
                    .map(u -> spread * StandardNormal.quantile(u))
                    .toArray();
            own[m] = whitening.invert(z);
            logRatios[m] = surrogate.log().at(own[m])
                    - Vectors.logSum(logGaussian(z, WIDE), Math.log(WIDE_EVERY - 1) + logGaussian(z, NARROW));
        }
        residuals = moving.group().residuals(typical.subList(0, 1), new double[][][] {own})[0];
    }

    @Override
    public double[] logs(List<Shared> shared) {
        Surrogate surrogate = moving.group().surrogate();
        return shared.stream()
                .mapToDouble(point -> {
                    double[] logs = logWeights(point);
                    double log = surrogate.given(point).logIntegral()
                            + Weights.of(Vectors.add(logs, 1, residuals)).logMean()
                            - Weights.of(logs).logMean();
                    return Double.isNaN(log) ? Double.NEGATIVE_INFINITY : Math.min(log, surrogate.ceiling());
                })
                .toArray();
    }

    @Override
    public double[][] draw(List<Shared> shared, RandomGenerator random) {
        double[][] draws = new double[shared.size()][];
        List<Integer> uncovered = new ArrayList<>();
        for (int i = 0; i < draws.length; i++) {
            Weights weights = Weights.of(Vectors.add(logWeights(shared.get(i)), 1, residuals));
            draws[i] = own[GroupIntegral.pick(weights, random)];
            if (weights.effectiveSize() < FEWEST_TO_DRAW) {
                uncovered.add(i);
            }
        }
        double[][] others = moving.draw(uncovered.stream().map(shared::get).toList(), random);
        IntStream.range(0, others.length).forEach(k -> draws[uncovered.get(k)] = others[k]);
        return draws;
    }

    /** The mean and covariance of the own values, over the shared parameters. */
    private Whitening marginal(List<Shared> typical) {
        Cubature rule = Cubature.of(moving.sobol(), moving.key(), moving.size());
        double[][] points = typical.stream()
                .flatMap(point ->
                        Arrays.stream(moving.group().surrogate().given(point).at(rule)))
                .toArray(double[][]::new);
        double[] logs = typical.stream()
                .flatMapToDouble(point -> Arrays.stream(rule.logWeights()))
                .toArray();
        return Whitening.of(points, Weights.of(logs).normalised())
                .orElseThrow(() -> new InputException(
                        "prior: the groups' values cannot be told apart, since a population's sd is too small to compute with."
                                + " Give that parameter one prior for all groups."));
    }

    /** Those under the population times the surrogate. */
    private double[] logWeights(Shared point) {
        double[] logs = logRatios.clone();
        for (int j = 0; j < point.sd().length; j++) {
            double mean = point.mean()[j];
            double scale = 1 / point.sd()[j];
            for (int m = 0; m < logs.length; m++) {
                double z = (own[m][j] - mean) * scale;
                logs[m] -= z * z / 2;
            }
        }
        return logs;
    }

    private static double logGaussian(double[] z, double sd) {
        return -Vectors.dot(z, z) / (2 * sd * sd) - z.length * Math.log(sd);
    }
}
