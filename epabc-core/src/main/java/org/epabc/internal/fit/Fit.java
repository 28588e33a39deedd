package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.adjustment.Godambe;
import org.epabc.internal.engine.Approximation;
import org.epabc.internal.engine.History;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.refine.Refiner;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Likelihood;
import org.epabc.internal.simulation.Worker;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** Fits a model to one data set. It prints nothing. */
public final class Fit {
    /** A second mode that outweighs the first by this much in log evidence makes the answer wrong, not just partial. */
    private static final double OUTWEIGHED = 3;

    private final Table data;
    private final Settings settings;
    private final Dispatcher dispatcher;
    private final Likelihood likelihood;
    private final JointPrior priors;
    private final Approximation prior;
    private final History history = new History();
    private final List<Warning> warnings = new ArrayList<>();
    private Status status = Status.CONVERGED;

    private Fit(Components components, Table data, Settings settings, Monitor monitor) {
        this.data = data;
        this.settings = settings;
        dispatcher = new Dispatcher(Worker.of(components, data, settings.seed()), settings, monitor);
        likelihood = dispatcher.likelihood();
        priors = components.prior();
        prior = Approximation.ofPrior(
                components.family(),
                priors,
                likelihood.sites() + likelihood.densities().size());
        Godambe.check(dispatcher, data, settings.adjust());
    }

    /**
     * Checks the data, with no simulation.
     *
     * @throws InputException if they are bad
     */
    public static void check(Components components, Table data, Settings settings) {
        Dispatcher dispatcher = new Dispatcher(Worker.of(components, data, settings.seed()), settings, Monitor.NONE);
        Godambe.check(dispatcher, data, settings.adjust());
    }

    /**
     * Runs the fit. A result that is short of what was asked says so in its status and warnings.
     *
     * @throws InputException if the data are bad, before any simulation
     * @throws SimulatorException if a simulator fails
     * @throws CancellationException if the monitor cancels
     */
    public static Result fit(Components components, Table data, Settings settings, Monitor monitor) {
        return new Fit(components, data, settings, monitor).run();
    }

    private Result run() {
        Tolerance.Chosen chosen = new Tolerance(dispatcher, settings, history).solve(prior);
        Outcome outcome = chosen.outcome();
        Shortfall shortfall = new Shortfall(dispatcher, settings, outcome);
        status = shortfall.status();
        warnings.addAll(chosen.warnings().isEmpty() ? shortfall.warnings() : chosen.warnings());
        Predictive predictive = Predictive.of(dispatcher, outcome);

        Modes modes = new Modes(dispatcher, settings, prior, outcome);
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
        Answer answer = new Answer(dispatcher, chosen, predictive, attempt, adjust(outcome));
        addCaveats(answer);
        return answer.toResult(status, warnings, history, data, settings.seed());
    }

    private Optional<Refiner.Refined> refine(Outcome outcome, Optional<Approximation> otherMode) {
        if (!settings.refine() || !outcome.last().putOff().isEmpty()) {
            return Optional.empty();
        }
        Refiner.Refined attempt = new Refiner(dispatcher, settings, outcome, otherMode).run();
        if (!attempt.isReliable()) {
            warnings.add(Caveats.unreliable(attempt.reliability()));
            fallShort(dispatcher.budget().isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED);
        } else if (attempt.error() > settings.accuracy()) {
            warnings.add(Caveats.imprecise(attempt.error(), settings.accuracy()));
            fallShort(Status.BUDGET_SPENT);
        }
        return Optional.of(attempt);
    }

    private Optional<Result.Adjusted> adjust(Outcome outcome) {
        if (settings.adjust() == Settings.Adjustment.NONE) {
            return Optional.empty();
        }
        String method = settings.adjust().name().toLowerCase(Locale.ROOT);
        double[] mean = outcome.q().mean();
        Optional<double[][]> sandwich = new Godambe(dispatcher, settings, outcome, warnings::add).covariance(data);
        if (sandwich.isEmpty()) {
            fallShort(dispatcher.budget().isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED);
        }
        return sandwich.map(covariance ->
                new Result.Adjusted(method, mean, covariance, Marginals.ofGaussian(priors, mean, covariance)));
    }

    /** The first shortfall names the status. */
    private void fallShort(Status reason) {
        status = status == Status.CONVERGED ? reason : status;
    }

    private void addCaveats(Answer answer) {
        Outcome outcome = answer.chosen().outcome();
        Caveats.epsilon(outcome, prior, answer.predictive()).ifPresent(warnings::add);
        Caveats.invalid(dispatcher, answer.predictive()).ifPresent(warnings::add);
        Caveats.shortened(outcome).ifPresent(warnings::add);
        List<Result.Marginal> marginals = answer.marginals();
        for (int j = 0; j < marginals.size(); j++) {
            Caveats.bounds(priors.free().get(j), marginals.get(j)).forEach(warnings::add);
        }
        if (likelihood.isComposite() && answer.adjusted().isEmpty()) {
            warnings.add(Caveats.composite());
        }
        warnings.addAll(likelihood.warnings());
        // The misfit of a run that has not converged need not be the model's.
        if (status == Status.CONVERGED) {
            PoorFit.of(answer.sites()).ifPresent(warnings::add);
        }
    }
}
