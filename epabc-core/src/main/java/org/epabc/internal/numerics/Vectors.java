package org.epabc.internal.numerics;

import java.util.Arrays;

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
}
