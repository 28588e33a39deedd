package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.epabc.internal.family.Cholesky;
import org.epabc.internal.numerics.Vectors;

/** The function {@code value + gradient' d - d' curvature d / 2} of {@code d = x - centre}. */
record Quadratic(double[] centre, double value, double[] gradient, double[][] curvature) {
    private static final double RIDGE = 1e-10;

    static Quadratic zero(int dimension) {
        return new Quadratic(new double[dimension], 0, new double[dimension], new double[dimension][dimension]);
    }

    /** The number of coefficients. */
    static int terms(int dimension) {
        return (dimension + 1) * (dimension + 2) / 2;
    }

    /** Weighted least squares, about the origin, for points whose spread is near 1. Nothing if a value is not finite. */
    static Optional<Quadratic> fit(double[][] points, double[] weights, double[] values) {
        int dimension = points[0].length;
        int terms = terms(dimension);
        double[] gram = new double[terms * terms];
        double[] products = new double[terms];
        for (int m = 0; m < points.length; m++) {
            double[] features = features(points[m]);
            for (int a = 0; a < terms; a++) {
                double weighted = weights[m] * features[a];
                products[a] += weighted * values[m];
                for (int b = 0; b < terms; b++) {
                    gram[a * terms + b] += weighted * features[b];
                }
            }
        }
        double ridge = RIDGE * gram[0];
        IntStream.range(0, terms).forEach(a -> gram[a * terms + a] += ridge);
        return Cholesky.of(terms, gram)
                .map(root -> root.solve(products))
                .filter(coefficients -> Arrays.stream(coefficients).allMatch(Double::isFinite))
                .map(coefficients -> ofCoefficients(dimension, coefficients));
    }

    double at(double[] x) {
        double sum = value;
        for (int j = 0; j < x.length; j++) {
            double slope = gradient[j];
            for (int k = 0; k < x.length; k++) {
                slope -= curvature[j][k] * (x[k] - centre[k]) / 2;
            }
            sum += slope * (x[j] - centre[j]);
        }
        return sum;
    }

    double[] gradientAt(double[] x) {
        double[] gap = Vectors.add(x, -1, centre);
        double[] slopes = new double[x.length];
        Arrays.setAll(slopes, j -> gradient[j] - Vectors.dot(curvature[j], gap));
        return slopes;
    }

    /** The sum, about the other's centre. */
    Quadratic plus(Quadratic other) {
        double[][] sum = new double[centre.length][];
        Arrays.setAll(sum, j -> Vectors.add(curvature[j], 1, other.curvature[j]));
        return new Quadratic(
                other.centre,
                at(other.centre) + other.value,
                Vectors.add(gradientAt(other.centre), 1, other.gradient),
                sum);
    }

    Quadratic times(double factor) {
        return new Quadratic(
                centre,
                factor * value,
                Vectors.scale(gradient, factor),
                Arrays.stream(curvature).map(row -> Vectors.scale(row, factor)).toArray(double[][]::new));
    }

    Quadratic plus(double constant) {
        return new Quadratic(centre, value + constant, gradient, curvature);
    }

    /** This function of whitened points, centred at the origin, as a function of the points themselves. */
    Quadratic after(Whitening whitening) {
        double[][] half = Arrays.stream(curvature).map(whitening::pullBack).toArray(double[][]::new);
        double[][] whole = new double[half.length][];
        Arrays.setAll(
                whole,
                j -> whitening.pullBack(
                        Arrays.stream(half).mapToDouble(row -> row[j]).toArray()));
        return new Quadratic(whitening.mean(), value, whitening.pullBack(gradient), whole);
    }

    /** The nearest quadratic that is concave in its last coordinates, which are measured in the given units. */
    Quadratic concaveIn(double[] units) {
        int first = centre.length - units.length;
        double[][] block = new double[units.length][units.length];
        for (int j = 0; j < units.length; j++) {
            for (int k = 0; k < units.length; k++) {
                block[j][k] = curvature[first + j][first + k] * units[j] * units[k];
            }
        }
        double[][] mended = Arrays.stream(curvature).map(double[]::clone).toArray(double[][]::new);
        for (Axis axis : axes(block)) {
            double[] v = axis.direction();
            for (int j = 0; j < v.length && axis.curvature() < 0; j++) {
                for (int k = 0; k < v.length; k++) {
                    mended[first + j][first + k] -= axis.curvature() * v[j] * v[k] / (units[j] * units[k]);
                }
            }
        }
        return new Quadratic(centre, value, gradient, mended);
    }

    /** An eigenvector of unit length, with its eigenvalue. */
    record Axis(double[] direction, double curvature) {}

    List<Axis> axes() {
        return axes(curvature);
    }

    private static List<Axis> axes(double[][] symmetric) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(symmetric.length, true, true);
        if (!eigen.decompose(new DMatrixRMaj(symmetric))) {
            throw new IllegalStateException("the curvature of a group's likelihood has no eigenvalues");
        }
        return IntStream.range(0, symmetric.length)
                .mapToObj(j ->
                        new Axis(Objects.requireNonNull(eigen.getEigenVector(j)).data, eigen.getEigenvalue(j).real))
                .toList();
    }

    private static double[] features(double[] x) {
        double[] features = new double[terms(x.length)];
        features[0] = 1;
        for (int j = 0, at = 1; j < x.length; j++) {
            features[at++] = x[j];
            for (int k = 0; k <= j; k++) {
                features[at++] = x[j] * x[k] / (k == j ? -2 : -1);
            }
        }
        return features;
    }

    private static Quadratic ofCoefficients(int dimension, double[] coefficients) {
        Quadratic fitted = zero(dimension);
        for (int j = 0, at = 1; j < dimension; j++) {
            fitted.gradient[j] = coefficients[at++];
            for (int k = 0; k <= j; k++) {
                fitted.curvature[j][k] = coefficients[at];
                fitted.curvature[k][j] = coefficients[at++];
            }
        }
        return fitted.plus(coefficients[0]);
    }
}
