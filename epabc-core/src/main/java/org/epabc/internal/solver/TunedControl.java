package org.epabc.internal.solver;

import java.util.List;
import java.util.Optional;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Control;
import org.epabc.internal.ep.Hybrids;
import org.epabc.internal.ep.Pass;
import org.epabc.internal.ep.StepSize;
import org.epabc.internal.error.Feedback;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Logs;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;
import org.epabc.internal.tuning.Precision;
import org.epabc.internal.tuning.Report;
import org.epabc.internal.tuning.Tuning;
import org.slf4j.Logger;

/** Reports each pass to the tuning, and sets up the next as the tuning says. */
final class TunedControl implements Control {
    private static final Logger LOG = Logs.of(TunedControl.class);

    private final Target target;
    private final Goal goal;
    private final Budget budget;
    private final History history;
    private Tuning tuning;
    private SiteUpdates updates;
    private Outcome latest;
    private Outcome lastSettled;
    private long usedBefore;
    private long usedWhenSettled;

    TunedControl(Target target, Approximation start, Goal goal, Budget budget, History history) {
        this.target = target;
        this.goal = goal;
        this.budget = budget;
        this.history = history;
        updates = new SiteUpdates(target, start.origin());
        latest = new Outcome(Ending.OUT_OF_PASSES, start.copy(), target, Pass.none(start), List.of());
        lastSettled = latest;
        Report unmoved =
                new Report(latest.last(), start.error(), 1, false, updates.recycles(), false, false, Optional.empty());
        tuning = Tuning.start(goal, start.family().size(), history.passes().size(), unmoved);
    }

    @Override
    public int pass() {
        return history.passes().size() + 1;
    }

    @Override
    public Hybrids hybrids(Approximation q) {
        if (q.recentre() || updates.isOutdated()) {
            updates = new SiteUpdates(target, q.origin());
        }
        budget.announce(
                tuning.precision().rough() ? "exploring" : "converging", pass(), expectedSimulations(), q.error());
        usedBefore = budget.used();
        return updates.at(tuning.precision());
    }

    @Override
    public StepSize stepSize() {
        return tuning.stepSize();
    }

    @Override
    public boolean isInterrupted() {
        return budget.isOutOfTime();
    }

    @Override
    public void updated(Approximation q, int sites) {
        history.step(q, sites, budget.used());
    }

    @Override
    public void passed(Approximation q, Pass pass) {
        boolean renewed = budget.used() > usedBefore;
        Precision precision = tuning.precision();
        List<SiteUpdater.Residuals> residuals = List.of();
        if (tuning.isSettledBy(report(q, pass, renewed)) && !precision.rough() && !budget.isOutOfTime()) {
            // This may raise the error and tighten the test.
            residuals = updates.residuals(q, precision);
            if (updates.recycles()) {
                q.setFeedback(Feedback.of(q.family(), residuals, direction -> updates.slope(q, direction, precision)));
            }
        }
        Report report = report(q, pass, renewed);
        latest = new Outcome(Ending.OUT_OF_PASSES, q.copy(), target, pass, residuals);
        if (tuning.isSettledBy(report) && report.spent().isEmpty()) {
            lastSettled = latest;
            usedWhenSettled = budget.used();
        }
        tuning = tuning.next(report);
        history.pass(q, pass, budget.used());
        LOG.debug(
                "pass {}: {}, error {}, move {}, gain {}, simulations {}",
                history.passes().size(),
                precision,
                report.error(),
                pass.move(),
                report.gain(),
                budget.used());
    }

    @Override
    public boolean hasEnded() {
        return tuning.ending().isPresent();
    }

    /** Where the budget ended the run, the better of its last pass and the last one that settled. */
    Outcome outcome() {
        Ending ending = tuning.ending().orElseThrow();
        int missing = latest.last().putOff().cardinality()
                - lastSettled.last().putOff().cardinality();
        boolean worse = missing > 0
                || (missing == 0 && latest.q().error() > lastSettled.q().error());
        boolean cutShort = ending == Ending.OUT_OF_SIMULATIONS || ending == Ending.OUT_OF_TIME;
        Outcome best = cutShort && worse ? lastSettled : latest;
        return new Outcome(
                ending, best.q(), target, best.last(), ending == Ending.CONVERGED ? best.residuals() : List.of());
    }

    private Report report(Approximation q, Pass pass, boolean renewed) {
        Optional<Ending> spent = budget.isSpent()
                ? Optional.of(budget.isOutOfTime() ? Ending.OUT_OF_TIME : Ending.OUT_OF_SIMULATIONS)
                : Optional.empty();
        boolean unmatched = pass.putOff().stream().anyMatch(site -> Outcome.lacksAcceptances(pass, site, q.family()));
        return new Report(
                pass,
                q.error(),
                q.feedback().gain(),
                q.feedback().amplifies(),
                updates.recycles(),
                renewed,
                unmatched,
                spent);
    }

    /** Errors fall with the root of the simulations. Much of what is used so far went into finding the way. */
    private double expectedSimulations() {
        double growth = 0.5 * Math.pow(lastSettled.q().error() / goal.accuracy(), 2);
        return Double.isNaN(growth) ? 0 : usedWhenSettled * Math.max(1.2, growth);
    }
}
