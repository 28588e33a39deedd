package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.epabc.internal.adjustment.Adjustable;
import org.epabc.internal.adjustment.Criterion;
import org.epabc.internal.adjustment.Scores;
import org.epabc.internal.checks.Modes;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.checks.Shape;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.correction.Refiner;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.epsilon.EpsilonSearch;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.known.KnownFactors;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.verdict.Caveats;
import org.epabc.internal.verdict.Verdict;

/** The paper's EP, in the run's family and to a stated error: on counted acceptances, and on the known densities beside them. */
final class CountedFit {
    /** A second mode that outweighs the first by this much in log evidence makes the answer wrong, not just partial. */
    private static final double OUTWEIGHED = 3;

    private final SummarySampler sampler;
    private final Settings settings;
    private final Verdict verdict;
    private final JointPrior priors;
    private final Approximation prior;
    private final Solver solver;

    CountedFit(SummarySampler sampler, Settings settings, Verdict verdict, History history) {
        this.sampler = sampler;
        this.settings = settings;
        this.verdict = verdict;
        priors = sampler.components().prior();
        prior = Approximation.ofPrior(
                sampler.components().family(), priors, sampler.sites().size());
        solver = new Solver(new Schedule(sampler.components().scheduler(), settings.seed()), sampler.budget(), history);
    }

    Answer run(boolean refines) {
        CompositeStart start = new CompositeStart(sampler, settings);
        Solution solution = new EpsilonSearch(
                        sampler, settings, solver, counted -> new Target(counted, new KnownFactors(sampler, counted)))
                .solve(start.from(prior));
        Outcome outcome = solution.outcome();
        verdict.ep(outcome, solution.shortfall());
        Predictive predictive =
                Predictive.of(sampler, outcome.q()::draw, outcome.q().origin());
        Modes modes = new Modes(solver, sampler.keys(), priors, prior, outcome, start::from);
        Optional<Approximation> otherMode = outcome.isConverged() ? modes.search() : Optional.empty();
        boolean complete = outcome.last().putOff().isEmpty();
        Optional<Corrected> correction = (refines || settings.refine() || priors.isCut()) && complete
                ? Optional.of(refine(outcome, otherMode))
                : Optional.empty();
        Optional<Corrected> refined = correction.filter(Corrected::isReliable);
        if (refined.isEmpty()) {
            otherMode.map(modes::warning).or(() -> Shape.check(outcome, priors)).ifPresent(verdict::caveat);
            if (otherMode
                    .filter(other -> other.logEvidence() > outcome.q().logEvidence() + OUTWEIGHED)
                    .isPresent()) {
                verdict.outweighed();
            }
        }
        solution.caveats().apply(predictive.spreads()).forEach(verdict::caveat);
        Caveats.shortened(outcome).ifPresent(verdict::caveat);
        RandomGenerator random = Streams.open(Streams.key(settings.seed(), "draws"));
        Approximation q = outcome.q();
        Adjustable adjustable = new Adjustable(
                q.mean(),
                q.covariance(),
                complete,
                sampler.sites().simulated() == 0,
                sigma -> Scores.ofSites(q),
                outcome.target()::score);
        double[][] draws = refined.map(own -> own.draws(Answer.DRAWS, random)).orElseGet(() -> draws(q, random));
        return new Answer(
                Answer.Approximate.of(q),
                correction,
                draws,
                new double[0][],
                new double[0],
                new Answer.Evidence(
                        refined.map(Corrected::logEvidence).orElse(complete ? q.logEvidence() : Double.NaN)
                                - outcome.target().logNormaliser(),
                        refined.map(Corrected::logEvidenceError).orElse(q.logEvidenceError())),
                solution.tolerance(),
                predictive.sites(
                        sampler.sites(), site -> outcome.last().acceptance().get(site + 1)),
                predictive.failures(),
                List.of(),
                Optional.of(adjustable),
                Criterion.note(sampler.sites(), outcome)
                        .map(note -> Map.<String, Object>of("clic", note))
                        .orElse(Map.of()),
                Optional.of(basis(draws)));
    }

    /** A counted chunk has no density, so there is no leave-one-out unless all factors are known. */
    private Checking.Basis basis(double[][] draws) {
        Unknowns unknowns = sampler.sites().structure().map().unknowns();
        return new Checking.Basis(
                Arrays.stream(draws).map(unknowns::fromWorking).toArray(double[][]::new),
                Optional.of(sampler.runner())
                        .filter(runner -> sampler.sites().simulated() == 0)
                        .map(runner -> Observations.of(runner, settings, false))
                        .map(data ->
                                new Checking.Densities(data.factors(Optional.empty()), chunk -> 0, data.outliers(), 0)),
                Optional.empty(),
                false,
                Optional.empty());
    }

    private Corrected refine(Outcome outcome, Optional<Approximation> otherMode) {
        Mixture own = gaussian(outcome.q());
        Corrected attempt = new Refiner(
                        priors::logDensity,
                        outcome.target().logLikelihood(outcome.last().acceptance()),
                        otherMode.map(other -> own.with(0.5, gaussian(other))).orElse(own),
                        settings.accuracy(),
                        sampler.budget(),
                        Streams.key(settings.seed(), "refinement"))
                .run();
        verdict.correction(Optional.of(attempt));
        return attempt;
    }

    private static Mixture gaussian(Approximation q) {
        return Mixture.of(q.mean(), q.covariance());
    }

    /** Independent draws on the working scale, since readers of draws.csv take them for that. */
    private double[][] draws(Approximation q, RandomGenerator random) {
        if (priors.isCut()) {
            return WeightedSample.of(q.drawWithin(priors, Sobol.of(q.origin().length), random.nextLong(), Answer.DRAWS))
                    .resample(Answer.DRAWS, random);
        }
        double[][] unit = new double[Answer.DRAWS][q.origin().length];
        Arrays.stream(unit).forEach(u -> Arrays.setAll(u, j -> ((random.nextLong() >>> 12) + 0.5) * 0x1p-52));
        return Arrays.stream(q.draw(unit))
                .map(x -> Vectors.add(q.origin(), 1, x))
                .toArray(double[][]::new);
    }
}
