package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.SimulatorException;
import org.epabc.api.SiteUpdater;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.internal.adjustment.Godambe;
import org.epabc.internal.engine.Approximation;
import org.epabc.internal.engine.History;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Streams;
import org.epabc.internal.refine.Refiner;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Likelihood;
import org.epabc.internal.simulation.Worker;
import org.epabc.result.Diagnostics;
import org.epabc.result.Result;
import org.epabc.result.Status;

/** Fits a model to one data set. It prints nothing. */
public final class Fit {
    private static final int DRAWS = 4000;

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
        Status status = shortfall.status();
        warnings.addAll(chosen.warnings().isEmpty() ? shortfall.warnings() : chosen.warnings());
        Predictive predictive = Predictive.of(dispatcher, outcome);

        Modes modes = new Modes(dispatcher, settings, prior, outcome);
        Optional<Approximation> otherMode = outcome.isConverged() ? modes.search() : Optional.empty();
        Optional<Refiner.Refined> attempt =
                settings.refine() && outcome.last().putOff().isEmpty()
                        ? Optional.of(new Refiner(dispatcher, settings, outcome, otherMode).run())
                        : Optional.empty();
        Optional<Refiner.Refined> refined = attempt.filter(Refiner.Refined::isReliable);
        if (refined.isEmpty()) {
            attempt.ifPresent(failed -> warnings.add(unreliable(failed.reliability())));
            otherMode.map(modes::warning).or(() -> Shape.check(outcome, priors)).ifPresent(warnings::add);
            boolean outweighed = otherMode
                    .filter(other -> other.logEvidence() > outcome.q().logEvidence() + OUTWEIGHED)
                    .isPresent();
            if (status == Status.CONVERGED && (attempt.isPresent() || outweighed)) {
                status = dispatcher.budget().isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED;
            }
        }
        Optional<Result.Adjusted> adjusted = adjust(outcome);
        if (status == Status.CONVERGED && settings.adjust() != Settings.Adjustment.NONE && adjusted.isEmpty()) {
            status = dispatcher.budget().isSpent() ? Status.BUDGET_SPENT : Status.NOT_CONVERGED;
        }
        return result(status, chosen, predictive, attempt, refined, adjusted);
    }

    private Optional<Result.Adjusted> adjust(Outcome outcome) {
        if (settings.adjust() == Settings.Adjustment.NONE) {
            return Optional.empty();
        }
        String method = settings.adjust().name().toLowerCase(Locale.ROOT);
        double[] mean = outcome.q().mean();
        return new Godambe(dispatcher, settings, outcome, warnings::add)
                .covariance(data)
                .map(covariance ->
                        new Result.Adjusted(method, mean, covariance, Marginals.ofGaussian(priors, mean, covariance)));
    }

    private Result result(
            Status status,
            Tolerance.Chosen chosen,
            Predictive predictive,
            Optional<Refiner.Refined> attempt,
            Optional<Refiner.Refined> refined,
            Optional<Result.Adjusted> adjusted) {
        Outcome outcome = chosen.outcome();
        Approximation q = outcome.q();
        List<Result.Marginal> marginals =
                refined.map(r -> Marginals.of(priors, r.sample())).orElseGet(() -> Marginals.of(priors, q));
        Optional<Result.Posterior> refinedPosterior =
                refined.map(r -> r.sample().moments());
        double[][] draws = draws(q, refined);
        addCaveats(outcome, predictive, marginals, adjusted.isPresent());
        List<Result.Posterior> others = Stream.concat(
                        refinedPosterior.stream(),
                        adjusted.stream().map(a -> new Result.Posterior(a.mean(), a.covariance(), q.errors())))
                .toList();
        double logEvidence = refined.map(Refiner.Refined::logEvidence)
                .orElse(outcome.last().putOff().isEmpty() ? q.logEvidence() : Double.NaN);
        return new Result(
                status,
                marginals,
                new Result.Posterior(q.mean(), q.covariance(), q.errors()),
                refinedPosterior.orElse(null),
                attempt.map(Refiner.Refined::reliability).orElse(null),
                adjusted.orElse(null),
                new Result.Evidence(
                        logEvidence - outcome.ball().logVolume(likelihood),
                        refined.map(Refiner.Refined::logEvidenceError).orElse(q.logEvidenceError()),
                        likelihood.isComposite(),
                        likelihood.digest(data)),
                outcome.ball().epsilon(),
                history.passes().size(),
                dispatcher.budget().used(),
                List.copyOf(warnings),
                Arrays.stream(draws).map(this::freeInNaturalUnits).toArray(double[][]::new),
                new Diagnostics(
                        history.passes(),
                        history.steps(),
                        sites(outcome, predictive),
                        history.shortened(),
                        dispatcher.observations().invalid(),
                        chosen.reason(),
                        settings.scaleSummaries() && likelihood.sites() > 0 ? likelihood.scales(0) : new double[0],
                        dispatcher
                                .components()
                                .model()
                                .checks(
                                        data,
                                        Arrays.stream(draws)
                                                .map(priors::toNatural)
                                                .toArray(double[][]::new)),
                        Marginals.densities(priors, q, others)),
                dispatcher.notes());
    }

    private void addCaveats(Outcome outcome, Predictive predictive, List<Result.Marginal> marginals, boolean adjusted) {
        Caveats.epsilon(outcome, prior, predictive).ifPresent(warnings::add);
        Caveats.invalid(dispatcher, predictive).ifPresent(warnings::add);
        Caveats.shortened(outcome).ifPresent(warnings::add);
        for (int j = 0; j < marginals.size(); j++) {
            Caveats.bounds(priors.free().get(j), marginals.get(j)).forEach(warnings::add);
        }
        if (likelihood.isComposite() && !adjusted) {
            warnings.add(Caveats.composite());
        }
        warnings.addAll(likelihood.warnings());
    }

    /** Independent draws on the working scale, since readers of draws.csv take them for that. */
    private double[][] draws(Approximation q, Optional<Refiner.Refined> refined) {
        RandomGenerator random = Streams.open(Streams.key(settings.seed(), "draws"));
        if (refined.isPresent()) {
            return refined.get().sample().resample(DRAWS, random);
        }
        double[][] unit = new double[DRAWS][q.origin().length];
        Arrays.stream(unit).forEach(u -> Arrays.setAll(u, j -> ((random.nextLong() >>> 12) + 0.5) * 0x1p-52));
        return Arrays.stream(q.draw(unit))
                .map(x -> Vectors.add(q.origin(), 1, x))
                .toArray(double[][]::new);
    }

    private double[] freeInNaturalUnits(double[] working) {
        return IntStream.range(0, working.length)
                .mapToDouble(j -> priors.free().get(j).toNatural(working[j]))
                .toArray();
    }

    private List<Diagnostics.Site> sites(Outcome outcome, Predictive predictive) {
        return IntStream.range(0, likelihood.sites())
                .mapToObj(site -> {
                    SiteUpdater.Acceptance seen = outcome.last().acceptance().get(site + 1);
                    return new Diagnostics.Site(
                            likelihood.label(site),
                            seen.accepted(),
                            seen.simulated(),
                            seen.nearest(),
                            predictive.shares()[site],
                            predictive.pValue(site));
                })
                .toList();
    }

    private static Warning unreliable(Result.Refinement failed) {
        return new Warning(
                "refinement-unreliable",
                "The refinement is unreliable (effective sample size " + Text.number(failed.effectiveSampleSize())
                        + ", Pareto k " + Text.number(failed.paretoK())
                        + "), so EP's answer is kept. It may be too narrow.",
                "Ask for a finer accuracy, which gives the refinement more simulations, raise the budget, or try another parametrisation.");
    }
}
