package org.epabc.extremes.internal.data;

import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;

/**
 * Successive values of a series whose mean stands apart from that of the rest.
 *
 * @param to the place after the last
 * @param shift their mean less that of the rest
 * @param sd the spread within both parts
 */
record Stretch(int from, int to, double shift, double sd) {
    private static final int FEWEST_VALUES = 8;

    /** Long stretches are tried in steps of this fraction of their length, which keeps a long series quick. */
    private static final int STEPS = 64;

    /** Maxima have exponential tails, whose scale is about this many sds. It matters for the shortest stretches. */
    private static final double TAIL = 0.5;

    /**
     * The stretch that stands out most, if it passes Bernstein's bound for the best of so many.
     *
     * @param falseAlarm the chance allowed for finding one in a sound series
     */
    static Optional<Stretch> in(double[] values, double falseAlarm) {
        int size = values.length;
        if (size < FEWEST_VALUES) {
            return Optional.empty();
        }
        double mean = StatUtils.mean(values);
        double[] sums = new double[size + 1];
        for (int i = 0; i < size; i++) {
            sums[i + 1] = sums[i] + values[i] - mean;
        }
        double between = 0;
        int from = 0;
        int to = 0;
        for (int length = 1; length < size; length += 1 + length / STEPS) {
            double weight = (double) size / length / (size - length);
            for (int start = 0; start + length <= size; start += 1 + length / STEPS) {
                double sum = sums[start + length] - sums[start];
                // A stretch at one end ties with the rest of the series, and the shorter of the two is named.
                if (weight * sum * sum > between * (1 + 1e-9)) {
                    between = weight * sum * sum;
                    from = start;
                    to = start + length;
                }
            }
        }
        int shorter = Math.min(to - from, size - to + from);
        double within = Math.max(0, StatUtils.populationVariance(values) * size - between);
        double log = FastMath.log(size * (size / 4.0) / falseAlarm);
        // Student's tail stands for the normal one, since the spread is estimated.
        double bound = Math.sqrt((size - 2) * FastMath.expm1(2 * log / size)) + TAIL * log / Math.sqrt(shorter);
        double sd = Math.sqrt(within / (size - 2));
        return shorter > 0 && Math.sqrt(between) > bound * sd
                ? Optional.of(
                        new Stretch(from, to, (sums[to] - sums[from]) * size / (to - from) / (size - to + from), sd))
                : Optional.empty();
    }
}
