package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.internal.numerics.Weights;

/**
 * One group's likelihood, integrated over its own values. Its nodes stay the same from call to call, so its error is a
 * smooth function of the shared parameters. Over many groups such errors move the posterior no more than one does, where
 * fresh noise would add up.
 */
interface GroupIntegral {
    /** The log of the integral at each value of the shared parameters. */
    double[] logs(List<Shared> shared);

    /** A draw of the own values, on the populations' scales, for each value of the shared parameters. */
    double[][] draw(List<Shared> shared, RandomGenerator random);

    /** The index that a uniform number picks, or 0 if no weight is positive. */
    static int pick(Weights weights, RandomGenerator random) {
        double[] values = weights.values();
        double left = random.nextDouble() * Arrays.stream(values).sum();
        int index = 0;
        while (index < values.length - 1 && left > values[index]) {
            left -= values[index++];
        }
        return index;
    }
}
