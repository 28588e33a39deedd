package org.epabc.internal.hybrid;

import java.util.Arrays;
import org.epabc.internal.numerics.Vectors;

/**
 * Weighted sums of {@code t(x)} in groups, each ending with its total weight. They give the moments of the whole sample
 * and of the sample without each group, which the jackknife needs.
 */
public final class Moments {

    private final double[][] sums;
    private final double[] total;
    private final double logUnit;

    /** {@code logUnit} is the log of the factor that was taken out of the weights to keep them in range. */
    public Moments(double[][] sums, double logUnit) {
        this.sums = sums;
        this.logUnit = logUnit;
        total = new double[sums[0].length];
        for (double[] sum : sums) {
            for (int j = 0; j < total.length; j++) {
                total[j] += sum[j];
            }
        }
    }

    /** The number of groups, which is also the index that leaves nothing out. */
    public int groups() {
        return sums.length;
    }

    /** The mean of {@code t(x)} without one group. */
    public double[] eta(int without) {
        double[] eta = new double[total.length - 1];
        double weight = sum(eta.length, without);
        for (int j = 0; j < eta.length; j++) {
            eta[j] = sum(j, without) / weight;
        }
        return eta;
    }

    /** The log of the total weight without one group. */
    public double logWeight(int without) {
        return logUnit + Math.log(sum(total.length - 1, without));
    }

    /** The same sums, with each weight multiplied by {@code exp(logFactor)}. */
    public Moments times(double logFactor) {
        return logFactor == 0 ? this : new Moments(sums, logUnit + logFactor);
    }

    /** The sums over both sets of points, replicate by replicate. */
    public Moments plus(Moments other) {
        if (other.logUnit > logUnit) {
            return other.plus(this);
        }
        double scale = other.logUnit == logUnit ? 1 : Math.exp(other.logUnit - logUnit);
        double[][] both = new double[sums.length][];
        Arrays.setAll(both, r -> Vectors.add(sums[r], scale, other.sums[r]));
        return new Moments(both, logUnit);
    }

    private double sum(int j, int without) {
        return without == groups() ? total[j] : total[j] - sums[without][j];
    }
}
