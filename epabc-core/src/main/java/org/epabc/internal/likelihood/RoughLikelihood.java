package org.epabc.internal.likelihood;

import java.util.Optional;
import java.util.function.Function;
import org.epabc.internal.numerics.Vectors;

/**
 * A cheap stand-in for the log likelihood of a sample of the sites, which stays finite far from the data.
 *
 * @param sites how many sites the sample has
 * @param cost the simulations that one point takes
 * @param logs its values at points of the working scale; nothing if the budget is short
 */
public record RoughLikelihood(int sites, long cost, Function<double[][], Optional<double[]>> logs) {
    /** That of both samples together. */
    RoughLikelihood plus(RoughLikelihood other) {
        return new RoughLikelihood(
                sites + other.sites,
                cost + other.cost,
                points -> logs.apply(points)
                        .flatMap(own -> other.logs.apply(points).map(theirs -> Vectors.add(own, 1, theirs))));
    }
}
