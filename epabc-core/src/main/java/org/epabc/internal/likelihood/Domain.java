package org.epabc.internal.likelihood;

import java.util.Optional;
import java.util.function.IntPredicate;

/** The parameter values at which the simulators give valid draws. */
public interface Domain {
    Domain EVERYWHERE = new Domain() {
        @Override
        public boolean isBounded() {
            return false;
        }

        @Override
        public Optional<IntPredicate> excludes(double[][] points, double[] origin) {
            return Optional.of(m -> false);
        }
    };

    /** Whether it has been found to have an edge. That may change while EP runs. */
    boolean isBounded();

    /** Tells which of these points lie outside; nothing if the budget is short. */
    Optional<IntPredicate> excludes(double[][] points, double[] origin);
}
