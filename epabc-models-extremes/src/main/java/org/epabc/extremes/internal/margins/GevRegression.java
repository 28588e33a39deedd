package org.epabc.extremes.internal.margins;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.util.MathArrays;

/**
 * The likelihood of independent values whose GEV parameters are linear in some coefficients.
 *
 * @param rows for each value, the multiplier of each coefficient
 * @param owners for each coefficient, whether it is part of the location (0), the scale (1) or the shape (2)
 */
public record GevRegression(double[] values, double[][] rows, int[] owners) {
    private static final int MOST_STEPS = 300;
    private static final int MOST_HALVINGS = 40;

    /** Twice the gain that a step promises, below which it is the last. That step leaves an error of this many sds. */
    private static final double CONVERGED = 1e-6;

    /** The log likelihood at some coefficients, with its gradient and minus its second derivatives. */
    public record Point(double[] coefficients, double logLikelihood, double[] gradient, double[][] information) {}

    /** The law under some coefficients, for one row of multipliers. */
    public static Gev law(double[] row, int[] owners, double[] coefficients) {
        double[] sums = new double[3];
        for (int j = 0; j < owners.length; j++) {
            sums[owners[j]] += row[j] * coefficients[j];
        }
        return new Gev(sums[0], sums[1], sums[2]);
    }

    public Point at(double[] coefficients) {
        int size = owners.length;
        double[] gradient = new double[size];
        double[][] information = new double[size][size];
        GevDerivatives one = new GevDerivatives();
        double sum = 0;
        Gev law = law(rows[0], owners, coefficients);
        for (int i = 0; i < values.length && sum > Double.NEGATIVE_INFINITY; i++) {
            double[] row = rows[i];
            law = i > 0 && row != rows[i - 1] ? law(row, owners, coefficients) : law;
            sum += one.at(values[i], law.location(), law.scale(), law.shape());
            for (int j = 0; j < size; j++) {
                gradient[j] += row[j] * one.gradient[owners[j]];
                double[] own = one.information[owners[j]];
                for (int k = 0; k <= j; k++) {
                    information[j][k] += row[j] * row[k] * own[owners[k]];
                }
            }
        }
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < j; k++) {
                information[k][j] = information[j][k];
            }
        }
        return new Point(coefficients, sum, gradient, information);
    }

    /** The local maximum that Newton's method reaches from a start, or nothing if it reaches none. */
    public Optional<double[]> maximise(double[] start) {
        Optional<Point> best = Optional.of(at(start)).filter(point -> Double.isFinite(point.logLikelihood()));
        for (int steps = 0; steps < MOST_STEPS && best.isPresent(); steps++) {
            Point point = best.get();
            Optional<double[]> step = step(point, 0);
            if (step.isPresent() && MathArrays.linearCombination(step.get(), point.gradient()) < CONVERGED) {
                return Optional.of(MathArrays.ebeAdd(point.coefficients(), step.get()));
            }
            // Where the likelihood is not concave, Marquardt's damping turns the step uphill.
            for (double damping = 0.01; step.isEmpty() && damping < 1e9; damping *= 4) {
                step = step(point, damping);
            }
            best = step.flatMap(whole -> climb(point, whole));
        }
        return Optional.empty();
    }

    private Optional<Point> climb(Point from, double[] step) {
        for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
            Point next = at(MathArrays.ebeAdd(from.coefficients(), MathArrays.scale(Math.scalb(1.0, -halvings), step)));
            if (next.logLikelihood() > from.logLikelihood()) {
                return Optional.of(next);
            }
        }
        return Optional.empty();
    }

    private static Optional<double[]> step(Point point, double damping) {
        Array2DRowRealMatrix matrix = new Array2DRowRealMatrix(point.information());
        IntStream.range(0, matrix.getRowDimension())
                .forEach(j -> matrix.addToEntry(j, j, damping * Math.abs(matrix.getEntry(j, j))));
        try {
            return Optional.of(new CholeskyDecomposition(matrix, 0, 0)
                    .getSolver()
                    .solve(new ArrayRealVector(point.gradient(), false))
                    .toArray());
        } catch (NonPositiveDefiniteMatrixException notConcave) {
            return Optional.empty();
        }
    }
}
