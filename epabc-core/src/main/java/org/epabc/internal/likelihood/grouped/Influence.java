package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.tasks.TaskRunner;

/** What a change of the chunks' log densities does to the posterior, to first order. */
public final class Influence {
    private final List<Group> groups;
    private final List<Shared> typical;
    private final List<List<Nodes>> nodes;
    private final TaskRunner runner;

    /**
     * The effect of one change.
     *
     * @param logLikelihood the change in the log of all groups' factors, at each of the {@link #points}
     * @param own the root mean square of the shifts of the groups' own means, in their sds
     */
    public record Change(double[] logLikelihood, double own) {}

    private Influence(List<Group> groups, List<Shared> typical, List<List<Nodes>> nodes, TaskRunner runner) {
        this.groups = groups;
        this.typical = typical;
        this.nodes = nodes;
        this.runner = runner;
    }

    /** Nothing if the time ran out. */
    static Optional<Influence> of(
            List<Group> groups, List<Shared> typical, IntFunction<Cubature> rules, TaskRunner runner) {
        return runner.mapInTime(groups.size(), g -> {
                    Cubature rule = rules.apply(g);
                    return groups.get(g).nodes(typical, i -> rule);
                })
                .map(nodes -> new Influence(groups, typical, nodes, runner));
    }

    /** Evenly spread draws of the shared parameters, on the working scale. */
    public double[][] points() {
        return typical.stream().map(Shared::working).toArray(double[][]::new);
    }

    /** The effect of adding {@code change} to the log likelihood of each of these groups; nothing if the time ran out. */
    public Optional<Change> ofAdding(ChunkDensities change, int[] which) {
        return runner.mapInTime(which.length, k -> onGroup(change, which[k]))
                .map(each -> new Change(
                        each.stream()
                                .map(Change::logLikelihood)
                                .reduce(new double[typical.size()], (a, b) -> Vectors.add(a, 1, b)),
                        Math.sqrt(each.stream()
                                .mapToDouble(one -> one.own() * one.own())
                                .average()
                                .orElse(0))));
    }

    private Change onGroup(ChunkDensities change, int group) {
        List<Nodes> sample = nodes.get(group);
        double[][][] own = sample.stream().map(Nodes::own).toArray(double[][][]::new);
        double[][] values = groups.get(group).hierarchy().logLikelihood(change, group, typical, own);
        double[] means = new double[own.length];
        List<double[]> points = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int i = 0; i < own.length; i++) {
            double[] shares = sample.get(i).posterior().normalised();
            for (int m = 0; m < shares.length; m++) {
                if (shares[m] > 0) {
                    means[i] += shares[m] * values[i][m];
                    points.add(DoubleStream.concat(DoubleStream.of(values[i][m]), Arrays.stream(own[i][m]))
                            .toArray());
                    weights.add(shares[m] / own.length);
                }
            }
        }
        if (points.isEmpty()) {
            return new Change(means, 0);
        }
        double[] shares = weights.build().toArray();
        double[][] covariance = new WeightedSample(
                        points.toArray(double[][]::new),
                        Vectors.scale(shares, 1 / Arrays.stream(shares).sum()))
                .moments()
                .covariance();
        double squares = IntStream.range(1, covariance.length)
                .mapToDouble(j -> covariance[j][j] > 0 ? covariance[0][j] * covariance[0][j] / covariance[j][j] : 0)
                .average()
                .orElseThrow();
        return new Change(means, Math.sqrt(squares));
    }
}
