package org.epabc.internal.learning;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.MixtureSearch;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Cuts;

/**
 * Where a likelihood was simulated, on the unbounded scale of the parameters that vary. Immutable.
 *
 * @param lowest the log density of the mixture at the outermost simulation
 * @param fringe the log density below which simulations are sparse
 * @param least with {@code greatest}, the extremes of each parameter
 */
public record Region(Mixture mixture, double lowest, double fringe, double[] least, double[] greatest) {
    private static final int POINTS = 4096;
    private static final double FRINGE = 0.01;

    /** A posterior with more of its mass than this in the fringe leans on the edge. */
    private static final double MOST_IN_FRINGE = 0.1;

    /** Nothing if the points lie on a line, as where two parameters are always equal. */
    public static Optional<Region> of(List<double[]> all, RandomGenerator random) {
        double[][] points = Arrays.stream(Cuts.spread(all.size(), POINTS))
                .mapToObj(all::get)
                .toArray(double[][]::new);
        List<DoubleSummaryStatistics> columns = IntStream.range(0, points[0].length)
                .mapToObj(j -> all.stream().mapToDouble(point -> point[j]).summaryStatistics())
                .toList();
        return MixtureSearch.best(WeightedSample.of(points), random).map(mixture -> {
            double[] logs =
                    Arrays.stream(points).mapToDouble(mixture::logDensity).toArray();
            return new Region(
                    mixture,
                    Spread.quantile(logs, 0),
                    Spread.quantile(logs, FRINGE),
                    columns.stream()
                            .mapToDouble(DoubleSummaryStatistics::getMin)
                            .toArray(),
                    columns.stream()
                            .mapToDouble(DoubleSummaryStatistics::getMax)
                            .toArray());
        });
    }

    public double[] scales() {
        return Vectors.sds(mixture.moments().covariance());
    }

    public boolean contains(double[] point) {
        return mixture.logDensity(point) >= lowest;
    }

    /** Whether draws of a posterior lie well inside. */
    public boolean covers(List<double[]> points) {
        return points.stream().filter(this::isInFringe).count() <= MOST_IN_FRINGE * points.size();
    }

    private boolean isInFringe(double[] point) {
        return mixture.logDensity(point) < fringe
                || IntStream.range(0, point.length).anyMatch(j -> point[j] < least[j] || point[j] > greatest[j]);
    }
}
