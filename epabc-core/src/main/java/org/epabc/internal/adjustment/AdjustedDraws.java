package org.epabc.internal.adjustment;

import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.epabc.internal.numerics.Vectors;
import org.epabc.result.Result;

/** Draws of the adjusted answer, for what a model derives from a posterior. */
public final class AdjustedDraws {
    private AdjustedDraws() {}

    /**
     * Moves draws on the working scale to the adjusted mean and covariance. It stretches them without turning them, so a
     * posterior that needs little adjustment keeps its shape.
     */
    public static double[][] of(double[][] draws, Result.Adjusted adjusted) {
        RealMatrix sample = MatrixUtils.createRealMatrix(draws);
        double[] mean = new double[draws[0].length];
        Arrays.setAll(mean, j -> StatUtils.mean(sample.getColumn(j)));
        RealMatrix root = root(new Covariance(sample).getCovarianceMatrix());
        RealMatrix whiten = MatrixUtils.inverse(root);
        RealMatrix wanted = whiten.multiply(MatrixUtils.createRealMatrix(adjusted.covariance()))
                .multiply(whiten.transpose());
        RealMatrix stretch =
                new EigenDecomposition(wanted.add(wanted.transpose()).scalarMultiply(0.5)).getSquareRoot();
        RealMatrix map = root.multiply(stretch).multiply(whiten);
        return Arrays.stream(draws)
                .map(draw -> Vectors.add(adjusted.mean(), 1, map.operate(Vectors.add(draw, -1, mean))))
                .toArray(double[][]::new);
    }

    /** The lower Cholesky factor. */
    static RealMatrix root(RealMatrix covariance) {
        return new CholeskyDecomposition(covariance, 1e-6, 0).getL();
    }
}
