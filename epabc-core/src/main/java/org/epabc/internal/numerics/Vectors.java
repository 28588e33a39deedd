package org.epabc.internal.numerics;

import java.util.Arrays;
import java.util.List;

/** Arithmetic on flat vectors. No argument is changed. */
public final class Vectors {
    private Vectors() {}

    /** {@code a + factor * b}, as long as {@code a}. */
    public static double[] add(double[] a, double factor, double[] b) {
        double[] sum = new double[a.length];
        for (int j = 0; j < sum.length; j++) {
            sum[j] = a[j] + factor * b[j];
        }
        return sum;
    }

    public static double[] scale(double[] a, double factor) {
        return add(new double[a.length], factor, a);
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }

    /** The square roots of a covariance's diagonal. */
    public static double[] sds(double[][] covariance) {
        double[] sds = new double[covariance.length];
        Arrays.setAll(sds, j -> Math.sqrt(covariance[j][j]));
        return sds;
    }

    /** {@code log(exp(a) + exp(b))}. */
    public static double logSum(double a, double b) {
        double top = Math.max(a, b);
        return top == Double.NEGATIVE_INFINITY ? top : top + Math.log1p(Math.exp(Math.min(a, b) - top));
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** The mean of vectors of one length. */
    public static double[] mean(double[][] vectors) {
        double[] mean = new double[vectors[0].length];
        double share = 1.0 / vectors.length;
        for (double[] vector : vectors) {
            for (int j = 0; j < mean.length; j++) {
                mean[j] += share * vector[j];
            }
        }
        return mean;
    }

    /** A value that is equal for equal vectors. A buffer would do, but it hashes all fractions alike. */
    public static List<Double> key(double[] values) {
        Double[] boxed = new Double[values.length];
        for (int j = 0; j < boxed.length; j++) {
            boxed[j] = values[j] + 0.0;
        }
        return List.of(boxed);
    }

    /** Row by row, since the JVM makes an array of arrays in one step only by a slow call. */
    public static double[][] zeros(int count, int length) {
        double[][] zeros = new double[count][];
        for (int k = 0; k < count; k++) {
            zeros[k] = new double[length];
        }
        return zeros;
    }

    /** The exponential of a log ratio that is cut at {@code largest}. Most are near 0, where a series is good to 1e-7. */
    public static double ratio(double log, double largest) {
        return Math.abs(log) < 0.1
                ? 1 + log * (1 + log * (0.5 + log * (1.0 / 6 + log * (1.0 / 24))))
                : Math.exp(Math.min(largest, log));
    }
}
