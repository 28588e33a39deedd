package org.epabc.api;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The shape of a chunk: which components were observed and, for spatial data, how far apart they lie. Immutable. Two
 * layouts are equal if they have the same gaps and the very same array of distances.
 */
public final class Layout {
    private final int length;
    private final int[] observed;
    private final double @Nullable [][] distances;

    private Layout(int length, int[] observed, double @Nullable [][] distances) {
        this.length = length;
        this.observed = observed;
        this.distances = distances;
    }

    /** The layout of an observed chunk, in which NaN marks a missing component. */
    public static Layout of(double[] chunk) {
        int[] observed = IntStream.range(0, chunk.length)
                .filter(j -> !Double.isNaN(chunk[j]))
                .toArray();
        return new Layout(chunk.length, observed, null);
    }

    /** This layout, with the distance between each two components. The array is shared, not copied. */
    public Layout withDistances(double[][] between) {
        return new Layout(length, observed, between);
    }

    /** The number of components of a chunk, missing ones included. */
    public int length() {
        return length;
    }

    /** The positions of the observed components, rising. */
    public int[] observed() {
        return observed.clone();
    }

    /** The distance between each two components, if they have places. */
    public Optional<double[][]> distances() {
        return Optional.ofNullable(distances);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Layout that
                && length == that.length
                && Arrays.equals(observed, that.observed)
                && distances().equals(that.distances());
    }

    @Override
    public int hashCode() {
        return 31 * length + Arrays.hashCode(observed);
    }
}
