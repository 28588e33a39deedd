package org.epabc.extremes.internal.summary;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * A summary of the field {@code x = log y}, whose margins are Gumbel's. Its components are
 *
 * <ol>
 *   <li>the year's strength, the mean of {@code x};
 *   <li>the log of the madogram, the mean of {@code |x_j - x_k| / 2}, in the bin of the farthest pairs;
 *   <li>for each nearer bin, the log of its madogram over that of the bin before;
 *   <li>the skewness of {@code x};
 *   <li>the standardised {@code x} of near pairs, weighted by their difference: whether the field is rougher where it is
 *       low. This and the skewness tell the extremal-t's degrees of freedom from its range.
 * </ol>
 *
 * A year with few stations has fewer bins and lacks the last two, since its values could not fill so many dimensions.
 */
public final class BinnedMadogram implements SummaryStatistic {
    /** The fewest stations for all seven components, and for two bins. */
    private static final int FULL = 10;

    private static final int TWO_BINS = 5;

    /** Pairs in a bin, for each station. More add no information, as pairs that share stations are correlated. */
    private static final int MOST_PAIRS = 4;

    /** The pairs for each station that count as near. */
    private static final int NEAR_PAIRS = 2;

    /** The rounding of a float near 1, which keeps the summary of a constant field finite. */
    private static final double FLOOR = 0x1p-24;

    private final Kernel kernel;
    private final Layout layout;
    private final int[] stations;

    /** From the farthest to the nearest, each as the places of its pairs' stations among those observed. */
    private final char[][] bins;

    /** Empty in a year with few stations. */
    private final char[] near;

    private BinnedMadogram(Layout layout, SortedPairs all, Kernel kernel) {
        this.kernel = kernel;
        this.layout = layout;
        stations = layout.observed();
        int size = stations.length;
        int[] places = all.places(stations);
        int[] pairs = all.among(places);
        bins = new char[size >= FULL ? 4 : size >= TWO_BINS ? 2 : 1][];
        // The bins' ends rise geometrically in rank, from half a pair for each station to all pairs.
        int end = pairs.length;
        for (int bin = 0; bin < bins.length; bin++) {
            double below = bins.length - 2.0 - bin;
            int start =
                    below < 0 ? 0 : (int) Math.round(size / 2.0 * StrictMath.pow(size - 1, below / (bins.length - 1)));
            bins[bin] = ends(all, places, Arrays.copyOfRange(pairs, start, end), MOST_PAIRS * size);
            end = start;
        }
        near = size >= FULL ? ends(all, places, Arrays.copyOf(pairs, NEAR_PAIRS * size), pairs.length) : new char[0];
    }

    /** The stations of at most so many of the pairs, evenly spaced in rank. */
    private static char[] ends(SortedPairs all, int[] places, int[] pairs, int most) {
        int count = Math.min(most, pairs.length);
        char[] ends = new char[2 * count];
        for (int p = 0; p < count; p++) {
            int pair = pairs[(int) ((long) p * pairs.length / count)];
            ends[2 * p] = (char) places[all.first(pair)];
            ends[2 * p + 1] = (char) places[all.second(pair)];
        }
        return ends;
    }

    @Override
    public int dimension() {
        return 1 + bins.length + (near.length > 0 ? 2 : 0);
    }

    @Override
    public void summarise(double[] chunks, int count, double[] summaries) {
        float[] x = new float[stations.length + Kernel.BATCH];
        for (int chunk = 0; chunk < count; chunk++) {
            int at = chunk * dimension();
            if (gather(chunks, chunk * layout.length(), x)) {
                kernel.log(x, stations.length);
                summarise(x, summaries, at);
            } else {
                Arrays.fill(summaries, at, at + dimension(), Double.NaN);
            }
        }
    }

    /** Copies one field, and says whether all of it is positive and finite. */
    private boolean gather(double[] chunks, int start, float[] values) {
        for (int j = 0; j < stations.length; j++) {
            double y = chunks[start + stations[j]];
            if (y >= Float.MIN_NORMAL && y <= Float.MAX_VALUE) {
                values[j] = (float) y;
            } else if (y > 0 && y <= Double.MAX_VALUE) {
                values[j] = y < 1 ? Float.MIN_NORMAL : Float.MAX_VALUE;
            } else {
                return false;
            }
        }
        return true;
    }

    private void summarise(float[] x, double[] summaries, int at) {
        double mean = 0;
        for (int j = 0; j < stations.length; j++) {
            mean += x[j];
        }
        mean /= stations.length;
        summaries[at] = mean;
        double farther = 1;
        for (int bin = 0; bin < bins.length; bin++) {
            double madogram = madogram(x, bins[bin]);
            summaries[at + 1 + bin] = FastMath.log(madogram / farther);
            farther = madogram;
        }
        if (near.length > 0) {
            addShape(x, mean, summaries, at + 1 + bins.length);
        }
    }

    /** Two running sums let one addition start before the last has ended. */
    private static double madogram(float[] x, char[] ends) {
        float even = 0;
        float odd = 0;
        int p = 0;
        for (; p + 3 < ends.length; p += 4) {
            even += Math.abs(x[ends[p]] - x[ends[p + 1]]);
            odd += Math.abs(x[ends[p + 2]] - x[ends[p + 3]]);
        }
        if (p < ends.length) {
            even += Math.abs(x[ends[p]] - x[ends[p + 1]]);
        }
        return (double) (even + odd) / ends.length + FLOOR;
    }

    private void addShape(float[] x, double mean, double[] summaries, int at) {
        double squares = 0;
        double cubes = 0;
        for (int j = 0; j < stations.length; j++) {
            double deviation = x[j] - mean;
            squares += deviation * deviation;
            cubes += deviation * deviation * deviation;
        }
        double sd = Math.sqrt(squares / stations.length) + FLOOR;
        summaries[at] = cubes / (stations.length * sd * sd * sd);
        float centre = (float) (2 * mean);
        float weights = 0;
        float heights = 0;
        for (int p = 0; p < near.length; p += 2) {
            float weight = Math.abs(x[near[p]] - x[near[p + 1]]);
            weights += weight;
            heights += weight * (x[near[p]] + x[near[p + 1]] - centre);
        }
        summaries[at + 1] = heights / (2 * sd * (weights + FLOOR));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BinnedMadogram that && layout.equals(that.layout);
    }

    @Override
    public int hashCode() {
        return layout.hashCode();
    }

    /** Makes binned madograms. */
    public static final class Factory extends PairSummaries {
        private final Kernel kernel;

        public Factory(Kernel kernel) {
            super("binned-madogram");
            this.kernel = kernel;
        }

        @Override
        SummaryStatistic make(Layout layout, SortedPairs all) {
            return new BinnedMadogram(layout, all, kernel);
        }
    }
}
