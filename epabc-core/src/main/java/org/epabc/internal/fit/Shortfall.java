package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Warning;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.engine.Outcome.Ending;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Likelihood;
import org.epabc.internal.simulation.Spread;
import org.epabc.result.Status;

/** Says why a run did not converge, and which sites are to blame. */
final class Shortfall {
    private static final int SITES_NAMED = 5;

    /** A site is named as the cause of a spent budget if it alone breaks the accuracy, and is this much rarer than most. */
    private static final double RARE = 100;

    private final Dispatcher dispatcher;
    private final Settings settings;
    private final Outcome outcome;
    private final Likelihood likelihood;

    Shortfall(Dispatcher dispatcher, Settings settings, Outcome outcome) {
        this.dispatcher = dispatcher;
        this.settings = settings;
        this.outcome = outcome;
        likelihood = dispatcher.likelihood();
    }

    Status status() {
        return switch (outcome.ending()) {
            case CONVERGED -> Status.CONVERGED;
            case OUT_OF_SIMULATIONS, OUT_OF_TIME, OUT_OF_PASSES -> Status.BUDGET_SPENT;
            // Sites are given up when the rest of the budget would not do, which is the budget's fault if little is
            // left.
            case UNMATCHED ->
                dispatcher.budget().used() > dispatcher.budget().total() / 4
                        ? Status.BUDGET_SPENT
                        : Status.NOT_CONVERGED;
            case UNSETTLED, STALLED -> Status.NOT_CONVERGED;
        };
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        String reached = "The Monte Carlo error is " + Text.number(outcome.q().error()) + " sd, against an accuracy of "
                + Text.number(settings.accuracy()) + ", and EP may not have settled.";
        String resume = " and go on with --resume, or loosen accuracy or epsilon.";
        switch (outcome.ending()) {
            case OUT_OF_SIMULATIONS ->
                warnings.add(new Warning(
                        "budget-spent",
                        "The budget of " + Text.count(settings.maxSimulations()) + " simulations ran out. " + reached,
                        "Raise max-simulations" + resume));
            case OUT_OF_TIME ->
                warnings.add(new Warning("budget-spent", "The time ran out. " + reached, "Raise max-time" + resume));
            case OUT_OF_PASSES ->
                warnings.add(new Warning(
                        "budget-spent",
                        "The limit of " + settings.maxPasses() + " passes was reached. " + reached,
                        "Raise max-passes" + resume));
            case UNSETTLED ->
                warnings.add(new Warning(
                        "unsettled",
                        "EP did not settle: its passes still swing or drift, so the answer is not to be trusted. The posterior may have several modes or be far from Gaussian.",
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
        double[] rates = IntStream.rangeClosed(1, likelihood.sites())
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
            warnings.add(new Warning(
                    "sites-missing",
                    Text.count(putOff.cardinality()) + " of "
                            + Text.count(outcome.q().sites() - 1L)
                            + " sites could not be updated in the last pass, so the answer does not account for them.",
                    "Raise epsilon or the budget; diagnostics.sites in result.json has each site's counts."));
        }
        return warnings;
    }

    private Warning site(int i) {
        if (i == 0 || i > likelihood.sites()) {
            String name = i == 0
                    ? "the prior"
                    : likelihood.densities().get(i - 1 - likelihood.sites()).label();
            return new Warning(
                    "site-impossible",
                    "The density of " + name
                            + " is zero almost wherever EP looked, so the answer does not account for it.",
                    "Check the data and the prior.");
        }
        SiteUpdater.Acceptance seen = seen(i);
        String name = "The site at " + likelihood.label(i - 1);
        boolean missing = outcome.last().putOff().get(i);
        return new Warning(
                seen.accepted() == 0 ? "site-never-matched" : "site-rarely-matched",
                name + " was matched " + Text.count(seen.accepted()) + " times in " + Text.count(seen.simulated())
                        + " simulations (acceptance rate " + Text.number(rate(i)) + "; nearest distance "
                        + Text.number(seen.nearest())
                        + ", epsilon " + Text.number(outcome.ball().epsilon()) + "). "
                        + (missing ? "The answer does not account for it." : "It is what makes the run dear."),
                "Raise epsilon or the budget, check that observation for a mistake, or use a model that can produce it.");
    }

    private SiteUpdater.Acceptance seen(int i) {
        return outcome.last().acceptance().get(i);
    }

    private double rate(int i) {
        return (double) seen(i).accepted() / seen(i).simulated();
    }
}
