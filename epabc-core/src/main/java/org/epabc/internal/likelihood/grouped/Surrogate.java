package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.internal.family.Cholesky;
import org.epabc.internal.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian stand-in for one group's likelihood, as a function of the direct parameters and the group's own values. Its
 * integral over the population has a closed form.
 *
 * @param log concave in the own values
 * @param ceiling the most that is believed of it, a little above its values where it was fitted
 */
record Surrogate(Quadratic log, double ceiling) {
    static Surrogate flat(int dimension) {
        return new Surrogate(Quadratic.zero(dimension), 0);
    }

    /** That of the likelihood to a power. */
    Surrogate toThe(double power) {
        return new Surrogate(log.times(power), power * ceiling);
    }

    /** The log of its mean over the population, as far as that is believed. */
    double logFactor(Shared shared) {
        return Math.min(ceiling, given(shared).logIntegral());
    }

    /** The population times this surrogate. It is worked in population sds, so an sd near 0 loses no digits. */
    Conditional given(Shared shared) {
        double[] sd = shared.sd();
        int own = sd.length;
        int first = shared.direct().length;
        double[] x = shared.with(shared.mean());
        double[] gradient = log.gradientAt(x);
        double[] slope = new double[own];
        double[] precision = new double[own * own];
        for (int j = 0; j < own; j++) {
            slope[j] = sd[j] * gradient[first + j];
            for (int k = 0; k < own; k++) {
                precision[j * own + k] = (j == k ? 1 : 0) + sd[j] * sd[k] * log.curvature()[first + j][first + k];
            }
        }
        Cholesky root = Cholesky.of(own, precision).orElse(null);
        if (root == null) {
            // Only an sd so large that its square overflows, or swamps the 1, comes here.
            return new Conditional(shared, new double[own], null, Double.NEGATIVE_INFINITY);
        }
        double[] mode = root.solve(slope);
        double logIntegral = log.at(x) + Vectors.dot(slope, mode) / 2;
        for (int j = 0; j < own; j++) {
            logIntegral -= Math.log(root.diagonal(j));
        }
        return new Conditional(
                shared, mode, root, Double.isFinite(logIntegral) ? logIntegral : Double.NEGATIVE_INFINITY);
    }

    /**
     * The Gaussian law of a group's own values, given the shared ones.
     *
     * @param mode its mean, in population sds from the population's mean
     * @param root of its precision in that unit; null for the identity
     * @param logIntegral the log of the surrogate's mean over the population
     */
    record Conditional(
            Shared shared, double[] mode, @Nullable Cholesky root, double logIntegral) {
        /** The own values that a standard normal point stands for. */
        double[] at(double[] standard) {
            double[] own = standard.clone();
            if (root != null) {
                root.solveUpper(own);
            }
            for (int j = 0; j < own.length; j++) {
                own[j] = shared.mean()[j] + shared.sd()[j] * (mode[j] + own[j]);
            }
            return own;
        }

        double[] draw(RandomGenerator random) {
            double[] standard = new double[mode.length];
            Arrays.setAll(standard, j -> random.nextGaussian());
            return at(standard);
        }

        double[][] at(Cubature rule) {
            return Arrays.stream(rule.nodes()).map(this::at).toArray(double[][]::new);
        }
    }
}
