package org.epabc.extremes.internal.network;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The distances between a set of stations, no two of which are at one place. Immutable. Its pairs are numbered by rising
 * distance, so that those in one interval of the {@link DistanceTable} table are interpolated in one run.
 */
public final class Network {
    private final double[][] distances;
    private final int[][] pairs;
    private final double nearest;
    private final double farthest;

    /** The pairs from {@code runs[i]} up to {@code runs[i + 1]} lie in the table's interval {@code firstInterval + i}. */
    private final int[] runs;

    private final int firstInterval;
    private final double[] fractions;

    public Network(double[][] distances) {
        this.distances = distances;
        DoubleSummaryStatistics span = Arrays.stream(distances)
                .flatMapToDouble(Arrays::stream)
                .filter(distance -> distance > 0)
                .summaryStatistics();
        nearest = span.getMin();
        farthest = span.getMax();
        firstInterval = (int) Math.floor(DistanceTable.position(nearest));
        double[][] positions = new double[size()][];
        Arrays.setAll(
                positions,
                j -> Arrays.stream(distances[j], 0, j)
                        .map(DistanceTable::position)
                        .toArray());
        runs = runs(positions);
        fractions = new double[runs[runs.length - 1]];
        pairs = new int[size()][size()];
        int[] next = runs.clone();
        for (int j = 0; j < size(); j++) {
            pairs[j][j] = fractions.length;
            for (int k = 0; k < j; k++) {
                pairs[j][k] = pairs[k][j] = next[interval(positions[j][k])]++;
                fractions[pairs[j][k]] = positions[j][k] - Math.floor(positions[j][k]);
            }
        }
    }

    public int size() {
        return distances.length;
    }

    public double[][] distances() {
        return distances;
    }

    public double nearest() {
        return nearest;
    }

    public double farthest() {
        return farthest;
    }

    /** Where the correlation of station {@code j} with each station, itself included, stands among the correlations. */
    public int[] pairsOf(int j) {
        return pairs[j];
    }

    /** For each station, all the others by rising distance. Distances that agree to seven digits count as equal. */
    public int[][] neighbours() {
        int[][] neighbours = new int[size()][];
        Arrays.setAll(
                neighbours,
                j -> IntStream.range(0, size())
                        .filter(k -> k != j)
                        .mapToLong(k -> (Double.doubleToLongBits(distances[j][k]) & -(1L << 28)) | k)
                        .sorted()
                        .mapToInt(key -> (int) (key & ((1 << 28) - 1)))
                        .toArray());
        return neighbours;
    }

    /** A table that covers these distances. */
    public DistanceTable newTable() {
        return new DistanceTable(DistanceTable.position(nearest), DistanceTable.position(farthest));
    }

    /** Room for {@link #correlate}. The last element is every station's correlation with itself. */
    public double[] newCorrelations() {
        double[] correlations = new double[fractions.length + 1];
        correlations[fractions.length] = 1;
        return correlations;
    }

    /** Writes each pair's value of the tabulated function. */
    public void correlate(DistanceTable table, double[] correlations) {
        for (int i = 0; i + 1 < runs.length; i++) {
            table.evaluate(firstInterval + i, fractions, runs[i], runs[i + 1], correlations);
        }
    }

    private int[] runs(double[][] positions) {
        int[] starts = new int[interval(DistanceTable.position(farthest)) + 2];
        Arrays.stream(positions).flatMapToDouble(Arrays::stream).forEach(position -> starts[interval(position) + 1]++);
        for (int i = 1; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        return starts;
    }

    private int interval(double position) {
        return (int) Math.floor(position) - firstInterval;
    }
}
