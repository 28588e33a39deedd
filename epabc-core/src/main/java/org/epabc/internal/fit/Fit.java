package org.epabc.internal.fit;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.adjustment.Godambe;
import org.epabc.internal.law.LawCheck;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.prediction.Plot;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.solver.History;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.verdict.Caveats;
import org.epabc.internal.verdict.Verdict;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** Fits a model to one data set, or trains its likelihood for many. It prints nothing. */
public final class Fit {
    /** How many times the first method's simulations the second may take, and what counting may take as the first. */
    private static final int SECOND_CHANCE = 5;

    private static final double FIRST_COUNTING = 1e6;

    /** A result, with the likelihood that it rests on if that was learned, and the plots of its checks. */
    public record Fitted(Result result, Optional<TrainedLikelihood> trained, List<Plot> plots) {}

    /** {@code likelihood} is nothing if the budget ended before any was tested. */
    public record Training(Optional<TrainedLikelihood> likelihood, Status status, List<Warning> warnings) {}

    /** One method's turn. The result is made last, so that it counts the simulations of both. */
    private record Turn(Supplier<Fitted> fitted, boolean converged, boolean mayGainFromOther) {}

    private Fit() {}

    /**
     * Checks the data, with no simulation.
     *
     * @throws InputException if they are bad
     */
    public static void check(Components components, Table data, Settings settings) {
        check(Jobs.worker(components, data, settings), settings);
    }

    private static void check(Worker worker, Settings settings) {
        MethodChoice.check(worker, settings);
        Conclusion.derived(worker, settings);
        Godambe.check(worker.components(), worker.sites().size(), worker.data(), settings.adjust());
    }

    public static Result fit(Components components, Table data, Settings settings, Monitor monitor) {
        return run(components, data, settings, monitor).result();
    }

    /**
     * Runs the fit. A result that is short of what was asked says so in its status and warnings.
     *
     * @throws InputException if the data are bad, before any simulation
     * @throws SimulatorException if a simulator fails
     * @throws CancellationException if the monitor cancels
     */
    public static Fitted run(Components components, Table data, Settings settings, Monitor monitor) {
        Worker worker = Jobs.worker(components, data, settings);
        check(worker, settings);
        Budget budget = new Budget(settings, monitor);
        List<Warning> warnings = testSimulator(worker, budget, settings);
        warnings.forEach(monitor::notice);
        MethodChoice choice = MethodChoice.of(SummarySampler.of(worker, budget), settings);
        Costs.check(worker.sites(), choice, settings).ifPresent(monitor::notice);
        Function<MethodChoice, Turn> turn =
                method -> inDoubles(() -> turn(SummarySampler.of(worker, budget), settings, method, warnings));
        boolean limited = choice.mayChange() && choice.likelihood() == Likelihood.COUNTED;
        long limit = (long) (FIRST_COUNTING / Math.pow(settings.accuracy(), 2));
        Turn first = limited && limit < budget.remaining()
                ? budget.allowing(limit, () -> turn.apply(choice))
                : turn.apply(choice);
        if (!choice.mayChange()
                || !first.mayGainFromOther()
                || budget.isSpent()
                || budget.remaining() < budget.used()) {
            return first.fitted().get();
        }
        Turn second = limited
                ? turn.apply(choice.other())
                : budget.allowing(SECOND_CHANCE * budget.used(), () -> turn.apply(choice.other()));
        return (limited || second.converged() ? second : first).fitted().get();
    }

    /** Whether a fit of these data would learn its likelihood from new simulations. */
    public static boolean learns(Components components, Table data, Settings settings) {
        Worker worker = Jobs.worker(components, data, settings);
        MethodChoice choice = MethodChoice.of(SummarySampler.of(worker, new Budget(settings, Monitor.NONE)), settings);
        return choice.likelihood() == Likelihood.LEARNED && choice.simulates();
    }

    /**
     * Learns the likelihood over the whole prior. The data only show the columns and the conditions.
     *
     * @param chunks the size of the data sets that it is to serve; left out, that of these data
     */
    public static Training train(
            Components components, Table data, Settings settings, OptionalInt chunks, Monitor monitor) {
        Worker worker = Jobs.worker(components, data, settings);
        MethodChoice.checkTraining(worker, settings);
        Budget budget = new Budget(settings, monitor);
        Verdict verdict = new Verdict(budget, settings, testSimulator(worker, budget, settings));
        SummarySampler sampler = SummarySampler.of(worker, budget);
        Optional<TrainedLikelihood> trained = Optional.empty();
        try {
            trained = inDoubles(() -> Likelihoods.canSimulate(components)
                    ? new PriorTraining(
                                    sampler,
                                    settings,
                                    chunks.orElse(worker.sites().simulated()))
                            .train(verdict)
                    : Optional.of(Likelihoods.ofTable(sampler.runner(), settings, SharedLaw.of(worker.sites()))));
        } catch (BudgetSpent e) {
            verdict.spent("No likelihood had been trained by then.");
        }
        Caveats.invalid(sampler.invalidDraws(), budget.used(), true).ifPresent(verdict::caveat);
        budget.unanswered().ifPresent(batch -> verdict.close());
        return new Training(trained, verdict.status(), verdict.warnings());
    }

    private static Turn turn(SummarySampler sampler, Settings settings, MethodChoice choice, List<Warning> earlier) {
        Verdict verdict = new Verdict(sampler.budget(), settings, earlier);
        History history = new History();
        Optional<DensityFit> densities = choice.likelihood() == Likelihood.COUNTED
                ? Optional.empty()
                : Optional.of(
                        new DensityFit(sampler, settings, verdict, history, choice.likelihood() == Likelihood.LEARNED));
        Answer answer = densities
                .map(DensityFit::run)
                .orElseGet(() -> new CountedFit(sampler, settings, verdict, history).run(choice.refines()));
        boolean mayGain = densities.map(DensityFit::hasFailedToLearn).orElse(!verdict.isConverged());
        Conclusion conclusion = new Conclusion(sampler, settings, verdict, answer);
        String name = sampler.sites().simulated() == 0
                ? "known"
                : choice.likelihood().name().toLowerCase(Locale.ROOT);
        return new Turn(
                () -> {
                    Optional<Checking.Found> found = conclusion.check();
                    return new Fitted(
                            conclusion.toResult(history, new Result.Method(name, choice.reason()), found),
                            densities.flatMap(DensityFit::trained),
                            found.map(Checking.Found::plots).orElse(List.of()));
                },
                verdict.isConverged() && !sampler.budget().ranOutOfTime(),
                mayGain);
    }

    private static List<Warning> testSimulator(Worker worker, Budget budget, Settings settings) {
        return Likelihoods.canSimulate(worker.components()) && settings.likelihood() != Likelihood.KNOWN
                ? LawCheck.run(new TaskRunner(worker, budget), settings.aimsAtTrueLikelihood())
                : List.of();
    }

    private static <T> T inDoubles(Supplier<T> step) {
        try {
            return step.get();
        } catch (LostInRounding e) {
            throw new InputException(
                    "The data fix a parameter, or a combination of them, to more digits than the computer's numbers hold, so the posterior cannot be found."
                            + " If a covariate lies far from 0 beside its spread, as a timestamp does, centre it."
                            + " If the noise is tiny beside the values, as in a series that explodes, model the logs or the differences, or subtract a large constant from the data.",
                    e);
        }
    }
}
