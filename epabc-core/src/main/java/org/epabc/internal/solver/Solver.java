package org.epabc.internal.solver;

import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.ExpectationPropagation;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.error.Feedback;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tuning.Goal;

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

    /** A solver whose passes stay out of this one's history. */
    public Solver aside() {
        return new Solver(schedule, budget, new History());
    }
}
