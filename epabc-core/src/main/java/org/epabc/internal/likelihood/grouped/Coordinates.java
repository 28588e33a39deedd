package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.structure.Structure;

/**
 * The coordinates of a group's likelihood: the shared parameters that enter the model's theta themselves, on the working
 * scale, and then the group's own values on their populations' scales. Immutable.
 */
public final class Coordinates {
    private static final int PRIOR_DRAWS = 1024;

    /** A constraint may tie these coordinates to a population's mean or sd, of which this many values are tried. */
    private static final int TRIES = 64;

    private final JointPrior prior;
    private final Structure structure;
    private final Hierarchy hierarchy;
    private final double[][] shared;

    public Coordinates(JointPrior prior, Sites sites) {
        this.prior = prior;
        structure = sites.structure();
        hierarchy = new Hierarchy(prior, sites);
        RandomGenerator random = Streams.open(0);
        shared = Stream.generate(() -> prior.draw(random)).limit(PRIOR_DRAWS).toArray(double[][]::new);
    }

    /** Draws from the prior, for a new group. */
    public double[][] priorDraws() {
        RandomGenerator random = Streams.open(1);
        Surrogate flat = Surrogate.flat(hierarchy.direct() + hierarchy.own());
        return hierarchy.at(shared).stream()
                .map(point -> point.with(flat.given(point).draw(random)))
                .toArray(double[][]::new);
    }

    public boolean admits(double[] point) {
        return Arrays.stream(shared, 0, TRIES).anyMatch(others -> prior.admits(hierarchy.withDirect(others, point)));
    }

    public double[] theta(int cell, double[] point) {
        return structure.theta(
                cell,
                hierarchy.withDirect(shared[0], point),
                Arrays.copyOfRange(point, hierarchy.direct(), point.length));
    }
}
