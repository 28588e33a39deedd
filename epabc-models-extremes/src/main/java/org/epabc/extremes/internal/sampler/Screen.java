package org.epabc.extremes.internal.sampler;

import java.util.random.RandomGenerator;

/**
 * The law of a spectral function at the few earlier stations that are nearest to its own. Most candidates pass the field
 * at one of them, and are turned away at the cost of a few normal draws. Not thread-safe.
 */
final class Screen {
    static final int SIZE = 5;

    /** A neighbour that the others explain better than this would magnify the rounding of the Gaussian vectors. */
    private static final double LEAST_VARIANCE = 1e-5;

    /** Bounds the search where the field is so smooth that most neighbours are of no use. */
    private static final int MOST_TRIED = 2 * SIZE;

    private final int station;
    private final int[] members = new int[SIZE];

    /** Each member's {@link Covariance#between} with the station. */
    private final double[] links = new double[SIZE];

    /** The Cholesky factor of the members' residuals, row after row. */
    private final double[] factor = new double[SIZE * SIZE];

    private final double[] inverseDiagonal = new double[SIZE];
    private final double[] normals = new double[SIZE];
    private int count;

    Screen(int station) {
        this.station = station;
    }

    /** {@code neighbours} are the network's numbers of all other stations, by rising distance. */
    void set(Covariance covariance, boolean increments, int[] neighbours) {
        count = 0;
        int most = Math.min(station, MOST_TRIED);
        for (int n = 0, tried = 0; count < SIZE && tried < most; n++) {
            int candidate = covariance.place(neighbours[n]);
            if (candidate < station) {
                tried++;
                tryToAdd(candidate, covariance, increments);
            }
        }
    }

    int count() {
        return count;
    }

    int member(int k) {
        return members[k];
    }

    double link(int k) {
        return links[k];
    }

    /** Draws the law's latest function at one member after another, and says whether it stays below the field. */
    boolean admits(SpectralLaw law, double[] field, RandomGenerator random) {
        for (int k = 0; k < count; k++) {
            normals[k] = random.nextGaussian();
            double residual = 0;
            for (int m = 0; m <= k; m++) {
                residual += factor[k * SIZE + m] * normals[m];
            }
            if (law.base + law.scale * (law.pull * links[k] + residual) > field[members[k]]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Turns the members' residuals in an independent draw into the kriging weights that move that draw to the values
     * which were admitted.
     */
    void toWeights(double[] residuals) {
        for (int k = 0; k < count; k++) {
            for (int m = 0; m < k; m++) {
                residuals[k] -= factor[k * SIZE + m] * residuals[m];
            }
            residuals[k] *= inverseDiagonal[k];
        }
        for (int k = count - 1; k >= 0; k--) {
            double weight = normals[k] - residuals[k];
            for (int m = k + 1; m < count; m++) {
                weight -= factor[m * SIZE + k] * residuals[m];
            }
            residuals[k] = weight * inverseDiagonal[k];
        }
    }

    private void tryToAdd(int candidate, Covariance covariance, boolean increments) {
        double link = covariance.between(station, candidate);
        double variance = increments ? -2 * link : 1 - link * link;
        int row = count * SIZE;
        for (int k = 0; k < count; k++) {
            double entry = covariance.between(candidate, members[k]) - (increments ? link + links[k] : link * links[k]);
            for (int m = 0; m < k; m++) {
                entry -= factor[row + m] * factor[k * SIZE + m];
            }
            factor[row + k] = entry * inverseDiagonal[k];
            variance -= factor[row + k] * factor[row + k];
        }
        if (variance > LEAST_VARIANCE) {
            factor[row + count] = Math.sqrt(variance);
            inverseDiagonal[count] = 1 / factor[row + count];
            links[count] = link;
            members[count++] = candidate;
        }
    }
}
