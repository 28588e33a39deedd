package org.epabc.internal.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.epabc.api.Warning;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.run.Settings;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Text;
import org.epabc.internal.tuning.Ending;
import org.epabc.result.Status;

/** Collects what the steps of a fit report, and alone turns that into a status. The first shortfall names it. */
public final class Verdict {
    private final Budget budget;
    private final Settings settings;
    private final List<Warning> warnings;
    private Status status = Status.CONVERGED;

    public Verdict(Budget budget, Settings settings, List<Warning> earlier) {
        this.budget = budget;
        this.settings = settings;
        warnings = new ArrayList<>(earlier);
    }

    public Status status() {
        return status;
    }

    public boolean isConverged() {
        return status == Status.CONVERGED;
    }

    public List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    /** Something to know about an answer that is all that was asked for. */
    public void caveat(Warning warning) {
        warnings.add(warning);
    }

    /** The answer may be wrong, or lacks a part, and a larger budget would not mend that. */
    public void fault(Warning warning) {
        warnings.add(warning);
        fallShort(Status.NOT_CONVERGED);
    }

    /** The budget ended a step. {@code state} says, in whole sentences, what the answer lacks. */
    public void spent(String state) {
        boolean time = budget.ranOutOfTime();
        warnings.add(new Warning(
                "budget-spent",
                (time ? "The time" : "The budget of " + Text.count(settings.maxSimulations()) + " simulations")
                        + " ran out. " + state,
                "Raise " + (time ? "max-time" : "max-simulations") + " and go on with --resume, or loosen accuracy."));
        fallShort(Status.BUDGET_SPENT);
    }

    /** EP under its tuning. {@code known} says why it fell short, where the method knows more than the ending tells. */
    public void ep(Outcome outcome, List<Warning> known) {
        Shortfall shortfall = new Shortfall(budget, settings, outcome);
        fallShort(shortfall.status());
        warnings.addAll(known.isEmpty() ? shortfall.warnings() : known);
        fallShort(known.isEmpty() ? status : Status.NOT_CONVERGED);
    }

    /**
     * EP before a correction.
     *
     * @param isRelied whether the correction or the stated error rests on its having settled
     */
    public void ep(Ending ending, boolean isRelied) {
        if (ending == Ending.OUT_OF_PASSES) {
            warnings.add(new Warning(
                    "budget-spent",
                    "The limit of " + settings.maxPasses() + " passes was reached before EP had settled.",
                    "Raise max-passes and go on with --resume."));
            fallShort(Status.BUDGET_SPENT);
        } else if (ending != Ending.CONVERGED && isRelied) {
            fault(new Warning(
                    "unsettled",
                    "EP did not settle: its passes still oscillate or drift. The draws start from its answer, and may miss a part of the posterior.",
                    "Try a lower damping, tighter priors or fewer varying terms."));
        } else if (ending != Ending.CONVERGED) {
            caveat(Caveats.farFromFamily());
        }
    }

    /** A correction that was called for; nothing if the time left no room to begin it. */
    public void correction(Optional<Corrected> attempt) {
        if (attempt.isEmpty() || (!attempt.get().isReliable() && budget.ranOutOfTime())) {
            spent("The answer is not refined, and has no evidence.");
        } else if (!attempt.get().isReliable()) {
            warnings.add(Caveats.unreliable(attempt.get().reliability()));
            fallShortOfBudgetOrNot();
        } else if (!(attempt.get().error() <= settings.accuracy())) {
            warnings.add(Caveats.imprecise(attempt.get().error(), settings.accuracy()));
            fallShort(Status.BUDGET_SPENT);
        }
    }

    /** An adjustment that was asked for and not made, whose own warning says why. */
    public void unadjusted() {
        fallShortOfBudgetOrNot();
    }

    /** Another mode so outweighs the answer's that this is wrong, and not just partial. */
    public void outweighed() {
        fallShort(Status.NOT_CONVERGED);
    }

    /** After the last step. Any step leaves out work once it sees that the time is up. */
    public void close() {
        if (budget.ranOutOfTime() && isConverged()) {
            spent(
                    "The posterior was found, but the result lacks some of its checks, and may lack the evidence and what the model derives.");
        }
        budget.unanswered().ifPresent(batch -> warnings.add(0, Caveats.hung(batch)));
    }

    private void fallShortOfBudgetOrNot() {
        fallShort(budget.isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED);
    }

    private void fallShort(Status reason) {
        status = isConverged() ? reason : status;
    }
}
