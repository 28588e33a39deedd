package org.epabc.internal.solver;

import java.util.List;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Pass;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.tuning.Ending;

/**
 * Where EP ended, for one target.
 *
 * @param last the pass that left the approximation as it is
 * @param residuals what the kept simulations show beyond the approximation; empty unless it converged
 */
public record Outcome(Ending ending, Approximation q, Target target, Pass last, List<SiteUpdater.Residuals> residuals) {
    private static final int ACCEPTANCES_PER_MOMENT = 20;

    /** Whether site {@code i} had too few acceptances in the last pass to be sure of an estimate. */
    public boolean lacksAcceptances(int i) {
        return lacksAcceptances(last, i, q.family());
    }

    static boolean lacksAcceptances(Pass pass, int i, ExponentialFamily family) {
        return pass.acceptance().get(i).accepted() < ACCEPTANCES_PER_MOMENT * (family.dimension() + 2L);
    }

    public boolean isConverged() {
        return ending == Ending.CONVERGED;
    }

    public Outcome endedBy(Ending other) {
        return new Outcome(other, q, target, last, residuals);
    }
}
