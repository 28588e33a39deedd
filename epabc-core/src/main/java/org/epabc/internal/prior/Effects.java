package org.epabc.internal.prior;

import java.util.List;
import java.util.function.Function;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/**
 * Coefficients that take a value in each group of rows, from a Gaussian with mean 0.
 *
 * @param grouping what names a group, such as {@code subject}
 * @param names such as {@code drift.intercept}
 * @param sds each a {@link Source.Shared} or a {@link Source.Fixed}
 * @param labels each row's group
 * @param design for each row, the multiplier of each coefficient
 * @param population set where users see a group's whole value in natural units, and not its deviation
 */
public record Effects(
        String grouping,
        List<String> names,
        List<Source> sds,
        Correlations correlations,
        Function<Table, List<String>> labels,
        Function<Table, double[][]> design,
        @Nullable Population population) {

    public int size() {
        return names.size();
    }

    /** Such as {@code boundary[s05]} or {@code drift.intercept[subject=s05]}. */
    public String nameIn(int coefficient, String label) {
        return names.get(coefficient) + "[" + (population == null ? grouping + "=" : "") + label + "]";
    }

    /** The name of the scale on which the values that users see are Gaussian. */
    public String scale() {
        return population == null ? "identity" : population.link().name();
    }

    /** What users see of a deviation, given the free parameters in natural units. */
    public double shown(double deviation, double[] shared) {
        return population == null
                ? deviation
                : population.link().toNatural(population.mean().value(shared) + deviation);
    }

    /** The inverse of {@link #shown}. */
    public double deviation(double shown, double[] shared) {
        return population == null
                ? shown
                : population.link().toWorking(shown) - population.mean().value(shared);
    }

    /** The lower Cholesky factor of the covariance, given the free parameters in natural units. */
    public double[][] root(double[] shared) {
        double[][] root = correlations.root(size(), shared);
        for (int i = 0; i < root.length; i++) {
            for (int j = 0; j <= i; j++) {
                root[i][j] *= sds.get(i).value(shared);
            }
        }
        return root;
    }
}
