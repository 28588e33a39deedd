package org.epabc.internal.numerics;

import java.util.Optional;
import java.util.random.RandomGenerator;

/** A Gaussian in a few dimensions, by its mean and the lower Cholesky factor of its covariance. No array is changed. */
public record MultiNormal(double[] mean, double[][] root) {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    /** Nothing unless the covariance is positive definite. Only its lower triangle is read. */
    public static Optional<MultiNormal> of(double[] mean, double[][] covariance) {
        return SmallMatrices.cholesky(covariance).map(root -> new MultiNormal(mean, root));
    }

    public static MultiNormal independent(double[] mean, double[] sd) {
        double[][] root = new double[mean.length][mean.length];
        for (int j = 0; j < mean.length; j++) {
            root[j][j] = sd[j];
        }
        return new MultiNormal(mean, root);
    }

    /** The Gaussian with the moments of points whose weights need not sum to 1. */
    public static Optional<MultiNormal> fit(double[][] points, double[] weights) {
        double[] mean = SmallMatrices.mean(points, weights);
        return of(mean, SmallMatrices.covariance(points, weights, mean));
    }

    public int dimension() {
        return mean.length;
    }

    /** The image of a standard normal point. */
    public double[] at(double[] z) {
        double[] x = new double[mean.length];
        for (int i = 0; i < x.length; i++) {
            double sum = 0;
            for (int j = 0; j <= i; j++) {
                sum += root[i][j] * z[j];
            }
            x[i] = mean[i] + sum;
        }
        return x;
    }

    public double[] draw(RandomGenerator random) {
        double[] z = new double[mean.length];
        for (int j = 0; j < z.length; j++) {
            z[j] = random.nextGaussian();
        }
        return at(z);
    }

    /** The inverse of {@link #at}. */
    public double[] standardise(double[] x) {
        double[] z = new double[mean.length];
        squares(x, z);
        return z;
    }

    /** The squared length of the standardised point, which is left in the buffer {@code z}. */
    public double squares(double[] x, double[] z) {
        double squares = 0;
        for (int i = 0; i < z.length; i++) {
            double[] row = root[i];
            double rest = x[i] - mean[i];
            for (int j = 0; j < i; j++) {
                rest -= row[j] * z[j];
            }
            z[i] = rest / row[i];
            squares += z[i] * z[i];
        }
        return squares;
    }

    /** The log density at the mean. */
    public double logHeight() {
        double sum = 0;
        for (int j = 0; j < mean.length; j++) {
            sum -= Math.log(root[j][j]) + LOG_ROOT_TWO_PI;
        }
        return sum;
    }

    public double logDensity(double[] x) {
        return logHeight() - squares(x, new double[mean.length]) / 2;
    }

    public double[][] covariance() {
        return SmallMatrices.times(root, SmallMatrices.transpose(root));
    }

    /** This Gaussian with its variances multiplied by a factor. */
    public MultiNormal widened(double factor) {
        return new MultiNormal(mean, SmallMatrices.scale(root, Math.sqrt(factor)));
    }

    /** The mean under this Gaussian of its log density less the other's. */
    public double divergenceFrom(MultiNormal other) {
        double sum = other.squares(mean, new double[mean.length]);
        double[][] ratio = SmallMatrices.times(SmallMatrices.invertLower(other.root), root);
        for (int i = 0; i < mean.length; i++) {
            sum += Vectors.dot(ratio[i], ratio[i]) - 1 - 2 * Math.log(ratio[i][i]);
        }
        return sum / 2;
    }
}
