package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.correction.Refiner;
import org.epabc.internal.ep.sparse.Moments;
import org.epabc.internal.ep.sparse.SparseApproximation;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.SparseSolver;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;
import org.epabc.internal.verdict.Caveats;
import org.epabc.internal.verdict.Verdict;

/** EP on factors that can be evaluated, and the one correction of its answer. Points are those of the unknowns. */
final class Correction {
    /** The shares of the accuracy that importance sampling and the chains may each add to the error. */
    private static final double WEIGHTS_SHARE = 0.33;

    private static final double CHAINS_SHARE = 0.45;

    /** Where modes were searched, EP starts at the answer and is not needed for it, so it gets only this many passes. */
    private static final int FEW_PASSES = 24;

    private final Observations data;
    private final PosteriorSearch search;
    private final Settings settings;
    private final Budget budget;
    private final Unknowns unknowns;

    /**
     * What a correction found, and what is to be said of it if it stands.
     *
     * @param corrected nothing if the time ran out first
     */
    record Outcome(
            Optional<Corrected> corrected,
            ParameterLaw rough,
            LogFactors factors,
            boolean hasSettled,
            List<Consumer<Verdict>> findings) {}

    Correction(Observations data, PosteriorSearch search, Settings settings, Budget budget) {
        this.data = data;
        this.search = search;
        this.settings = settings;
        this.budget = budget;
        unknowns = data.map().unknowns();
    }

    /** {@code cheaper} gives factors that are much like the true ones. */
    Outcome run(LogFactors factors, Supplier<LogFactors> cheaper, ParameterLaw rough, Window window, History history) {
        List<Consumer<Verdict>> findings = new ArrayList<>();
        boolean settled = false;
        Optional<Corrected> corrected;
        try {
            settled = propagate(factors, rough, history, findings);
            Optional<Corrected> weighted = weigh(factors, rough, window, settled);
            corrected = rough.isMultimodal()
                            || weighted.filter(own -> own.isReliable() || budget.ranOutOfTime())
                                    .isPresent()
                    ? weighted
                    : chains(factors, cheaper, window).or(() -> weighted);
        } catch (BudgetSpent e) {
            corrected = Optional.empty();
        }
        if (rough.isMultimodal()) {
            findings.add(verdict ->
                    verdict.caveat(Caveats.modes(rough.mixtures().get(0).modes(), unknowns)));
        }
        return new Outcome(corrected, rough, factors, settled && !rough.isMultimodal(), findings);
    }

    /** Whether EP settled. */
    private boolean propagate(
            LogFactors factors, ParameterLaw rough, History history, List<Consumer<Verdict>> findings) {
        SparseApproximation q = search.approximation();
        if (rough.isJoint()) {
            q.aimAt(factors::sites, 1);
            q.startAt(rough.mixtures().get(0).moments());
        }
        int free = unknowns.coordinates().size();
        history.step(
                unknowns.toWorking(q.moments().mean()),
                unknowns.toWorking(q.moments().mean(), q.moments().sd(free)),
                0,
                budget.used());
        int passes = rough.isJoint() && data.map().cells().size() == 1 && settings.damping() == null
                ? Math.min(FEW_PASSES, settings.maxPasses())
                : settings.maxPasses();
        Goal goal = new Goal(WEIGHTS_SHARE * Math.min(settings.accuracy(), 0.2), passes, settings.damping());
        SparseSolver.End end = search.solve(factors, 1, goal, (mean, sd, alpha, move) -> {
            history.pass(
                    unknowns.toWorking(mean),
                    unknowns.toWorking(mean, sd),
                    data.sites().size(),
                    alpha,
                    move,
                    budget.used());
            budget.announce("converging", history.passes().size(), (double) budget.used(), Double.NaN);
        });
        findings.add(verdict -> verdict.ep(
                end.ending() == Ending.OUT_OF_PASSES && passes < settings.maxPasses() ? Ending.UNSETTLED : end.ending(),
                !rough.isJoint()));
        end.blind().stream()
                .filter(cell -> cell < data.map().cells().size())
                .limit(1)
                .mapToObj(cell -> Caveats.impossible(data.sites().label(leastLikely(factors, cell))))
                .forEach(fault -> findings.add(verdict -> verdict.fault(fault)));
        return end.ending() == Ending.CONVERGED;
    }

    private int leastLikely(LogFactors factors, int cell) {
        double[][] logs = factors.byChunk()
                .logs(new int[] {cell}, new double[][][] {
                    {search.approximation().marginals().get(cell).mean()}
                })[0];
        return factors.chunks(cell)[
                IntStream.range(0, logs.length)
                        .boxed()
                        .min(Comparator.comparingDouble(k -> logs[k][0]))
                        .orElseThrow()];
    }

    /** Only in a few dimensions. In more, even weights can hide a tail that no point has reached. */
    private Optional<Corrected> weigh(LogFactors factors, ParameterLaw rough, Window window, boolean settled) {
        if (!rough.isJoint()) {
            return Optional.empty();
        }
        Moments moments = search.approximation().moments();
        Mixture ep = Mixture.of(moments.mean(), moments.covariance());
        Mixture start = settled && !rough.isMultimodal()
                ? rough.mixtures().get(0).with(0.5, ep)
                : rough.mixtures().get(0);
        LogLikelihood likelihood = points -> {
            try {
                return Optional.of(Arrays.stream(factors.at(points))
                        .mapToObj(LogLikelihood.Value::exact)
                        .toList());
            } catch (BudgetSpent e) {
                return Optional.empty();
            }
        };
        return Optional.of(new Refiner(
                        x -> window.contains(x) ? unknowns.logPrior(x) : Double.NEGATIVE_INFINITY,
                        likelihood,
                        start,
                        WEIGHTS_SHARE * settings.accuracy(),
                        budget,
                        Streams.key(settings.seed(), "refinement"))
                .run());
    }

    private Optional<Corrected> chains(LogFactors factors, Supplier<LogFactors> cheaper, Window window) {
        budget.announce("refining", 0, (double) budget.used(), Double.NaN);
        return search.chains(factors, cheaper, window, Streams.key(settings.seed(), "chains"))
                .run(
                        CHAINS_SHARE * settings.accuracy(),
                        error -> budget.announce("refining", 0, (double) budget.used(), error));
    }
}
