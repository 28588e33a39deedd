package org.epabc.internal.ep.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.SmallMatrices;

/** EP's Gaussian over the unknowns, given the hyperparameters. Immutable. */
public final class Conditional {
    private final Layout layout;
    private final double[] mean;
    private final double[] precision;
    private final SparseCholesky factor;
    private final double logDeterminant;
    private final double logMass;

    Conditional(
            Layout layout,
            double[] mean,
            double[] precision,
            SparseCholesky factor,
            double logDeterminant,
            double logMass) {
        this.layout = layout;
        this.mean = mean;
        this.precision = precision;
        this.factor = factor;
        this.logDeterminant = logDeterminant;
        this.logMass = logMass;
    }

    /** All unknowns, with the given hyperparameters among them. It must not be changed. */
    public double[] mean() {
        return mean;
    }

    /** Whether the sites had to be overruled to make it a Gaussian. */
    boolean isImproper() {
        return factor.isRaised();
    }

    /** Half the log determinant of the precision. */
    public double logDeterminant() {
        return logDeterminant;
    }

    /** The log evidence of these hyperparameters under the sites, up to a constant. */
    double logMass() {
        return logMass;
    }

    /** The length of a standard normal point. Its last {@link Layout#shared()} numbers alone settle the shared parameters. */
    public int dimension() {
        return layout.unknownAt.length;
    }

    /** The image of a standard normal point. */
    public double[] at(double[] z) {
        double[] gap = z.clone();
        factor.solveUpper(gap);
        double[] x = mean.clone();
        for (int at = 0; at < gap.length; at++) {
            x[layout.unknownAt[at]] += gap[at];
        }
        return x;
    }

    /** The inverse of {@link #at}. */
    public double[] standardise(double[] x) {
        double[] z = gap(x);
        factor.timesUpper(z);
        return z;
    }

    /** A gradient by the unknowns, as one by the standard normal point. */
    public double[] byStandard(double[] gradient) {
        double[] own = new double[dimension()];
        for (int at = 0; at < own.length; at++) {
            own[at] = gradient[layout.unknownAt[at]];
        }
        factor.solveLower(own);
        return own;
    }

    /** For a block of a partition, its law given the rest of {@code x}; nothing where the sites leave that improper. */
    public Function<int[], Optional<MultiNormal>> blocks(double[] x) {
        double[] pull = layout.pattern.times(precision, gap(x));
        return block -> {
            double[][] own = SmallMatrices.square(block.length);
            int first = layout.position[block[0]];
            for (int j = 0; j < block.length; j++) {
                for (int i = j; i < block.length; i++) {
                    own[i][j] = precision[layout.pattern.starts[first + j] + i - j];
                }
            }
            return SmallMatrices.cholesky(own)
                    .map(SmallMatrices::inverseFromRoot)
                    .flatMap(covariance -> {
                        double[] centre =
                                SmallMatrices.times(covariance, Arrays.copyOfRange(pull, first, first + block.length));
                        for (int i = 0; i < block.length; i++) {
                            centre[i] = x[block[i]] - centre[i];
                        }
                        return MultiNormal.of(centre, covariance);
                    });
        };
    }

    /** A stand-in for the law of a block where {@link #blocks} has none. It does not depend on the block's values. */
    public MultiNormal rough(int[] block) {
        return MultiNormal.independent(
                Arrays.stream(block).mapToDouble(j -> mean[j]).toArray(),
                Arrays.stream(block)
                        .mapToDouble(j -> 1 / factor.pivot(layout.position[j]))
                        .toArray());
    }

    /** The covariance at the nonzeros of the layout's pattern. */
    double[] covariance() {
        return factor.inverse();
    }

    /** The covariance of one unknown with each. */
    double[] covariances(int unknown) {
        double[] column = new double[dimension()];
        double[] all = new double[mean.length];
        if (layout.position[unknown] >= 0) {
            column[layout.position[unknown]] = 1;
            factor.solveLower(column);
            factor.solveUpper(column);
            IntStream.range(0, column.length).forEach(at -> all[layout.unknownAt[at]] = column[at]);
        }
        return all;
    }

    private double[] gap(double[] x) {
        double[] gap = new double[dimension()];
        for (int at = 0; at < gap.length; at++) {
            gap[at] = x[layout.unknownAt[at]] - mean[layout.unknownAt[at]];
        }
        return gap;
    }
}
