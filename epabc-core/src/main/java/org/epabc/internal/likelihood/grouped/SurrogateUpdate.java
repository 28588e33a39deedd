package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;

/**
 * One step towards the surrogate under which the direct parameters and a group's own values have the mean and covariance
 * that they have under its likelihood, as at EP's fixed point.
 *
 * @param size how far the step went, in sds of those values; infinite if it was cut short
 */
record SurrogateUpdate(Surrogate next, double size) {
    /** Where no point shows the way, the surrogate is flattened to this power, to look further next time. */
    private static final double RETREAT = 0.25;

    /** How far above its fitted values a surrogate is still believed. */
    private static final double HEADROOM = 2;

    /** The step from points that follow the surrogate. */
    static SurrogateUpdate of(Surrogate old, List<Nodes> sample, double damping) {
        double[][] points = sample.stream()
                .flatMap(nodes ->
                        Arrays.stream(nodes.own()).map(nodes.conditional().shared()::with))
                .toArray(double[][]::new);
        double[] logs = sample.stream()
                .flatMapToDouble(nodes -> Arrays.stream(nodes.logWeights()))
                .toArray();
        double[] residuals = sample.stream()
                .flatMapToDouble(nodes -> Arrays.stream(nodes.residuals()))
                .toArray();
        Whitening whitening =
                Whitening.of(points, Weights.of(logs).normalised()).orElse(null);
        MomentStep step = whitening == null
                ? null
                : MomentStep.of(
                                Arrays.stream(points).map(whitening::apply).toArray(double[][]::new),
                                logs,
                                residuals,
                                damping)
                        .orElse(null);
        if (whitening == null || step == null) {
            return new SurrogateUpdate(old.toThe(RETREAT), Double.POSITIVE_INFINITY);
        }
        double[] units = spreads(points, whitening.mean(), sample.get(0).own()[0].length);
        Quadratic next = old.log().plus(step.change().after(whitening)).concaveIn(units);
        double[] gains = Arrays.stream(points)
                .mapToDouble(x -> next.at(x) - old.log().at(x))
                .toArray();
        double level = Weights.of(Vectors.add(logs, 1, residuals)).logMean()
                - Weights.of(Vectors.add(logs, 1, gains)).logMean();
        double top = Arrays.stream(points).mapToDouble(next::at).max().orElseThrow();
        return new SurrogateUpdate(
                new Surrogate(next.plus(level), top + level + HEADROOM),
                step.cutShort() ? Double.POSITIVE_INFINITY : sd(gains, logs) / damping);
    }

    /** The root mean square distance from the centre in each of the last coordinates. */
    private static double[] spreads(double[][] points, double[] centre, int count) {
        return IntStream.range(centre.length - count, centre.length)
                .mapToDouble(j -> Math.sqrt(Arrays.stream(points)
                        .mapToDouble(x -> (x[j] - centre[j]) * (x[j] - centre[j]))
                        .average()
                        .orElseThrow()))
                .toArray();
    }

    private static double sd(double[] values, double[] logWeights) {
        double[] weights = Weights.of(logWeights).normalised();
        double mean = Vectors.dot(weights, values);
        return Math.sqrt(Vectors.dot(
                weights, Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray()));
    }
}
