package org.epabc.internal.structure;

import org.epabc.api.Range;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.prior.JointPrior;

/** A free parameter as an unknown, with its prior there. */
public record Coordinate(JointPrior.Free prior, Kind kind) {
    /** How the unknown is related to the parameter. */
    public enum Kind {
        /** It is on the working scale. */
        WORKING,
        /** It is the log of the working scale, which a family of positive values leaves bounded. */
        LOG,
        /** It is in natural units, since a predictor is linear in those. */
        COEFFICIENT,
        /** It is an sd or a partial correlation of effects, on its working scale. No row depends on it. */
        HYPERPARAMETER
    }

    public boolean isHyperparameter() {
        return kind == Kind.HYPERPARAMETER;
    }

    boolean isOnWorkingScale() {
        return kind == Kind.WORKING
                || kind == Kind.HYPERPARAMETER
                || prior.support().equals(Range.REAL);
    }

    public double toNatural(double x) {
        return kind == Kind.COEFFICIENT ? x : prior.toNatural(toWorking(x));
    }

    public double toWorking(double x) {
        return kind == Kind.LOG ? Math.exp(x) : kind == Kind.COEFFICIENT ? prior.toWorking(x) : x;
    }

    public double logDensity(double x) {
        if (kind == Kind.COEFFICIENT && !prior.support().contains(x)) {
            return Double.NEGATIVE_INFINITY;
        }
        double working = toWorking(x);
        return prior.logDensity(working)
                + (kind == Kind.LOG ? x : kind == Kind.COEFFICIENT ? -prior.logJacobian(working) : 0);
    }

    /** With {@link #sd}, a Gaussian like the prior. */
    public double mean() {
        return fromWorking(prior.mean());
    }

    public double sd() {
        double sd = Math.sqrt(prior.variance());
        if (isOnWorkingScale()) {
            return sd;
        }
        return Math.abs(fromWorking(prior.quantile(StandardNormal.cdf(1)))
                        - fromWorking(prior.quantile(StandardNormal.cdf(-1))))
                / 2;
    }

    double fromWorking(double working) {
        return kind == Kind.LOG ? Math.log(working) : kind == Kind.COEFFICIENT ? prior.toNatural(working) : working;
    }
}
