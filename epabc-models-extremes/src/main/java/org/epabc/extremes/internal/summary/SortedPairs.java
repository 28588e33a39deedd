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

    SortedPairs(double[][] distances, String summary) {
        Stations.requireCount(distances.length, "The model");
        this.distances = distances;
        keys = new long[distances.length * (distances.length - 1) / 2];
        for (int j = 0, p = 0; j < distances.length; j++) {
            for (int k = 0; k < j; k++) {
                if (!Range.POSITIVE.contains(distances[j][k])) {
                    throw new InputException("The summary '" + summary + "' needs positive distances, but components "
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

    /** Each station's place among those observed, or -1. */
    int[] places(int[] observed) {
        int[] places = new int[distances.length];
        Arrays.fill(places, -1);
        for (int j = 0; j < observed.length; j++) {
            places[observed[j]] = j;
        }
        return places;
    }

    /** The pairs whose stations both have a place. */
    int[] among(int[] places) {
        int[] pairs = new int[keys.length];
        int count = 0;
        for (int p = 0; p < keys.length; p++) {
            if (places[first(p)] >= 0 && places[second(p)] >= 0) {
                pairs[count++] = p;
            }
        }
        return Arrays.copyOf(pairs, count);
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
