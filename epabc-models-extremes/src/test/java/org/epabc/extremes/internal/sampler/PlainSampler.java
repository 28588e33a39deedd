package org.epabc.extremes.internal.sampler;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.random.Well19937c;
import org.epabc.extremes.Fixtures;
import org.epabc.extremes.internal.network.Network;

/** Simulation by extremal functions as it is usually written, with a factor for each station. It shares no code. */
final class PlainSampler {
    private final RandomGenerator random = Fixtures.random(2);
    private final int size;
    private final double df;
    private final double[][] values;
    private final double[][][] factors;
    private final ChiSquaredDistribution squares;

    /** {@code dependence} is a correlation, or a semivariogram if {@code df} is infinite. */
    PlainSampler(Network network, DoubleUnaryOperator dependence, double df) {
        this.df = df;
        size = network.size();
        squares = new ChiSquaredDistribution(new Well19937c(3), Double.isInfinite(df) ? 1 : df + 1);
        values = new double[size][size];
        for (int i = 0; i < size * size; i++) {
            values[i / size][i % size] = dependence.applyAsDouble(network.distances()[i / size][i % size]);
        }
        factors = IntStream.range(0, size).mapToObj(this::factor).toArray(double[][][]::new);
    }

    double[] fields(int count) {
        double[] fields = new double[count * size];
        for (int at = 0; at < fields.length; at += size) {
            for (int j = 0; j < size; j++) {
                for (double e = random.nextExponential(); 1 / e > fields[at + j]; e += random.nextExponential()) {
                    double[] function = function(j);
                    boolean isNew = true;
                    for (int i = 0; i < j; i++) {
                        isNew &= function[i] / e < fields[at + i];
                    }
                    for (int i = 0; isNew && i < size; i++) {
                        fields[at + i] = Math.max(fields[at + i], function[i] / e);
                    }
                }
            }
        }
        return fields;
    }

    private double[][] factor(int j) {
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k <= i; k++) {
                covariance[i][k] = covariance[k][i] = Double.isInfinite(df)
                        ? values[i][j] + values[k][j] - values[i][k]
                        : values[i][k] - values[i][j] * values[k][j];
            }
        }
        // The function is 1 at its own station, whatever is drawn there.
        covariance[j][j] = 1;
        return new CholeskyDecomposition(MatrixUtils.createRealMatrix(covariance))
                .getL()
                .getData();
    }

    private double[] function(int j) {
        double[] normals = new double[size];
        double[] function = new double[size];
        double root = Math.sqrt(squares.sample());
        for (int i = 0; i < size; i++) {
            normals[i] = random.nextGaussian();
            double gaussian = 0;
            for (int m = 0; m <= i; m++) {
                gaussian += factors[j][i][m] * normals[m];
            }
            function[i] = Double.isInfinite(df)
                    ? Math.exp(gaussian - values[i][j])
                    : Math.pow(Math.max(0, values[i][j] + gaussian / root), df);
        }
        function[j] = 1;
        return function;
    }
}
