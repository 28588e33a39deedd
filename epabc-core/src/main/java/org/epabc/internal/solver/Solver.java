package org.epabc.internal.solver;

import java.util.List;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.ExpectationPropagation;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.error.Feedback;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tuning.Goal;
import org.epabc.internal.tuning.Precision;

/** Runs EP on a target until it has converged, or cannot. */
public record Solver(Schedule schedule, Budget budget, History history) {
    /** Goes on from a copy of {@code start}. */
    public Outcome solve(Target target, Approximation start, Goal goal) {
        Approximation q = start.copy();
        q.setFeedback(Feedback.NONE);
        TunedControl control = new TunedControl(target, q, goal, budget, history);
        ExpectationPropagation.run(q, schedule, control);
        return control.outcome();
    }

    /**
     * How one rough, parallel pass over the simulated sites of another target would move {@code q}, to first order. Sites that
     * it puts off add nothing.
     *
     * @param error the Monte Carlo error to aim at, in posterior standard deviations
     */
    public Shift shift(Target other, Approximation q, double error) {
        Approximation from = q.copy();
        from.setFeedback(Feedback.NONE);
        List<SiteUpdater.Estimate> estimates = new SiteUpdates(other, q.origin())
                .at(new Precision(error, true))
                .estimate(other.data().sites(), from);
        return Shift.of(q, estimates);
    }

    /** A solver whose passes stay out of this one's history. */
    public Solver aside() {
        return new Solver(schedule, budget, new History());
    }
}
