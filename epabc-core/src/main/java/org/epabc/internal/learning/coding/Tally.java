package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** The distinct values of a sample, rising, with how often each occurs. */
record Tally(double[] values, int[] counts) {

    static Tally ofSorted(double[] sorted) {
        double[] values = new double[sorted.length];
        int[] counts = new int[sorted.length];
        int size = 0;
        for (int k = 0; k < sorted.length; k++) {
            if (k == 0 || sorted[k] != sorted[k - 1]) {
                values[size++] = sorted[k];
            }
            counts[size - 1]++;
        }
        return new Tally(Arrays.copyOf(values, size), Arrays.copyOf(counts, size));
    }

    int size() {
        return values.length;
    }

    int total() {
        int total = 0;
        for (int count : counts) {
            total += count;
        }
        return total;
    }

    double least() {
        return values[0];
    }

    double greatest() {
        return values[values.length - 1];
    }

    double quantile(double probability) {
        int k = 0;
        for (double left = probability * total() - counts[0]; left > 0 && k < counts.length - 1; ) {
            left -= counts[++k];
        }
        return values[k];
    }

    /** The entries whose place passes a test. */
    Tally where(IntPredicate wanted) {
        double[] some = new double[size()];
        int[] theirs = new int[size()];
        int size = 0;
        for (int k = 0; k < some.length; k++) {
            if (wanted.test(k)) {
                some[size] = values[k];
                theirs[size++] = counts[k];
            }
        }
        return new Tally(Arrays.copyOf(some, size), Arrays.copyOf(theirs, size));
    }

    /** How many values lie within a distance of this one. */
    int near(double value, double distance) {
        int k = Arrays.binarySearch(values, value - distance);
        int count = 0;
        for (k = k < 0 ? -k - 1 : k; k < values.length && values[k] <= value + distance; k++) {
            count += counts[k];
        }
        return count;
    }
}
