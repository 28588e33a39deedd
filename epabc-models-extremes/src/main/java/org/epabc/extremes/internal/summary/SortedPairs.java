package org.epabc.extremes.internal.summary;

import java.util.Arrays;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.extremes.internal.data.Stations;

/** Every pair of a set of stations, by rising distance. Immutable. */
final class SortedPairs {
    private static final int STATION_BITS = 11;
    private static final int STATION = (1 << STATION_BITS) - 1;

    private final double[][] distances;

    /** Each pair as the leading bits of its distance, which order as distances do, and then its two stations. */
    private final long[] keys;

    private final double[] logs;

    SortedPairs(double[][] distances) {
        Stations.requireCount(distances.length, "The model");
        this.distances = distances;
        keys = new long[distances.length * (distances.length - 1) / 2];
        for (int j = 0, p = 0; j < distances.length; j++) {
            for (int k = 0; k < j; k++) {
                if (!Range.POSITIVE.contains(distances[j][k])) {
                    throw new InputException("The summary 'madogram' takes the log of each distance, but components "
                            + (k + 1) + " and " + (j + 1) + " are " + distances[j][k] + " apart. Leave one out.");
                }
                long leading = Double.doubleToLongBits(distances[j][k]) >> (2 * STATION_BITS);
                keys[p++] = (((leading << STATION_BITS) | j) << STATION_BITS) | k;
            }
        }
        Arrays.sort(keys);
        logs = new double[keys.length];
        Arrays.setAll(logs, p -> StrictMath.log(distances[first(p)][second(p)]));
    }

    /** Whether this was made from that very array. */
    boolean isOf(double[][] other) {
        return distances == other;
    }

    int stations() {
        return distances.length;
    }

    int count() {
        return keys.length;
    }

    int first(int pair) {
        return (int) (keys[pair] >> STATION_BITS) & STATION;
    }

    int second(int pair) {
        return (int) keys[pair] & STATION;
    }

    double logDistance(int pair) {
        return logs[pair];
    }
}
