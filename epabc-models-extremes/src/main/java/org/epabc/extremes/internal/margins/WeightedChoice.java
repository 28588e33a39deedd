package org.epabc.extremes.internal.margins;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/** Picks an index in proportion to its weight. */
public final class WeightedChoice {
    private final double[] cumulative;

    public WeightedChoice(double[] weights) {
        cumulative = weights.clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
    }

    public static WeightedChoice ofLogs(double[] logs) {
        double largest = StatUtils.max(logs);
        return new WeightedChoice(
                Arrays.stream(logs).map(log -> FastMath.exp(log - largest)).toArray());
    }

    /** The index at this share of the total weight. */
    public int at(double share) {
        double target = share * cumulative[cumulative.length - 1];
        int low = 0;
        int high = cumulative.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (cumulative[middle] > target) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
