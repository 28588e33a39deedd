package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.ExponentialFamily;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.checks.Predictive;
import org.epabc.internal.correction.Corrected;
import org.epabc.internal.ep.sparse.Conditional;
import org.epabc.internal.family.Gaussian;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.learning.Quality;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.learned.DensityPlots;
import org.epabc.internal.likelihood.learned.LearnedCdfs;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.random.Streams;
import org.epabc.internal.reuse.Schemas;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.History;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.text.Numbers;
import org.epabc.internal.verdict.LearningReport;
import org.epabc.internal.verdict.Verdict;
import org.epabc.result.Result;

/** A fit on densities: simulations, a trained likelihood, factors, EP, and its correction. A known density enters at the factors. */
final class DensityFit {

    /** Members whose error is within this are near enough to one another to be pooled. */
    private static final double AGREED = 0.25;

    private final SummarySampler sampler;
    private final Settings settings;
    private final Verdict verdict;
    private final History history;
    private final Observations data;
    private final Unknowns unknowns;
    private final PosteriorSearch search;
    private final Jitter jitter;
    private final Assessment assessment;
    private ParameterLaw standing;
    private Optional<Attempt> attempt = Optional.empty();
    private Optional<TrainedLikelihood> trained = Optional.empty();

    /** The chunks that the attempt cannot account for, even as outliers. */
    private int[] impossible = new int[0];

    DensityFit(SummarySampler sampler, Settings settings, Verdict verdict, History history, boolean learns) {
        this.sampler = sampler;
        this.settings = settings;
        this.verdict = verdict;
        this.history = history;
        data = Observations.of(sampler.runner(), settings, learns);
        unknowns = data.map().unknowns();
        search = new PosteriorSearch(data, settings.seed());
        jitter = Jitter.of(settings);
        assessment = new Assessment(data, search, settings.accuracy());
        standing = search.prior();
        history.label(tolerance().value());
    }

    /** The likelihood that the answer rests on, if it was learned. */
    Optional<TrainedLikelihood> trained() {
        return trained;
    }

    /** Whether the learned law was refuted, or did not reach the posterior. */
    boolean hasFailedToLearn() {
        return attempt.filter(own -> own.uncovered().isEmpty()
                        && Learner.goal(data, settings.accuracy(), 1)
                                .fits(own.misfit().divergence()))
                .isEmpty();
    }

    Answer run() {
        try {
            Optional<Correction.Outcome> found = data.laws().isEmpty()
                    ? Optional.of(known())
                    : Likelihoods.canSimulate(sampler.components()) ? learn() : Optional.of(reuse());
            if (found.isPresent()) {
                Correction.Outcome own = found.get();
                own.findings().forEach(finding -> finding.accept(verdict));
                verdict.correction(own.corrected());
                return answer(own.corrected(), own.rough(), own.hasSettled(), Optional.of(own.factors()));
            }
        } catch (BudgetSpent e) {
            standing = standing.isJoint() ? standing : search.prior();
        }
        verdict.spent(
                "No posterior had been found by then, so the answer is only where the search stood, and is far too wide.");
        return answer(Optional.empty(), standing, false, Optional.empty());
    }

    private Correction.Outcome known() {
        long key = Streams.key(settings.seed(), "known");
        double power =
                Learner.goal(data, settings.accuracy(), data.sites().size()).lastPower();
        LogFactors factors = data.factors(Optional.empty());
        ParameterLaw near =
                search.hasGroups() ? search.prior() : search.near(Optional.empty(), power, Window.EVERYWHERE, key);
        return correct(
                factors,
                near.isJoint()
                        ? search.find(factors, 1, Window.EVERYWHERE, near, Streams.key(key, 1))
                                .law()
                        : near,
                Window.EVERYWHERE);
    }

    private Optional<Correction.Outcome> learn() {
        Learner learner = new Learner(sampler, settings, data, search);
        Learner.Outcome outcome = learner.learn(sampler.components().reuse().trained());
        for (standing = outcome.design(); outcome.attempt().isPresent(); standing = outcome.design()) {
            Attempt own = outcome.attempt().get();
            Correction.Outcome found = correct(own);
            Optional<Attempt> upset = upset(own, found);
            if (upset.isEmpty()) {
                keep(own, outcome);
                return Optional.of(found);
            }
            outcome = learner.goOn(upset.get());
        }
        return Optional.empty();
    }

    private void keep(Attempt own, Learner.Outcome outcome) {
        report(own, Optional.of(outcome.ending()), outcome.goal());
        Quality quality = new Quality(
                sampler.budget().used()
                        + sampler.components()
                                .reuse()
                                .trained()
                                .filter(start -> start.ensemble()
                                        .laws()
                                        .equals(own.learned().ensemble().laws()))
                                .map(start -> start.quality().simulations())
                                .orElse(0L),
                data.sites().simulated(),
                own.report(0).error(),
                1,
                own.misfit().error(),
                own.overlap());
        trained = outcome.region()
                .get()
                .map(region -> new TrainedLikelihood(
                        Schemas.of(data.worker(), settings, data.laws()),
                        region,
                        quality,
                        own.learned().ensemble()));
    }

    private Correction.Outcome reuse() {
        Policy.Goal goal = Learner.goal(data, settings.accuracy(), data.sites().simulated());
        TrainedLikelihood stored = sampler.components()
                .reuse()
                .trained()
                .orElseGet(() -> Likelihoods.ofTable(sampler.runner(), settings, data.laws()));
        trained = Optional.of(stored);
        Attempt first = assessment.stored(stored, goal.lastPower(), Streams.key(settings.seed(), "stored"));
        standing = first.posterior().law();
        Correction.Outcome found = correct(first);
        Optional<Attempt> upset = upset(first, found);
        report(upset.orElse(first), Optional.empty(), goal);
        return upset.map(this::correct).orElse(found);
    }

    private Optional<Attempt> upset(Attempt own, Correction.Outcome found) {
        try {
            return found.corrected()
                    .filter(Corrected::isReliable)
                    .flatMap(corrected -> assessment.upset(own, corrected.sample()));
        } catch (BudgetSpent e) {
            return Optional.empty();
        }
    }

    private void report(Attempt own, Optional<Policy.Stage> ending, Policy.Goal goal) {
        impossible = data.outliers().areAllowed() ? new int[0] : data.impossible(own.learned());
        new LearningReport(
                        ending,
                        own.report(0).error(),
                        Optional.of(own.misfit())
                                .filter(misfit -> ending.isPresent() && !goal.fits(misfit.divergence())),
                        own.uncovered(),
                        Arrays.stream(impossible).mapToObj(data.sites()::label).toList(),
                        own.extrapolation())
                .tell(
                        verdict,
                        settings.accuracy(),
                        data.sites().hasDensities(),
                        data.sites().hasSeries());
    }

    private Correction.Outcome correct(Attempt last) {
        Attempt own = last.report(0).error() <= AGREED ? last.pooled(data) : last;
        attempt = Optional.of(own);
        return correct(own.factors(), own.posterior().law(), own.window());
    }

    private Correction.Outcome correct(LogFactors factors, ParameterLaw rough, Window window) {
        return new Correction(data, search, settings, sampler.budget())
                .run(
                        factors,
                        () -> attempt.map(own ->
                                        data.factors(Optional.of(own.learned().firstMember())))
                                .orElse(factors),
                        rough,
                        window,
                        history);
    }

    private Answer answer(
            Optional<Corrected> corrected, ParameterLaw rough, boolean settled, Optional<LogFactors> factors) {
        RandomGenerator random = Streams.open(Streams.key(settings.seed(), "draws"));
        Optional<Corrected> reliable = corrected.filter(Corrected::isReliable);
        int count = Corrected.stateCount(unknowns.size());
        MultiNormal normal = rough.isJoint() && !settled
                ? rough.mixtures().get(0).moments()
                : Mixture.of(
                                Arrays.copyOf(
                                        search.approximation().moments().mean(),
                                        unknowns.coordinates().size()),
                                search.approximation().moments().covariance())
                        .moments();
        double[][] draws = reliable.map(own -> own.draws(Answer.DRAWS, random)).orElseGet(() -> within(normal, random));
        double[][] states = unknowns.groups().isEmpty()
                ? new double[0][]
                : reliable.map(own -> own.states(count, random))
                        .orElseGet(() -> withEffects(Arrays.copyOf(draws, count), random));
        Optional<Corrected> working = corrected.map(own -> own.map(unknowns::toWorking));
        Answer.Approximate ep = approximate(normal, working.filter(own -> own.isReliable() && !settled), random);
        double[] errors = attempt.map(Attempt::errors).orElse(new double[0]);
        Predictive predictive = Predictive.ofShares(
                attempt.map(own -> own.ranks().shares(data.laws(), own.learned().ensemble()))
                        .orElse(new double[data.sites().simulated()][0]));
        return new Answer(
                ep,
                working,
                Arrays.stream(draws).map(unknowns::toWorking).toArray(double[][]::new),
                Arrays.stream(states).map(unknowns::own).toArray(double[][]::new),
                errors,
                evidence(reliable),
                tolerance(),
                predictive.sites(data.sites(), site -> SiteUpdater.Acceptance.NONE),
                attempt.map(own -> own.fresh().failures()).orElse(0.0),
                attempt.filter(own -> !sampler.budget().ranOutOfTime())
                        .map(own -> DensityPlots.of(own.learned().ensemble(), data.laws(), own.fresh()))
                        .orElse(List.of()),
                reliable.filter(own -> unknowns.groups().isEmpty())
                        .map(own ->
                                DensityScores.adjustable(data, attempt.map(Attempt::learned), settings, ep.moments())),
                Map.of(),
                factors.map(own -> basis(own, states.length > 0 ? states : draws)));
    }

    /** Under a positive epsilon the learned law has noise that the data lack, so its cdfs do not serve for residuals. */
    private Checking.Basis basis(LogFactors factors, double[][] states) {

        double lack = attempt.map(Attempt::lack).orElse(0.0);
        IntToDoubleFunction constants = chunk -> Arrays.binarySearch(impossible, chunk) >= 0
                ? Double.NEGATIVE_INFINITY
                : chunk < data.sites().simulated() ? lack : 0;
        return new Checking.Basis(
                states,
                Optional.of(new Checking.Densities(
                        factors,
                        constants,
                        data.outliers(),
                        attempt.map(own -> own.evidenceError(data.sites().simulated()))
                                .orElse(0.0))),
                attempt.map(Attempt::learned)
                        .filter(own -> tolerance().value() == 0)
                        .map(own -> columns -> new LearnedCdfs(
                                data.sites(), data.laws(), own.ensemble(), own.anchorOfCell(), columns)),
                data.laws().isEmpty(),
                attempt.filter(own -> data.sites().hasSeries())
                        .map(own -> columns -> new SeriesPrediction(
                                data, own.learned(), states, columns, Streams.key(settings.seed(), "series"))));
    }

    /** EP's Gaussian on the working scale. Where it did not settle, or the family is another, the member with the draws' moments stands for it. */
    private Answer.Approximate approximate(MultiNormal normal, Optional<Corrected> unsettled, RandomGenerator random) {
        ExponentialFamily family = sampler.components().family();
        double[] unknown = new double[normal.dimension()];
        Arrays.fill(unknown, data.laws().isEmpty() ? 0 : Double.NaN);
        if (unsettled.isEmpty() && unknowns.isOnWorkingScale() && family instanceof Gaussian) {
            return Answer.Approximate.gaussian(new Result.Posterior(normal.mean(), normal.covariance(), unknown));
        }
        WeightedSample sample = unsettled
                .map(Corrected::sample)
                .orElseGet(() -> WeightedSample.of(Arrays.stream(within(normal, random))
                        .map(unknowns::toWorking)
                        .toArray(double[][]::new)));
        Result.Posterior moments = sample.moments();
        return Optional.of(family)
                .filter(own -> !(own instanceof Gaussian))
                .flatMap(own -> Members.like(own, sample))
                .map(lambda -> new Answer.Approximate(
                        new Result.Posterior(family.mean(lambda), family.covariance(lambda), moments.monteCarloError()),
                        j -> family.quantiles(lambda, j)))
                .orElseGet(() -> Answer.Approximate.gaussian(moments));
    }

    /** Draws of the free parameters where their prior is not zero. Where next to none are, draws of the prior make up the number. */
    private double[][] within(MultiNormal normal, RandomGenerator random) {
        return Stream.concat(
                        Stream.generate(() -> normal.draw(random))
                                .limit(100L * Answer.DRAWS)
                                .filter(x -> unknowns.logPrior(x) > Double.NEGATIVE_INFINITY),
                        Stream.generate(() -> unknowns.draw(random)))
                .limit(Answer.DRAWS)
                .toArray(double[][]::new);
    }

    private double[][] withEffects(double[][] draws, RandomGenerator random) {
        return Arrays.stream(draws)
                .map(free -> {
                    Conditional given = search.approximation().model().given(free);
                    double[] x = given.at(DoubleStream.generate(random::nextGaussian)
                            .limit(given.dimension())
                            .toArray());
                    System.arraycopy(x, 0, free, 0, free.length);
                    return x;
                })
                .toArray(double[][]::new);
    }

    private Answer.Evidence evidence(Optional<Corrected> reliable) {
        Sites sites = data.sites();
        double log = reliable.map(Corrected::logEvidence).orElse(Double.NaN);
        double error = reliable.map(Corrected::logEvidenceError).orElse(Double.NaN);
        return attempt.map(own -> new Answer.Evidence(
                        impossible.length == 0
                                ? log
                                        + sites.simulated() * own.lack()
                                        + IntStream.range(0, sites.simulated())
                                                .mapToDouble(chunk -> jitter.logScale(sites.scales(chunk)))
                                                .sum()
                                : Double.NaN,
                        Math.hypot(error, own.evidenceError(sites.simulated()))))
                .orElse(new Answer.Evidence(log, error));
    }

    private Solution.Tolerance tolerance() {
        if (data.laws().isEmpty()) {
            return new Solution.Tolerance(Double.NaN, "No factor is simulated.", new double[0]);
        }
        double epsilon = sampler.components()
                .reuse()
                .trained()
                .flatMap(own -> Optional.ofNullable(own.schema().settings().get("epsilon")))
                .map(text -> Numbers.parse(text).orElse(Double.NaN))
                .orElse(jitter.epsilon());
        return new Solution.Tolerance(
                epsilon,
                epsilon > 0 ? "It was given." : "A learned likelihood needs none.",
                jitter.scaled() && epsilon > 0 ? data.sites().scales(0) : new double[0]);
    }
}
