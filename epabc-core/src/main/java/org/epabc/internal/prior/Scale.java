package org.epabc.internal.prior;

import org.epabc.api.Range;
import org.epabc.internal.family.StandardNormal;

/** A map from the working scale onto a prior's support. */
sealed interface Scale {
    String name();

    /** The natural value, which rounding may put on a bound. */
    double toNatural(double working);

    double toWorking(double natural);

    double logJacobian(double working);

    /** The scale that follows from a support. */
    static Scale of(Range support) {
        if (Double.isFinite(support.low())) {
            return Double.isFinite(support.high())
                    ? new Probit(support.low(), support.high())
                    : new Log(support.low(), 1);
        }
        return Double.isFinite(support.high()) ? new Log(support.high(), -1) : new Identity();
    }

    record Identity() implements Scale {
        @Override
        public String name() {
            return "identity";
        }

        @Override
        public double toNatural(double working) {
            return working;
        }

        @Override
        public double toWorking(double natural) {
            return natural;
        }

        @Override
        public double logJacobian(double working) {
            return 0;
        }
    }

    /** The log of the distance from a bound: above it if {@code side} is 1, below it if -1. */
    record Log(double bound, int side) implements Scale {
        @Override
        public String name() {
            return "log";
        }

        @Override
        public double toNatural(double working) {
            return bound + side * Math.exp(working);
        }

        @Override
        public double toWorking(double natural) {
            return Math.log(side * (natural - bound));
        }

        @Override
        public double logJacobian(double working) {
            return working;
        }
    }

    record Probit(double low, double high) implements Scale {
        @Override
        public String name() {
            return "probit";
        }

        @Override
        public double toNatural(double working) {
            double fromNearerBound = (high - low) * StandardNormal.cdf(-Math.abs(working));
            return working > 0 ? high - fromNearerBound : low + fromNearerBound;
        }

        @Override
        public double toWorking(double natural) {
            double share = Math.min(natural - low, high - natural) / (high - low);
            return Math.copySign(StandardNormal.quantile(share), (natural - low) - (high - natural));
        }

        @Override
        public double logJacobian(double working) {
            return Math.log(high - low) + StandardNormal.logDensity(working);
        }
    }

    /** The probit of the log's share of its interval. */
    record LogProbit(double low, double high) implements Scale {
        @Override
        public String name() {
            return "log-probit";
        }

        @Override
        public double toNatural(double working) {
            return Math.exp(ofLog().toNatural(working));
        }

        @Override
        public double toWorking(double natural) {
            return ofLog().toWorking(Math.log(natural));
        }

        @Override
        public double logJacobian(double working) {
            return ofLog().toNatural(working) + ofLog().logJacobian(working);
        }

        private Probit ofLog() {
            return new Probit(Math.log(low), Math.log(high));
        }
    }
}
