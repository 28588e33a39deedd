package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.learning.Quality;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.fresh.Bias;
import org.epabc.internal.learning.fresh.FreshDraws;
import org.epabc.internal.learning.fresh.FreshTest;
import org.epabc.internal.learning.fresh.Misfit;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.random.Streams;
import org.epabc.internal.reuse.Schemas;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.text.Logs;
import org.epabc.internal.verdict.LearningReport;
import org.epabc.internal.verdict.Verdict;
import org.slf4j.Logger;

/** Learns a likelihood wherever the prior has its mass, for data sets that are yet to come. */
final class PriorTraining {
    private static final Logger LOG = Logs.of(PriorTraining.class);

    /** The design's variance over the prior's, so that a posterior in the prior's tail has simulations on both sides. */
    private static final double WIDENING = 1.3;

    /** The error is tested at this many parameter values from the prior. */
    private static final int PLACES = 48;

    private final SummarySampler sampler;
    private final Budget budget;
    private final Settings settings;
    private final Observations data;
    private final Simulations simulations;
    private final Policy.Goal goal;
    private final ParameterLaw prior;
    private final Design design;
    private final long key;

    PriorTraining(SummarySampler sampler, Settings settings, int chunks) {
        this.sampler = sampler;
        this.settings = settings;
        budget = sampler.budget();
        data = Observations.of(sampler.runner(), settings, true);
        simulations = new Simulations(sampler, data.laws(), Jitter.of(settings));
        goal = Learner.goal(data, settings.accuracy(), chunks);
        prior = new PosteriorSearch(data, settings.seed()).prior();
        design = new Design(prior.each(mixture -> mixture.widened(WIDENING)));
        key = Streams.key(settings.seed(), "training");
    }

    /** Nothing if the budget ends before any is tested. */
    Optional<TrainedLikelihood> train(Verdict verdict) {
        Optional<TrainedLikelihood> trained = Optional.empty();
        Misfit misfit = Misfit.NONE;
        Policy policy = Policy.training(goal, budget.remaining());
        Policy.Stage ending;
        try {
            FreshDraws fresh = policy.hasEnded() ? new FreshDraws(List.of()) : fresh();
            while (!policy.hasEnded()) {
                long own = Streams.key(key, policy.number());
                budget.announce(
                        "training " + policy.number(),
                        0,
                        (double) budget.used() + policy.draws(),
                        trained.map(last -> last.quality().error()).orElse(Double.NaN));
                simulations.add(design, Math.min(policy.draws(), budget.remaining()), false, own);
                List<Trainer.Sample> samples = simulations.samples();
                Ensemble ensemble = new Trainer(sampler.runner(), simulations.ranges())
                        .train(
                                samples,
                                Ensemble.MEMBERS,
                                policy.capacity(),
                                sampler.invalidDraws().hasDomain(),
                                own);
                FreshTest test = FreshTest.of(ensemble, fresh, data.mapper());
                misfit = test.misfit(own, data.mapper());
                Quality quality = quality(ensemble, fresh, misfit, test.overlap());
                trained = Optional.of(new TrainedLikelihood(
                        Schemas.of(data.worker(), settings, data.laws()),
                        Trainer.region(samples, ensemble).orElseThrow(LostInRounding::new),
                        quality,
                        ensemble));
                LOG.debug("{}: {} {}", policy, quality, misfit);
                policy = policy.next(new Policy.Report(
                        true,
                        quality.error(),
                        0,
                        0,
                        misfit.divergence(),
                        policy.number() > 2 || quality.error() > 2 * goal.accuracy(),
                        false,
                        budget.remaining()));
            }
            ending = policy.stage();
        } catch (BudgetSpent e) {
            ending = Policy.Stage.OUT_OF_SIMULATIONS;
        }
        new LearningReport(
                        Optional.of(ending),
                        trained.map(last -> last.quality().error()).orElse(Double.NaN),
                        Optional.of(misfit).filter(found -> !goal.fits(found.divergence())),
                        Optional.empty(),
                        List.of(),
                        Optional.empty())
                .tell(verdict, settings.accuracy(), false, data.sites().hasSeries());
        return trained;
    }

    /** At each place, enough draws to tell a bias of the size of the accuracy. */
    private FreshDraws fresh() {
        long count = (long) Math.min(goal.floor(), 0.25 * (double) budget.remaining() / PLACES);
        List<FreshDraws.Piece> pieces = new ArrayList<>();
        for (int place = 0; place < PLACES; place++) {
            int anchor = place;
            long own = Streams.key(Streams.key(key, "fresh"), place);
            RandomGenerator random = Streams.open(own);
            double[] theta = prior.draw(random.nextInt(data.map().cells().size()), random);
            pieces.addAll(
                    Anchoring.pieces(data, simulations.fresh((cell, unused) -> theta, count, own), chunk -> anchor)
                            .pieces());
        }
        return new FreshDraws(pieces);
    }

    private Quality quality(Ensemble ensemble, FreshDraws fresh, Misfit misfit, double overlap) {
        RandomGenerator random = Streams.open(key);
        double[][] axes = Bias.axes(IntStream.range(0, 1024)
                .mapToObj(m -> ensemble.parameters()
                        .unbounded(prior.draw(m % data.map().cells().size(), random)))
                .toArray(double[][]::new));
        List<Bias.Errors> errors =
                FreshTest.biases(ensemble, fresh, Collections.nCopies(PLACES, axes), data.mapper()).stream()
                        .flatMap(Optional::stream)
                        .map(bias -> bias.errors(goal.chunks()))
                        .toList();
        double ofMembers =
                errors.stream().mapToDouble(Bias.Errors::ofMembers).average().orElseThrow();
        double whole = ofMembers
                + Math.max(
                        0,
                        errors.stream()
                                .mapToDouble(Bias.Errors::shared)
                                .average()
                                .orElseThrow());
        return new Quality(
                budget.used(),
                goal.chunks(),
                Math.hypot(Math.sqrt(whole), misfit.error()),
                ofMembers > 0 ? Math.sqrt(whole / ofMembers) : 1,
                misfit.error(),
                overlap);
    }
}
