package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.structure.Cell;

/** The moments of a mixture of conditionals, which follows the funnel of an sd near 0. Immutable. */
public final class Moments {
    private final Layout layout;
    private final List<Conditional> conditionals;
    private final double[] weights;
    private final double[] mean;
    private final double[] covariance;

    /** The weights sum to 1. */
    Moments(Layout layout, List<Conditional> conditionals, double[] weights, Mapper mapper) {
        this.layout = layout;
        this.conditionals = conditionals;
        this.weights = weights;
        mean = SmallMatrices.mean(conditionals.stream().map(Conditional::mean).toArray(double[][]::new), weights);
        double[] sum = new double[layout.pattern.rows.length];
        List<double[]> parts = mapper.map(weights.length, k -> secondMoments(conditionals.get(k)));
        for (int k = 0; k < weights.length; k++) {
            sum = Vectors.add(sum, weights[k], parts.get(k));
        }
        covariance = sum;
    }

    boolean isImproper() {
        return conditionals.stream().anyMatch(Conditional::isImproper);
    }

    /** Of every unknown. It must not be changed. */
    public double[] mean() {
        return mean;
    }

    /** Of the first unknowns. */
    public double[] sd(int count) {
        double[] sd = new double[count];
        for (int j = 0; j < count; j++) {
            int at = layout.position[j];
            sd[j] = at >= 0 ? covariance[layout.pattern.starts[at]] : 0;
            for (int k = 0; k < weights.length && at < 0; k++) {
                sd[j] += weights[k] * Math.pow(conditionals.get(k).mean()[j] - mean[j], 2);
            }
            sd[j] = Math.sqrt(sd[j]);
        }
        return sd;
    }

    /** That of the free parameters. */
    public double[][] covariance() {
        int count = layout.priorMean.length;
        double[][] means = conditionals.stream()
                .map(each -> Arrays.copyOf(each.mean(), count))
                .toArray(double[][]::new);
        double[][] sum = SmallMatrices.covariance(means, weights, Arrays.copyOf(mean, count));
        for (int k = 0; k < weights.length; k++) {
            for (int j = 0; j < count; j++) {
                sum[j] = Vectors.add(sum[j], weights[k], conditionals.get(k).covariances(j));
            }
        }
        return SmallMatrices.scale(SmallMatrices.add(sum, 1, SmallMatrices.transpose(sum)), 0.5);
    }

    /** The Gaussian with the moments of a cell's eta; nothing if rounding has destroyed them. */
    public Optional<MultiNormal> of(int cell) {
        List<Cell.Row> rows = layout.cells.get(cell).rows();
        int[] slots = layout.cellSlots[cell];
        double[][] own = SmallMatrices.square(rows.size());
        int next = 0;
        for (int a = 0; a < rows.size(); a++) {
            for (double weight : rows.get(a).weights()) {
                for (int b = 0; b < rows.size(); b++) {
                    for (double other : rows.get(b).weights()) {
                        own[a][b] += weight * other * covariance[slots[next++]];
                    }
                }
            }
        }
        return MultiNormal.of(layout.cells.get(cell).eta(mean), own);
    }

    private double[] secondMoments(Conditional conditional) {
        double[] moments = conditional.covariance();
        double[] gap = new double[layout.unknownAt.length];
        for (int at = 0; at < gap.length; at++) {
            gap[at] = conditional.mean()[layout.unknownAt[at]] - mean[layout.unknownAt[at]];
        }
        for (int j = 0; j < gap.length; j++) {
            for (int slot = layout.pattern.starts[j]; slot < layout.pattern.starts[j + 1]; slot++) {
                moments[slot] += gap[j] * gap[layout.pattern.rows[slot]];
            }
        }
        return moments;
    }
}
