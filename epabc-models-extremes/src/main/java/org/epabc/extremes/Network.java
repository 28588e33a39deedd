package org.epabc.extremes;

import java.util.stream.IntStream;

/** The distances between a set of stations, no two of which are at one place. Immutable. */
final class Network {
    private final double[][] distances;
    private final double[][] positions;
    private final double nearest;
    private final double farthest;

    Network(double[][] distances) {
        this.distances = distances;
        positions = new double[distances.length][];
        double low = Double.POSITIVE_INFINITY;
        double high = 0;
        for (int j = 0; j < distances.length; j++) {
            positions[j] = new double[j];
            for (int k = 0; k < j; k++) {
                positions[j][k] = Matern.position(distances[j][k]);
                low = Math.min(low, distances[j][k]);
                high = Math.max(high, distances[j][k]);
            }
        }
        nearest = low;
        farthest = high;
    }

    int size() {
        return distances.length;
    }

    double[][] distances() {
        return distances;
    }

    double nearest() {
        return nearest;
    }

    double farthest() {
        return farthest;
    }

    /** A table that covers these distances. */
    Matern newTable() {
        return new Matern(Matern.position(nearest), Matern.position(farthest));
    }

    /** Writes the correlation of stations {@code j} and {@code k} to {@code matrix[j][k]}, for {@code k < j}. */
    void correlations(Matern table, double[][] matrix) {
        for (int j = 1; j < positions.length; j++) {
            double[] from = positions[j];
            double[] to = matrix[j];
            for (int k = 0; k < from.length; k++) {
                to[k] = table.at(from[k]);
            }
        }
    }

    /** Room for {@link #correlations}. */
    double[][] newTriangle() {
        return IntStream.range(0, size()).mapToObj(double[]::new).toArray(double[][]::new);
    }
}
