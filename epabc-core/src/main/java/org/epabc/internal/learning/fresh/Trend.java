package org.epabc.internal.learning.fresh;

import java.util.Arrays;
import org.epabc.internal.learning.ParameterInputs;
import org.epabc.internal.numerics.Vectors;

/**
 * How the members' mean score changes with theta over some fresh draws. A shift cancels only its level. Its slope makes the posterior too
 * narrow or too wide, as where a likelihood is flat towards a bound and is learned as a ramp. Each array has a sum for each axis.
 *
 * @param places of the draws' coordinates along it
 * @param products of those times the scores
 */
public record Trend(double[] places, double[] squares, double[] products) {
    /** {@code scores} has each axis's, for one draw after another. {@code axes} are those of {@link Bias#axes}. */
    static Trend of(ParameterInputs inputs, double[][] thetas, double[][] axes, double[][] scores) {
        Trend trend = new Trend(new double[axes.length], new double[axes.length], new double[axes.length]);
        double[] origin = inputs.unbounded(inputs.constants());
        for (int m = 0; m < thetas.length; m++) {
            double[] rest = Vectors.add(inputs.unbounded(thetas[m]), -1, origin);
            for (int j = 0, pivot = 0; j < axes.length; j++) {
                while (axes[j][pivot] == 0) {
                    pivot++;
                }
                double place = rest[pivot] / axes[j][pivot];
                rest = Vectors.add(rest, -place, axes[j]);
                int each = scores[j].length / thetas.length;
                trend.places[j] += each * place;
                trend.squares[j] += each * place * place;
                trend.products[j] += place * Vectors.sum(Arrays.copyOfRange(scores[j], m * each, (m + 1) * each));
            }
        }
        return trend;
    }

    Trend plus(double factor, Trend other) {
        return new Trend(
                Vectors.add(places, factor, other.places),
                Vectors.add(squares, factor, other.squares),
                Vectors.add(products, factor, other.products));
    }
}
