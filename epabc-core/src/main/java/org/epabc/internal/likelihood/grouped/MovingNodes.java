package org.epabc.internal.likelihood.grouped;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.internal.random.Sobol;

/** Adaptive cubature: the nodes follow the shared parameters, and the likelihood is evaluated anew at each. */
record MovingNodes(Group group, Sobol sobol, long key, int size) implements GroupIntegral {
    /** Picking among fewer would leave a trace of the surrogate in the draws. */
    private static final int FEWEST_CANDIDATES = 16;

    @Override
    public double[] logs(List<Shared> shared) {
        Cubature rule = Cubature.of(sobol, key, size);
        return group.nodes(shared, i -> rule).stream()
                .mapToDouble(Nodes::logIntegral)
                .toArray();
    }

    @Override
    public double[][] draw(List<Shared> shared, RandomGenerator random) {
        return group
                .nodes(shared, i -> Cubature.of(sobol, random.nextLong(), Math.max(FEWEST_CANDIDATES, size)))
                .stream()
                .map(nodes -> nodes.own()[GroupIntegral.pick(nodes.posterior(), random)])
                .toArray(double[][]::new);
    }
}
