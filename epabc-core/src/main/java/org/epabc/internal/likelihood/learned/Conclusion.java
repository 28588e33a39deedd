package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.Model;
import org.epabc.api.Warning;
import org.epabc.internal.checks.Caveats;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Pass;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.likelihood.learned.density.Jitter;
import org.epabc.internal.likelihood.learned.fresh.DensityPlots;
import org.epabc.internal.likelihood.learned.fresh.FreshPredictive;
import org.epabc.internal.likelihood.learned.fresh.Overlap;
import org.epabc.internal.likelihood.learned.fresh.Rarity;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.numerics.Weights;
import org.epabc.internal.random.Streams;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;
import org.epabc.result.Status;

/**
 * Runs EP on the last ensemble, and says what falls short.
 *
 * @param accuracy what EP's and the refinement's own points may add to the error
 */
record Conclusion(
        Workspace workspace,
        Settings settings,
        Jitter jitter,
        Function<FactorSource, Target> targets,
        double accuracy) {
    /** EP starts at the answer, and is not needed for it, so it gets this many passes, or site updates if those are more. */
    private static final int PASSES = 20;

    private static final int UPDATES = 8000;

    /** Each point of a refinement over groups takes many evaluations, so it is allowed this much more error. */
    private static final double OVER_GROUPS = 1.5;

    /** EP's fit, with a proposal and the accuracy for its refinement, and the posterior's standard deviations. */
    private record Fitted(
            Outcome outcome,
            List<Warning> shortfall,
            List<Warning> caveats,
            Mixture proposal,
            double accuracy,
            double[] sd) {}

    Learned from(Attempt attempt, boolean spent, boolean good, Approximation prior, Solver solver) {
        LearnedWarnings say = new LearnedWarnings(workspace, settings);
        List<Warning> shortfall = new ArrayList<>(good ? List.of() : List.of(say.shortOf(attempt, spent)));
        say.impossible(attempt.ensemble().impossible()).ifPresent(shortfall::add);
        List<Model.Curve> curves = new ArrayList<>();
        double logOverlap = 0;
        try {
            logOverlap = attempt.fresh().stream().mapToDouble(Overlap::log).sum();
            extrapolation(attempt).ifPresent(shortfall::add);
            attempt.fresh().forEach(fresh -> curves.addAll(DensityPlots.of(fresh)));
        } catch (BudgetSpent e) {
            shortfall.addAll(shortfall.isEmpty() ? List.of(say.spent("")) : List.of());
        }
        Sites sites = workspace.sites();
        double logScales = IntStream.range(0, sites.simulated())
                .mapToDouble(site -> jitter.logScale(sites.scales(site)))
                .sum();
        double logNormaliser = logOverlap - logScales - attempt.ensemble().logConstant();
        Fitted fitted = attempt.posterior() instanceof GroupedPosterior grouped
                ? overGroups(grouped, attempt.design(), logNormaliser, solver)
                : overChunks(attempt, logNormaliser, prior, solver);
        shortfall.addAll(fitted.shortfall());
        double[] errors = attempt.errors();
        double[] sd = fitted.sd();
        Arrays.setAll(errors, j -> errors[j] * sd[j]);
        boolean outOfPasses = fitted.outcome().ending() == Ending.OUT_OF_PASSES
                && solver.history().passes().size() >= settings.maxPasses();
        if (outOfPasses) {
            shortfall.add(say.outOfPasses());
        }
        boolean ranOut = (spent && !good) || outOfPasses || workspace.budget().isOutOfTime();
        return new Learned(
                solution(fitted.outcome(), shortfall, fitted.caveats()),
                shortfall.isEmpty() ? Status.CONVERGED : ranOut ? Status.BUDGET_SPENT : Status.NOT_CONVERGED,
                Optional.of(fitted.proposal()),
                fitted.accuracy(),
                errors,
                evidenceError(attempt, logOverlap),
                attempt.fits(settings.accuracy()) && attempt.isCovered(),
                FreshPredictive.of(sites, attempt.fresh()),
                curves);
    }

    private Fitted overChunks(Attempt attempt, double logNormaliser, Approximation prior, Solver solver) {
        WeightedSample sample = attempt.posterior().sample();
        Mixture mixture = attempt.posterior().mixture();
        LearnedFactors factors = new LearnedFactors(workspace, attempt.ensemble(), attempt.design(), logNormaliser);
        Approximation start = near(prior, sample, solver);
        int passes = mixture.modes().size() > 1
                ? PASSES
                : Math.max(PASSES, UPDATES / workspace.sites().size());
        Goal goal = new Goal(1.5 * accuracy, Math.min(passes, settings.maxPasses()), settings.damping());
        Outcome outcome = solver.solve(targets.apply(factors), start, goal);
        List<Warning> caveats = new ArrayList<>();
        new LearnedWarnings(workspace, settings).modes(mixture).ifPresent(caveats::add);
        if (!outcome.isConverged()) {
            outcome = new Outcome(outcome.ending(), start, outcome.target(), Pass.none(start), List.of());
            caveats.addAll(
                    workspace.budget().isSpent() || solver.history().passes().size() >= settings.maxPasses()
                            ? List.of()
                            : List.of(Caveats.farFromFamily()));
        }
        return new Fitted(
                outcome,
                List.of(),
                caveats,
                mixture,
                accuracy,
                Vectors.sds(sample.moments().covariance()));
    }

    private Fitted overGroups(GroupedPosterior posterior, Design design, double logNormaliser, Solver solver) {
        solver.history().label(jitter.epsilon());
        Solution solution =
                posterior.fit().solve(posterior.densities(), logNormaliser, solver, Goal.of(settings), tolerance());
        Approximation q = solution.outcome().q();
        List<Warning> caveats = new ArrayList<>(solution.caveats().apply(new double[0][]));
        LearnedWarnings.outlying(
                        posterior.outside(design, Streams.open(workspace.keys().next())))
                .ifPresent(caveats::add);
        return new Fitted(
                solution.outcome(),
                solution.shortfall(),
                caveats,
                Mixture.of(q.mean(), q.covariance()),
                OVER_GROUPS * accuracy,
                q.sd());
    }

    /** A misfit lowers each site's expected log density by about half its divergence, under all members alike. */
    private double evidenceError(Attempt attempt, double logOverlap) {
        double bias = workspace.sites().simulated() * attempt.misfit().divergence() / 2
                - logOverlap / (attempt.ensemble().members() - 1);
        return Math.hypot(attempt.disagreement().ofEvidence(), bias);
    }

    /** Where the budget ended before any ensemble was tested, the design is all that is known. */
    Learned withoutLikelihood(Approximation prior, Design design, Solver solver) {
        double[][] points = design.core().draw(workspace.keys().unitPoints(1024), 0.5);
        double[] logs = Arrays.stream(points)
                .mapToDouble(x -> workspace.components().prior().logDensity(x) > Double.NEGATIVE_INFINITY
                        ? 0
                        : Double.NEGATIVE_INFINITY)
                .toArray();
        Approximation q =
                near(prior, new WeightedSample(points, Weights.of(logs).normalised()), solver);
        Target target =
                targets.apply(new LearnedFactors(workspace, new Ensemble(workspace.runner(), List.of()), design, 0));
        return withoutLikelihood(ending -> new Outcome(ending, q, target, Pass.none(q), List.of()));
    }

    Learned withoutLikelihood(Function<Ending, Outcome> standing) {
        Outcome outcome =
                standing.apply(workspace.budget().isOutOfTime() ? Ending.OUT_OF_TIME : Ending.OUT_OF_SIMULATIONS);
        Warning warning = new LearnedWarnings(workspace, settings)
                .spent(
                        " No likelihood had been learned by then, so the answer is only where the search stood, and is far too wide.");
        double[] unknown = new double[outcome.q().origin().length];
        Arrays.fill(unknown, Double.NaN);
        return new Learned(
                solution(outcome, List.of(warning), List.of()),
                Status.BUDGET_SPENT,
                Optional.empty(),
                accuracy,
                unknown,
                Double.NaN,
                false,
                FreshPredictive.of(workspace.sites(), List.of()),
                List.of());
    }

    private Solution solution(Outcome outcome, List<Warning> shortfall, List<Warning> caveats) {
        return new Solution(outcome, tolerance(), shortfall, spreads -> caveats);
    }

    private Solution.Tolerance tolerance() {
        boolean scaled = jitter.scaled() && jitter.epsilon() > 0;
        String reason = jitter.epsilon() > 0 ? "It was given." : "A learned likelihood needs none.";
        return new Solution.Tolerance(
                jitter.epsilon(), reason, scaled ? workspace.sites().scales(0) : new double[0]);
    }

    /** The member of the family with the sample's moments, as the start of the trace. */
    private Approximation near(Approximation prior, WeightedSample sample, Solver solver) {
        Approximation q = prior.copy();
        q.moveOrigin(sample.moments().mean());
        ExponentialFamily family = q.family();
        double[] eta = new double[family.size()];
        double[] t = new double[family.size()];
        for (int m = 0; m < sample.points().length; m++) {
            if (sample.weights()[m] > 0) {
                family.statistics(Vectors.add(sample.points()[m], -1, q.origin()), t);
                eta = Vectors.add(eta, sample.weights()[m], t);
            }
        }
        family.toNatural(eta).ifPresent(q::startAt);
        solver.history().label(jitter.epsilon());
        solver.history().step(q, 0, workspace.budget().used());
        return q;
    }

    /** The warning for chunks beyond the simulations, if the answer would be another without them. */
    Optional<Warning> extrapolation(Attempt attempt) {
        LearnedWarnings say = new LearnedWarnings(workspace, settings);
        Map<Integer, Double> beyond = new TreeMap<>();
        attempt.fresh().forEach(fresh -> beyond.putAll(Rarity.beyond(fresh)));
        return beyond.isEmpty()
                ? Optional.empty()
                : say.extrapolated(
                        attempt.posterior().moves(attempt.ensemble(), beyond.keySet()),
                        Collections.max(beyond.values()));
    }
}
