package org.epabc.internal.numerics;

import java.util.Optional;

/**
 * Matrices of a row's few parameters. A pass over a study works on tens of thousands of them, mostly of order 1 to 3, where
 * a general library's set-up outweighs the arithmetic. No argument is changed.
 */
public final class SmallMatrices {
    private SmallMatrices() {}

    /** The lower factor, from the lower triangle; nothing unless the matrix is finite and positive definite. */
    public static Optional<double[][]> cholesky(double[][] matrix) {
        double[][] root = square(matrix.length);
        for (int i = 0; i < root.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = matrix[i][j];
                for (int k = 0; k < j; k++) {
                    rest -= root[i][k] * root[j][k];
                }
                if (i == j && !(rest > 0 && rest < Double.POSITIVE_INFINITY)) {
                    return Optional.empty();
                }
                root[i][j] = i == j ? Math.sqrt(rest) : rest / root[j][j];
            }
        }
        return Optional.of(root);
    }

    public static double[][] invertLower(double[][] lower) {
        double[][] inverse = square(lower.length);
        for (int i = 0; i < lower.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = i == j ? 1 : 0;
                for (int k = j; k < i; k++) {
                    rest -= lower[i][k] * inverse[k][j];
                }
                inverse[i][j] = rest / lower[i][i];
            }
        }
        return inverse;
    }

    /** The inverse of the matrix with this lower Cholesky factor. */
    public static double[][] inverseFromRoot(double[][] root) {
        double[][] half = invertLower(root);
        return times(transpose(half), half);
    }

    /** The product of two square matrices. */
    public static double[][] times(double[][] a, double[][] b) {
        double[][] product = square(a.length);
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) {
                double sum = 0;
                for (int k = 0; k < a.length; k++) {
                    sum += a[i][k] * b[k][j];
                }
                product[i][j] = sum;
            }
        }
        return product;
    }

    public static double[] times(double[][] a, double[] x) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = Vectors.dot(a[i], x);
        }
        return product;
    }

    public static double[][] transpose(double[][] a) {
        double[][] turned = square(a.length);
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) {
                turned[j][i] = a[i][j];
            }
        }
        return turned;
    }

    /** {@code a + factor * b}. */
    public static double[][] add(double[][] a, double factor, double[][] b) {
        double[][] sum = new double[a.length][];
        for (int i = 0; i < a.length; i++) {
            sum[i] = Vectors.add(a[i], factor, b[i]);
        }
        return sum;
    }

    public static double[][] scale(double[][] a, double factor) {
        return add(square(a.length), factor, a);
    }

    public static double[][] square(int order) {
        return Vectors.zeros(order, order);
    }

    /** The weights need not sum to 1. The sum is taken from the first point, so that it loses no digits. */
    public static double[] mean(double[][] points, double[] weights) {
        double[] first = points[0];
        double[] sum = new double[first.length];
        double total = 0;
        for (int m = 0; m < points.length; m++) {
            total += weights[m];
            for (int j = 0; j < sum.length; j++) {
                sum[j] += weights[m] * (points[m][j] - first[j]);
            }
        }
        return Vectors.add(first, 1 / total, sum);
    }

    public static double[][] covariance(double[][] points, double[] weights, double[] mean) {
        double[][] sums = square(mean.length);
        double[] gap = new double[mean.length];
        double total = 0;
        for (int m = 0; m < points.length; m++) {
            total += weights[m];
            for (int i = 0; i < gap.length && weights[m] > 0; i++) {
                gap[i] = points[m][i] - mean[i];
                double weighted = weights[m] * gap[i];
                double[] row = sums[i];
                for (int j = 0; j <= i; j++) {
                    row[j] += weighted * gap[j];
                }
            }
        }
        for (int i = 0; i < gap.length; i++) {
            for (int j = 0; j <= i; j++) {
                sums[i][j] /= total;
                sums[j][i] = sums[i][j];
            }
        }
        return sums;
    }
}
