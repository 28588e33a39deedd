package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.adjustment.Godambe;
import org.epabc.internal.checks.Caveats;
import org.epabc.internal.checks.Modes;
import org.epabc.internal.checks.PoorFit;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.checks.Randomness;
import org.epabc.internal.checks.Shape;
import org.epabc.internal.checks.Shortfall;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.counted.EpsilonSearch;
import org.epabc.internal.likelihood.grouped.GroupedFit;
import org.epabc.internal.likelihood.grouped.KnownChunks;
import org.epabc.internal.likelihood.known.KnownFactors;
import org.epabc.internal.likelihood.known.VariationalStart;
import org.epabc.internal.likelihood.learned.Learned;
import org.epabc.internal.likelihood.learned.Learning;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.refine.Refiner;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.tuning.Goal;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.jspecify.annotations.Nullable;

/** Fits a model to one data set. It prints nothing. */
public final class Fit {
    /** A second mode that outweighs the first by this much in log evidence makes the answer wrong, not just partial. */
    private static final double OUTWEIGHED = 3;

    /** How many times the first method's simulations the second may take, and what counting may take as the first. */
    private static final int SECOND_CHANCE = 5;

    private static final double FIRST_COUNTING = 1e6;

    private final MethodChoice choice;
    private final Settings settings;
    private final Workspace workspace;
    private final Budget budget;
    private final Sites sites;
    private final JointPrior priors;
    private final Approximation prior;
    private final Solver solver;
    private final List<Warning> warnings;
    private Status status = Status.CONVERGED;
    private boolean mayGainFromOther;
    private @Nullable Answer answer;

    private Fit(Workspace workspace, Settings settings, MethodChoice choice, List<Warning> earlier) {
        this.workspace = workspace;
        this.settings = settings;
        this.choice = choice;
        warnings = new ArrayList<>(earlier);
        budget = workspace.budget();
        sites = workspace.sites();
        priors = workspace.components().prior();
        prior = priorOf(workspace);
        solver = new Solver(new Schedule(workspace.components().scheduler(), settings.seed()), budget, new History());
    }

    /**
     * Checks the data, with no simulation.
     *
     * @throws InputException if they are bad
     */
    public static void check(Components components, Table data, Settings settings) {
        check(Jobs.worker(components, data, settings.seed()), settings);
    }

    private static void check(Worker worker, Settings settings) {
        MethodChoice.check(worker.components(), worker.sites(), settings);
        Godambe.check(worker.components(), worker.sites().size(), worker.data(), settings.adjust());
    }

    /**
     * Runs the fit. A result that is short of what was asked says so in its status and warnings.
     *
     * @throws InputException if the data are bad, before any simulation
     * @throws SimulatorException if a simulator fails
     * @throws CancellationException if the monitor cancels
     */
    public static Result fit(Components components, Table data, Settings settings, Monitor monitor) {
        Worker worker = Jobs.worker(components, data, settings.seed());
        check(worker, settings);
        Budget budget = new Budget(settings, monitor);
        Workspace workspace = Workspace.of(worker, budget);
        List<Warning> warnings = Randomness.check(workspace, priorOf(workspace), settings).stream()
                .toList();
        MethodChoice choice = MethodChoice.of(workspace, priorOf(workspace), settings);
        Fit first = new Fit(workspace, settings, choice, warnings);
        boolean limited = choice.mayChange() && choice.likelihood() == Likelihood.COUNTED;
        long limit = (long) (FIRST_COUNTING / Math.pow(settings.accuracy(), 2));
        Result result = limited && limit < budget.remaining() ? budget.allowing(limit, first::run) : first.run();
        if (!choice.mayChange() || !first.mayGainFromOther || budget.isSpent() || budget.remaining() < budget.used()) {
            return result;
        }
        Fit second = new Fit(Workspace.of(worker, budget), settings, choice.other(), warnings);
        Result other = limited ? second.run() : budget.allowing(SECOND_CHANCE * budget.used(), second::run);
        return limited || other.status() == Status.CONVERGED ? other : first.result();
    }

    private static Approximation priorOf(Workspace workspace) {
        Components components = workspace.components();
        return Approximation.ofPrior(
                components.family(), components.prior(), workspace.sites().size());
    }

    private Result run() {
        answer = choice.likelihood() == Likelihood.LEARNED ? learn() : countOrWeigh();
        addCaveats(answer);
        return result();
    }

    private Result result() {
        return Objects.requireNonNull(answer).toResult(status, warnings, solver.history(), choice, settings.seed());
    }

    private Answer learn() {
        Learned learned = new Learning(workspace, settings, this::target).solve(prior, solver);
        Outcome outcome = learned.solution().outcome();
        status = learned.status();
        mayGainFromOther = !learned.fits();
        warnings.addAll(learned.solution().shortfall());
        Optional<Refiner.Refined> attempt = learned.proposal()
                .filter(proposal -> !budget.isOutOfTime())
                .map(proposal ->
                        refine(new Refiner(priors, workspace.keys(), budget, learned.accuracy(), outcome, proposal)));
        return new Answer(
                workspace,
                learned.solution(),
                learned.predictive(),
                attempt,
                adjust(outcome, attempt),
                Optional.of(learned));
    }

    private Answer countOrWeigh() {
        Solution solution = isGrouped()
                ? weighGroups()
                : new EpsilonSearch(workspace, settings, solver, this::target)
                        .solve(VariationalStart.from(prior, workspace));
        Outcome outcome = solution.outcome();
        Shortfall shortfall = new Shortfall(budget, settings, outcome);
        status = shortfall.status();
        warnings.addAll(solution.shortfall().isEmpty() ? shortfall.warnings() : solution.shortfall());
        if (!solution.shortfall().isEmpty()) {
            fallShort(Status.NOT_CONVERGED);
        }
        Predictive predictive = Predictive.of(workspace.sampler(), outcome.q());

        Modes modes = new Modes(
                solver, workspace.keys(), priors, prior, outcome, start -> VariationalStart.from(start, workspace));
        Optional<Approximation> otherMode = outcome.isConverged() ? modes.search() : Optional.empty();
        Optional<Refiner.Refined> attempt = refine(outcome, otherMode);
        if (attempt.filter(Refiner.Refined::isReliable).isEmpty()) {
            otherMode.map(modes::warning).or(() -> Shape.check(outcome, priors)).ifPresent(warnings::add);
            if (otherMode
                    .filter(other -> other.logEvidence() > outcome.q().logEvidence() + OUTWEIGHED)
                    .isPresent()) {
                fallShort(Status.NOT_CONVERGED);
            }
        }
        mayGainFromOther = status != Status.CONVERGED;
        return new Answer(workspace, solution, predictive, attempt, adjust(outcome, attempt), Optional.empty());
    }

    private Solution weighGroups() {
        ChunkDensities known = new KnownChunks(workspace.runner().worker());
        GroupedFit fit = new GroupedFit(workspace);
        fit.approach(known, 1);
        return fit.solve(
                known,
                0,
                solver,
                Goal.of(settings),
                new Solution.Tolerance(Double.NaN, "No factor is simulated.", new double[0]));
    }

    private boolean isGrouped() {
        return !priors.populations().isEmpty();
    }

    private Target target(FactorSource simulated) {
        return new Target(simulated, new KnownFactors(workspace, simulated));
    }

    private Optional<Refiner.Refined> refine(Outcome outcome, Optional<Approximation> otherMode) {
        if (!(settings.refine() || choice.refines() || priors.needsRefinement())
                || !outcome.last().putOff().isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                refine(new Refiner(priors, workspace.keys(), budget, settings.accuracy(), outcome, otherMode)));
    }

    private Refiner.Refined refine(Refiner refiner) {
        Refiner.Refined attempt = refiner.run();
        if (!attempt.isReliable()) {
            warnings.add(Caveats.unreliable(attempt.reliability()));
            fallShort(budget.isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED);
        } else if (attempt.error() > settings.accuracy()) {
            warnings.add(Caveats.imprecise(attempt.error(), settings.accuracy()));
            fallShort(Status.BUDGET_SPENT);
        }
        return attempt;
    }

    private Optional<Result.Adjusted> adjust(Outcome outcome, Optional<Refiner.Refined> attempt) {
        Approximation q = outcome.q();
        Result.Posterior best = attempt.filter(Refiner.Refined::isReliable)
                .map(refined -> refined.sample().moments())
                .orElseGet(() -> new Result.Posterior(q.mean(), q.covariance(), q.errors()));
        boolean hasDensities = sites.simulated() == 0 || choice.likelihood() == Likelihood.LEARNED;
        Optional<Godambe.Moments> moments =
                new Godambe(workspace, settings, outcome, warnings::add).adjust(best, hasDensities);
        if (moments.isEmpty() && settings.adjust().isAsked()) {
            fallShort(budget.isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED);
        }
        return moments.map(found -> new Result.Adjusted(
                found.method(),
                found.mean(),
                found.covariance(),
                Marginals.ofGaussian(priors, found.mean(), found.covariance())));
    }

    /** The first shortfall names the status. */
    private void fallShort(Status reason) {
        status = status == Status.CONVERGED ? reason : status;
    }

    private void addCaveats(Answer answer) {
        Outcome outcome = answer.solution().outcome();
        warnings.addAll(answer.solution().caveats().apply(answer.predictive().spreads()));
        Caveats.invalid(workspace.invalidDraws(), budget.used(), answer.predictive())
                .ifPresent(warnings::add);
        Caveats.shortened(outcome).ifPresent(warnings::add);
        budget.unanswered().ifPresent(batch -> warnings.add(0, Caveats.hung(batch)));
        List<Result.Marginal> marginals = answer.marginals();
        for (int j = 0; j < marginals.size(); j++) {
            Caveats.bounds(priors.free().get(j), marginals.get(j)).forEach(warnings::add);
        }
        if (sites.isComposite() && answer.adjusted().isEmpty()) {
            warnings.add(Caveats.composite());
        }
        warnings.addAll(sites.warnings());
        // The misfit of a run that has not converged need not be the model's.
        if (status == Status.CONVERGED) {
            PoorFit.of(answer.sites()).ifPresent(warnings::add);
        }
    }
}
