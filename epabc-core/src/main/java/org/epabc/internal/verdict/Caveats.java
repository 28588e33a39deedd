package org.epabc.internal.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Suggestions;
import org.epabc.internal.text.Text;
import org.epabc.result.Result;

/** Warnings about an answer that may well have converged. */
public final class Caveats {

    /** A posterior cut off at its mode has its median about 1.1 standard deviations from the bound. */
    private static final double PILED = 1.5;

    private static final String MORE_REFINEMENT =
            "Try another parametrisation or tighter priors. In a run that counts, a larger budget or a finer accuracy lets the refinement simulate more.";

    /** Failures explain the empty rows if they would empty at least this share of them. A fit that ignores the rows makes too little of failures. */
    private static final double EXPLAINED = 0.1;

    /** A mean with no more of its prior beyond it than this is in conflict with it. */
    private static final double FAR = 1e-6;

    private Caveats() {}

    /** {@code failures} is the share of draws that fail at the posterior. */
    public static Optional<Warning> censoring(int emptyRows, int chunks, double failures) {
        return emptyRows > 0 && failures * (chunks + emptyRows) >= EXPLAINED * emptyRows
                ? Optional.of(
                        new Warning(
                                "censoring",
                                Text.count(emptyRows) + (emptyRows == 1 ? " row is" : " rows are") + " empty, and "
                                        + Text.percent(failures)
                                        + " of the draws at the posterior fail. If those rows are draws that failed, as trials that time out are, leaving them out biases the answer.",
                                "Set gaps: censored if an empty row is such a draw, and gaps: ignored if it is missing for another reason."))
                : Optional.empty();
    }

    /** {@code mean} is on the working scale. */
    public static Optional<Warning> farPrior(JointPrior.Free prior, double mean, Result.Marginal marginal) {
        return mean > prior.quantile(FAR) && mean < prior.quantile(1 - FAR)
                ? Optional.empty()
                : Optional.of(new Warning(
                        "prior-conflict",
                        "The data put " + prior.name() + " near " + Text.number(marginal.mean())
                                + " or beyond, which is far from the prior, whose median is "
                                + Text.number(prior.toNatural(prior.quantile(0.5)))
                                + ". The answer is a compromise that neither supports.",
                        "Check that the prior and the data are in the same units, or widen the prior."));
    }

    public static Warning impossible(String chunk) {
        return new Warning(
                "site-impossible",
                "The density of " + chunk
                        + " is zero almost wherever EP looked, so the answer does not account for it.",
                "Check the data and the prior.");
    }

    public static Warning modes(List<Mixture.Mode> modes, Unknowns unknowns) {
        String places = modes.stream()
                .map(mode -> Math.round(100 * mode.mass()) + "% near "
                        + IntStream.range(0, mode.centre().length)
                                .mapToObj(j ->
                                        unknowns.coordinates().get(j).prior().name() + " = "
                                                + Text.number(unknowns.coordinates()
                                                        .get(j)
                                                        .toNatural(mode.centre()[j])))
                                .collect(Collectors.joining(", ")))
                .collect(Collectors.joining("; "));
        return new Warning(
                "multimodal",
                "The posterior has " + modes.size() + " modes: " + places
                        + ". The draws cover them all, but a mean and an sd describe them poorly.",
                "Look at the draws, or choose a prior or constraints that admit only the mode that you mean.");
    }

    public static Optional<Warning> invalid(InvalidDraws draws, long simulations, boolean atPosterior) {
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
                                        + (atPosterior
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
                        + (Double.isNaN(failed.paretoK()) ? "" : ", Pareto k " + Text.number(failed.paretoK()))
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
                "Set adjust: simulated if the model draws whole data sets, or adjust: sites if the sites are independent replicates.");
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

    /** A derived quantity that is not a finite number at some of its draws. */
    public static Optional<Warning> undefined(String name, double[] draws) {
        long count = Arrays.stream(draws).filter(x -> !Double.isFinite(x)).count();
        return count == 0
                ? Optional.empty()
                : Optional.of(new Warning(
                        "derived-undefined",
                        "The derived quantity " + Suggestions.quote(name) + " is not a finite number at "
                                + Text.count(count) + " of " + Text.count(draws.length)
                                + " draws, so it has no mean, sd or quantiles.",
                        "Look for a log or a root of a negative number, or a division by 0."));
    }
}
