package org.epabc.internal.prior;

import java.util.List;
import org.epabc.api.Range;

/**
 * Independent priors for a model's parameters. The working vector holds the free parameters, in the model's order.
 * Immutable, and used from many threads at once.
 */
public interface JointPrior {
    /** The priors of the parameters that are not fixed. */
    List<Free> free();

    /** The model's whole parameter vector in natural units, fixed values included, each inside its range. */
    double[] toNatural(double[] working);

    /** The log density on the working scale, Jacobian included. */
    default double logDensity(double[] working) {
        double sum = 0;
        for (int j = 0; j < working.length; j++) {
            sum += free().get(j).logDensity(working[j]);
        }
        return sum;
    }

    /** The prior of one free parameter. */
    interface Free {
        String name();

        /** The name of the working scale: {@code identity}, {@code log} or {@code probit}. */
        String scale();

        /** The support, in natural units. */
        Range support();

        /** A monotone map, whose value stays strictly inside the support. */
        double toNatural(double working);

        /** The log of the absolute derivative of {@link #toNatural}. */
        double logJacobian(double working);

        /** The log density on the working scale, Jacobian included. */
        double logDensity(double working);

        /** The quantile on the working scale. */
        double quantile(double probability);

        /** The mean on the working scale: exact where the prior is in the family, else a finite measure of location. */
        double mean();

        /** The variance on the working scale: exact where the prior is in the family, else a finite measure of spread. */
        double variance();
    }
}
