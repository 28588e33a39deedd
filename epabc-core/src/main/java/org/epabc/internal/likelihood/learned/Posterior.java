package org.epabc.internal.likelihood.learned;

import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;

/** What a {@link PosteriorSearch} found. Its points are in the coordinates of the designs. */
interface Posterior {
    Mixture mixture();

    WeightedSample sample();

    /** One draw for a site of each of these groups. */
    double[][] draw(int[] groups, RandomGenerator random);

    /** That of a full posterior's members. */
    Disagreement disagreement();

    /** What each of these sites does to the means of the free parameters, in standard deviations. */
    Map<Integer, double[]> moves(Ensemble ensemble, Set<Integer> sites);
}
