package org.epabc.internal.verdict;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.run.Settings;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Text;
import org.epabc.internal.tuning.Ending;
import org.epabc.result.Status;

/** Says why a run did not converge, and which sites are to blame. */
public final class Shortfall {
    private static final int SITES_NAMED = 5;

    /** A site is named as the cause of a spent budget if it alone breaks the accuracy, and is this much rarer than most. */
    private static final double RARE = 100;

    private final Budget budget;
    private final Settings settings;
    private final Outcome outcome;

    public Shortfall(Budget budget, Settings settings, Outcome outcome) {
        this.budget = budget;
        this.settings = settings;
        this.outcome = outcome;
    }

    public Status status() {
        return switch (outcome.ending()) {
            case CONVERGED -> Status.CONVERGED;
            case OUT_OF_SIMULATIONS, OUT_OF_TIME, OUT_OF_PASSES -> Status.BUDGET_SPENT;
            // Sites are given up when the rest of the budget would not do, which is the budget's fault if little is
            // left.
            case UNMATCHED -> budget.used() > budget.total() / 4 ? Status.BUDGET_SPENT : Status.NOT_CONVERGED;
            case UNSETTLED, STALLED -> Status.NOT_CONVERGED;
        };
    }

    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        String reached = Double.isNaN(outcome.q().error())
                ? "No pass was finished."
                : "The Monte Carlo error is " + Text.number(outcome.q().error()) + " sd, against an accuracy of "
                        + Text.number(settings.accuracy()) + ", and EP may not have settled.";
        String resume = " and go on with --resume, or loosen accuracy.";
        switch (outcome.ending()) {
            case OUT_OF_SIMULATIONS ->
                warnings.add(new Warning(
                        "budget-spent",
                        "The budget of " + Text.count(settings.maxSimulations()) + " simulations ran out. " + reached,
                        "Raise max-simulations" + resume));
            case OUT_OF_TIME ->
                warnings.add(new Warning(
                        "budget-spent",
                        "The time ran out. " + reached,
                        budget.unanswered().isPresent()
                                ? "Mend the simulator first: more time will not help if it hangs."
                                : "Raise max-time" + resume));
            case OUT_OF_PASSES ->
                warnings.add(new Warning(
                        "budget-spent",
                        "The limit of " + settings.maxPasses() + " passes was reached. " + reached,
                        "Raise max-passes" + resume));
            case UNSETTLED ->
                warnings.add(new Warning(
                        "unsettled",
                        "EP did not settle: its passes still oscillate or drift, so the answer is not to be trusted. The posterior may have several modes or be far from Gaussian.",
                        "Try scheduler: sequential, a lower damping, a tighter prior or another parametrisation."));
            case STALLED ->
                warnings.add(new Warning(
                        "stalled", "More effort no longer lowers the error. " + reached, "Loosen accuracy."));
            case CONVERGED, UNMATCHED -> {}
        }
        warnings.addAll(sites());
        return warnings;
    }

    private List<Warning> sites() {
        BitSet putOff = outcome.last().putOff();
        double[] rates = IntStream.range(1, outcome.q().sites())
                .mapToDouble(this::rate)
                .filter(Double::isFinite)
                .toArray();
        double rare = outcome.isConverged() || rates.length == 0 ? 0 : Spread.median(rates) / RARE;
        double needed = 1 / (settings.accuracy() * settings.accuracy());
        List<Integer> blamed = IntStream.range(0, outcome.q().sites())
                .filter(i -> (putOff.get(i)
                                && outcome.lacksAcceptances(i)
                                && (outcome.ending() == Ending.UNMATCHED || seen(i).simulated() > 0))
                        || (rate(i) < rare && seen(i).accepted() < needed))
                .boxed()
                .sorted(Comparator.comparingDouble(this::rate).thenComparingDouble(i -> -seen(i).nearest()))
                .limit(SITES_NAMED)
                .toList();
        List<Warning> warnings = new ArrayList<>(blamed.stream().map(this::site).toList());
        if (!putOff.stream().allMatch(blamed::contains)) {
            warnings.add(
                    new Warning(
                            "sites-missing",
                            Text.count(putOff.cardinality()) + " of "
                                    + Text.count(outcome.q().sites() - 1L)
                                    + " sites could not be updated in the last pass, so the answer does not account for them.",
                            "See the warnings on single sites, or raise the budget; diagnostics.sites in result.json has each site's counts."));
        }
        return warnings;
    }

    private Warning site(int i) {
        return outcome.target()
                .sourceOf(i)
                .blame(i, seen(i), outcome.last().putOff().get(i));
    }

    private SiteUpdater.Acceptance seen(int i) {
        return outcome.last().acceptance().get(i);
    }

    private double rate(int i) {
        return (double) seen(i).accepted() / seen(i).simulated();
    }
}
