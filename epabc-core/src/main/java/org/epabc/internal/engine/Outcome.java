package org.epabc.internal.engine;

import java.util.List;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.simulation.Ball;

/**
 * Where EP ended, for one tolerance.
 *
 * @param last the pass that left the approximation as it is
 * @param residuals what the kept simulations show beyond the approximation; empty unless it converged
 */
public record Outcome(Ending ending, Approximation q, Ball ball, Pass last, List<SiteUpdater.Residuals> residuals) {
    private static final int ACCEPTANCES_PER_MOMENT = 20;

    /** Why EP stopped. */
    public enum Ending {
        CONVERGED,
        OUT_OF_SIMULATIONS,
        OUT_OF_TIME,
        OUT_OF_PASSES,
        /** The other sites settled, but some could not be updated. */
        UNMATCHED,
        /** The passes swing or drift. */
        UNSETTLED,
        /** More effort no longer lowers the error. */
        STALLED
    }

    /** Whether site {@code i} had too few acceptances in the last pass to be sure of an estimate. */
    public boolean lacksAcceptances(int i) {
        return last.acceptance().get(i).accepted()
                < ACCEPTANCES_PER_MOMENT * (q.family().dimension() + 2L);
    }

    public boolean isConverged() {
        return ending == Ending.CONVERGED;
    }

    public Outcome endedBy(Ending other) {
        return new Outcome(other, q, ball, last, residuals);
    }
}
