package org.epabc.internal.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater.Estimate;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.error.Noise;
import org.epabc.internal.numerics.Vectors;

/**
 * How some site updates would move an approximation, to first order.
 *
 * @param means the move of each mean, in standard deviations
 * @param spreads the move of each log standard deviation, scaled to have the same noise
 * @param errors the Monte Carlo error of both, for each parameter
 */
public record Shift(double[] means, double[] spreads, double[] errors) {
    /** A share of the updates that is small enough to be linear and proper. */
    private static final double STEP = 1e-6;

    static Shift of(Approximation q, List<Estimate> estimates) {
        double[] moved = estimates.stream()
                .filter(estimate -> !estimate.isPutOff())
                .map(Estimate::change)
                .reduce(q.global(), (sum, change) -> Vectors.add(sum, STEP, change));
        double[] sd = q.sd();
        double[] errors = Noise.of(q.family(), estimates).ofMeans(q.global());
        // The means are compared from the origin, where so small a step loses no digits.
        double[] gap = Vectors.add(q.family().mean(moved), -1, q.family().mean(q.global()));
        double[] movedSd = q.heldAt(moved).sd();
        return new Shift(
                IntStream.range(0, sd.length)
                        .mapToDouble(j -> gap[j] / sd[j] / STEP)
                        .toArray(),
                IntStream.range(0, sd.length)
                        .mapToDouble(j -> Math.sqrt(2) * Math.log(movedSd[j] / sd[j]) / STEP)
                        .toArray(),
                IntStream.range(0, sd.length)
                        .mapToDouble(j -> errors[j] / sd[j])
                        .toArray());
    }
}
