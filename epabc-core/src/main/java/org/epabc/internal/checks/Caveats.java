package org.epabc.internal.checks;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Text;
import org.epabc.result.Result;

/** Warnings about an answer that may well have converged. */
public final class Caveats {

    /** A posterior cut off at its mode has its median about 1.1 standard deviations from the bound. */
    private static final double PILED = 1.5;

    private static final String MORE_REFINEMENT =
            "Raise the budget, ask for a finer accuracy, which lets the refinement"
                    + " simulate more, or try another parametrisation.";

    private Caveats() {}

    public static Optional<Warning> invalid(InvalidDraws draws, long simulations, Predictive predictive) {
        long invalid = draws.count();
        if (invalid == 0) {
            return Optional.empty();
        }
        String count = Text.count(invalid) + " of " + Text.count(simulations) + " simulations ("
                + Text.percent((double) invalid / simulations) + ") held NaN or an infinity";
        return Optional.of(
                draws.hasDomain()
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

    public static Optional<Warning> shortened(Outcome outcome) {
        int count = outcome.last().shortened();
        return count == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "improper-updates",
                        count + " updates of the last pass were shortened to keep the approximation proper.",
                        "Lower damping, and check the answer with --refine."));
    }

    public static Warning unreliable(Result.Refinement failed) {
        return new Warning(
                "refinement-unreliable",
                "The refinement is unreliable (effective sample size " + Text.number(failed.effectiveSampleSize())
                        + ", Pareto k " + Text.number(failed.paretoK())
                        + "), so EP's answer is kept. It may be too narrow.",
                MORE_REFINEMENT);
    }

    public static Warning imprecise(double error, double accuracy) {
        return new Warning(
                "refinement-imprecise",
                "The refinement used all the simulations or time that it may, and its Monte Carlo error is "
                        + Text.number(error) + " sd, against an accuracy of " + Text.number(accuracy) + ".",
                MORE_REFINEMENT);
    }

    public static Warning hung(Budget.Unanswered batch) {
        return new Warning(
                "simulator-hung",
                batch.where() + ": a batch of " + Text.count(batch.simulations()) + " draws was still unanswered after "
                        + Text.number(batch.seconds()) + " s, when the time ran out. "
                        + (Double.isNaN(batch.usualSeconds())
                                ? "No batch had answered before it."
                                : "Earlier batches took " + Text.number(batch.usualSeconds()) + " s on average."),
                "Look for an endless loop or a wait in the simulator, and set simulator-timeout to end such a run early."
                        + " Raise max-time only if the simulator is that slow.");
    }

    public static Warning farFromFamily() {
        return new Warning(
                "non-gaussian",
                "EP did not settle, since the posterior is far from its family. The answer is the refined one, and"
                        + " 'posterior' holds the member of the family with its moments.",
                "Use the quantiles or the draws, rather than a mean and an sd.");
    }

    public static Warning composite() {
        return new Warning(
                "composite",
                "The factors form a composite likelihood, which treats dependent data as independent, so the intervals are not calibrated and are often too narrow.",
                "Set adjust: simulated, or adjust: sites if the sites are independent replicates.");
    }

    /** Warns of each bound that the posterior leans on. Zero, for a parameter on the log scale, is out of reach. */
    public static Stream<Warning> bounds(JointPrior.Free prior, Result.Marginal marginal) {
        double median = Objects.requireNonNull(marginal.quantiles().get("50"));
        double priorSpread =
                Math.abs(prior.toNatural(prior.quantile(0.84)) - prior.toNatural(prior.quantile(0.16))) / 2;
        return DoubleStream.of(prior.support().low(), prior.support().high())
                .filter(bound -> bound != 0 || prior.scale().equals("probit"))
                .filter(bound -> Math.abs(median - bound) < PILED * marginal.sd() && marginal.sd() < priorSpread / 2)
                .mapToObj(
                        bound -> new Warning(
                                "prior-bound",
                                "The posterior of " + prior.name() + " is piled against its prior's bound at "
                                        + Text.number(bound) + ".",
                                "Widen the prior if the bound is not a real limit. If the answer is not refined, check it with --refine."));
    }
}
