package org.epabc.internal.fit;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.engine.Approximation;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Spread;
import org.epabc.result.Result;

/** Warnings about an answer that may well have converged. */
final class Caveats {
    /** A ball this wide, in spreads of the simulated summaries, adds about a fifth to their variance. */
    private static final double WIDE = 0.75;

    private static final double NEARLY_PRIOR = 0.15;

    /** A posterior cut off at its mode has its median about 1.1 standard deviations from the bound. */
    private static final double PILED = 1.5;

    private static final String MORE_REFINEMENT =
            "Raise the budget, ask for a finer accuracy, which lets the refinement"
                    + " simulate more, or try another parametrisation.";

    private Caveats() {}

    static Optional<Warning> epsilon(Outcome outcome, Approximation prior, Predictive predictive) {
        double epsilon = outcome.ball().epsilon();
        if (!(epsilon > 0) || !outcome.last().putOff().isEmpty()) {
            return Optional.empty();
        }
        double[] rates = outcome.last().acceptance().stream()
                .filter(seen -> seen.simulated() > 0)
                .mapToDouble(seen -> (double) seen.accepted() / seen.simulated())
                .toArray();
        double rate = rates.length == 0 ? 0 : Spread.median(rates);
        String advice = "Lower epsilon, or use epsilon: auto.";
        String fact = "Epsilon " + Text.number(epsilon) + " is so wide that ";
        if (rate > 0.5
                && outcome.q().shiftFrom(prior) < NEARLY_PRIOR + 2 * outcome.q().error()) {
            return Optional.of(new Warning(
                    "epsilon-wide",
                    fact + "the posterior is nearly the prior: a typical site accepts " + Text.percent(rate)
                            + " of its simulations.",
                    advice));
        }
        if (epsilon > WIDE * predictive.spread() && predictive.spread() > 0 && rate > 0.3) {
            return Optional.of(new Warning(
                    "epsilon-wide",
                    fact + "it blurs the data: the simulated summaries spread by only "
                            + Text.number(predictive.spread()) + ", so the posterior may be far from the true one.",
                    advice));
        }
        return Optional.empty();
    }

    static Optional<Warning> invalid(Dispatcher dispatcher, Predictive predictive) {
        long invalid = dispatcher.observations().invalid();
        if (invalid == 0) {
            return Optional.empty();
        }
        String count =
                Text.count(invalid) + " of " + Text.count(dispatcher.budget().used()) + " simulations ("
                        + Text.percent((double) invalid / dispatcher.budget().used()) + ") held NaN or an infinity";
        return Optional.of(
                dispatcher.observations().hasDomain()
                        ? new Warning(
                                "invalid-region",
                                count
                                        + ": all those in a part of the parameter space. The answer is for the model truncated to the rest.",
                                "If that is meant, say so in the prior; if not, mend the simulator.")
                        : new Warning(
                                "invalid-simulations",
                                count + " and counted as rejections"
                                        + (predictive.anyInvalid()
                                                ? ", so the answer favours parameter values that fail less often."
                                                : ". None turned up in a sample from the posterior."),
                                "If the failures are not part of the model, mend the simulator."));
    }

    static Optional<Warning> shortened(Outcome outcome) {
        int count = outcome.last().shortened();
        return count == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "improper-updates",
                        count + " updates of the last pass were shortened to keep the approximation proper.",
                        "Lower damping, and check the answer with --refine."));
    }

    static Warning unreliable(Result.Refinement failed) {
        return new Warning(
                "refinement-unreliable",
                "The refinement is unreliable (effective sample size " + Text.number(failed.effectiveSampleSize())
                        + ", Pareto k " + Text.number(failed.paretoK())
                        + "), so EP's answer is kept. It may be too narrow.",
                MORE_REFINEMENT);
    }

    static Warning imprecise(double error, double accuracy) {
        return new Warning(
                "refinement-imprecise",
                "The refinement used all the simulations or time that it may, and its Monte Carlo error is "
                        + Text.number(error) + " sd, against an accuracy of " + Text.number(accuracy) + ".",
                MORE_REFINEMENT);
    }

    static Warning composite() {
        return new Warning(
                "composite",
                "The factors form a composite likelihood, which treats dependent data as independent, so the intervals are not calibrated and are often too narrow.",
                "Set adjust: simulated, or adjust: sites if the sites are independent replicates.");
    }

    /** Warns of each bound that the posterior leans on. Zero, for a parameter on the log scale, is out of reach. */
    static Stream<Warning> bounds(JointPrior.Free prior, Result.Marginal marginal) {
        double median = Objects.requireNonNull(marginal.quantiles().get("50"));
        double priorSpread =
                Math.abs(prior.toNatural(prior.quantile(0.84)) - prior.toNatural(prior.quantile(0.16))) / 2;
        return DoubleStream.of(prior.support().low(), prior.support().high())
                .filter(bound -> bound != 0 || prior.scale().equals("probit"))
                .filter(bound -> Math.abs(median - bound) < PILED * marginal.sd() && marginal.sd() < priorSpread / 2)
                .mapToObj(bound -> new Warning(
                        "prior-bound",
                        "The posterior of " + prior.name() + " is piled against its prior's bound at "
                                + Text.number(bound) + ".",
                        "Widen the prior if the bound is not a real limit, and check the answer with --refine."));
    }
}
