package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.epabc.internal.learning.Ensemble;
import org.epabc.internal.learning.Policy;
import org.epabc.internal.learning.Region;
import org.epabc.internal.learning.TrainedLikelihood;
import org.epabc.internal.learning.fresh.Improvement;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Jitter;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.structure.Cell;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.text.Logs;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Learns the likelihood of one data set, as the {@link Policy} directs. It alone goes back, to simulate nearer the posterior. */
final class Learner {
    private static final Logger LOG = Logs.of(Learner.class);

    /** A design has settled when the next is within this divergence of it, for each parameter. */
    private static final double SETTLED = 0.55;

    /** The share of a design that stays where it was, while the reason to leave is in doubt. */
    private static final double KEPT = 0.3;

    private final SummarySampler sampler;
    private final Budget budget;
    private final Observations data;
    private final PosteriorSearch search;
    private final Assessment assessment;
    private final Scout scout;
    private final Simulations simulations;
    private final Trainer trainer;
    private final Policy.Goal goal;
    private final long key;
    private final TrainingClock clock = new TrainingClock(System::nanoTime);
    private Design design;

    /** With groups, the law at the goal's last power. It keeps later designs wide, while the power that centres them rises to 1. */
    private @Nullable ParameterLaw breadth;

    private double centring;
    private double inflation;

    private @Nullable Anchoring fresh;
    private long freshDraws;

    /** The last training, with the error that its members alone show. */
    private @Nullable Attempt fitting;

    private @Nullable Training last;
    private @Nullable Policy step;
    private Optional<Attempt> latest = Optional.empty();
    private Supplier<Optional<Region>> region = Optional::empty;

    /**
     * How the learning ended.
     *
     * @param attempt nothing if the budget ended before any ensemble was tested
     * @param design where simulations were last made
     */
    record Outcome(
            Optional<Attempt> attempt,
            Policy.Stage ending,
            Policy.Goal goal,
            ParameterLaw design,
            Supplier<Optional<Region>> region) {}

    /**
     * Members that fresh draws have not yet shifted.
     *
     * @param earlier the training before
     * @param before the share of the draws that it had
     */
    private record Training(
            List<Trainer.Sample> samples,
            Ensemble raw,
            @Nullable Attempt earlier,
            double before,
            int capacity,
            boolean isRicher) {}

    Learner(SummarySampler sampler, Settings settings, Observations data, PosteriorSearch search) {
        this.sampler = sampler;
        this.data = data;
        this.search = search;
        budget = sampler.budget();
        assessment = new Assessment(data, search, settings.accuracy());
        scout = new Scout(data, search);
        simulations = new Simulations(sampler, data.laws(), Jitter.of(settings));
        trainer = new Trainer(sampler.runner(), simulations.ranges());
        goal = goal(data, settings.accuracy(), data.sites().simulated());
        key = Streams.key(settings.seed(), "learning");
        design = new Design(search.prior());
    }

    static Policy.Goal goal(Observations data, double accuracy, int chunks) {
        int parameters =
                data.map().cells().stream().mapToInt(Cell::dimension).max().orElseThrow();
        return new Policy.Goal(
                accuracy,
                chunks,
                Math.max(1, parameters),
                data.map().unknowns().coordinates().size(),
                data.laws().stream().mapToDouble(SharedLaw::meanSteps).max().orElse(1));
    }

    /** A trained likelihood is tested first, and more is simulated only if it falls short. */
    Outcome learn(Optional<TrainedLikelihood> start) {
        return until(() -> start.map(this::test).orElse(false) ? Policy.Stage.ENOUGH : follow(firstPolicy()));
    }

    /** Goes on from the last attempt, which has since proved worse than it seemed. */
    Outcome goOn(Attempt upset) {
        latest = Optional.of(upset);
        return until(() -> follow(step == null ? firstPolicy() : step.next(upset.report(budget.remaining()))));
    }

    private Outcome until(Supplier<Policy.Stage> work) {
        Policy.Stage ending;
        try {
            ending = work.get();
        } catch (BudgetSpent e) {
            ending = Policy.Stage.OUT_OF_SIMULATIONS;
        }
        return new Outcome(latest, ending, goal, design.core(), region);
    }

    private Policy firstPolicy() {
        fresh = null;
        if (latest.filter(attempt -> attempt.uncovered().isEmpty()).isPresent()) {
            return Policy.training(goal, budget.remaining());
        }
        design = new Design(search.prior());
        return Policy.start(goal, budget.remaining());
    }

    private Policy.Stage follow(Policy first) {
        Policy policy = first;
        while (!policy.hasEnded()) {
            long own = Streams.key(Streams.key(key, policy.stage().name()), policy.number());
            Policy.Report report = policy.stage() == Policy.Stage.ROUND ? round(policy, own) : training(policy, own);
            LOG.debug("{}: {}", policy, report);

            step = policy;
            policy = policy.next(report);
        }
        return policy.stage();
    }

    /** Whether a trained likelihood is good enough as it is. */
    private boolean test(TrainedLikelihood trained) {
        budget.announce("testing the trained likelihood", 0, 0, Double.NaN);
        long own = Streams.key(key, "trained");
        Window window = Window.of(trained, data.map());
        ParameterLaw near =
                search.near(Optional.of(Observations.Learned.first(trained.ensemble())), goal.lastPower(), window, own);
        design = new Design(search.hasGroups() ? around(near, 1) : near);
        if (assessment.beyond(trained, design.core()).isPresent()) {
            return false;
        }
        Attempt attempt = assess(trained.ensemble(), window, Policy.freshDraws(goal, budget.remaining()), own);
        latest = Optional.of(attempt);
        region = () -> Optional.of(trained.region());
        return goal.isMetBy(attempt.report(budget.remaining())) && data.impossible(attempt.learned()).length == 0;
    }

    private Policy.Report round(Policy policy, long own) {
        budget.announce(
                "round " + policy.number(),
                0,
                (double) budget.used()
                        + policy.draws()
                        + Policy.training(goal, budget.remaining()).cost(),
                Double.NaN);
        simulations.add(design, policy.draws(), false, Streams.key(own, "draws"));
        Ensemble rough = trainer.train(
                simulations.samples(),
                1,
                policy.capacity(),
                sampler.invalidDraws().hasDomain(),
                own);
        Design old = design;
        centring = breadth == null ? policy.power() : Math.min(1, Policy.POWER_GROWTH * centring);
        ParameterLaw found = search.tempered(
                Optional.of(Observations.Learned.first(rough)), centring, old, old.core(), Streams.key(own, "design"));
        design = old.movedTo(around(found, centring));
        if (search.hasGroups() && breadth == null && policy.power() == goal.lastPower()) {
            breadth = found;
        }
        double divergence = design.core()
                .mean(old.core(), (now, before) -> now.divergenceFrom(before) / Math.max(1, now.dimension()));
        return Policy.Report.ofRound(
                divergence < SETTLED && old.covers(design.core()) && (breadth == null || centring == 1),
                budget.remaining());
    }

    /** A law under the likelihood to the power {@code found}, made as wide as a design should be. A narrower one creeps along a ridge. */
    private ParameterLaw around(ParameterLaw law, double found) {
        ParameterLaw wider =
                found > Policy.HIGHEST_POWER ? law.each(own -> own.widened(found / Policy.HIGHEST_POWER)) : law;
        return breadth == null ? wider : wider.plus(breadth);
    }

    private Policy.Report training(Policy policy, long own) {
        double error = latest.map(attempt -> attempt.report(0).error()).orElse(Double.NaN);
        // Draws from the posterior under a refuted law would go on testing the wrong place.
        if (policy.fresh() > freshDraws
                || (policy.draws() > 0
                        && latest.filter(one -> !goal.fits(one.misfit().divergence()))
                                .isPresent()
                        && budget.remaining() >= policy.cost())) {
            fresh = null;
        }
        freshDraws = policy.fresh();
        Training now = policy.draws() > 0 ? train(policy, error, own) : Objects.requireNonNull(last);
        last = now;
        budget.announce("testing training " + policy.number(), 0, (double) budget.used(), error);
        Attempt attempt = assess(now.raw(), design, policy.fresh(), own);
        if (policy.draws() > 0) {
            clock.stop();
        }
        boolean isBiased = Arrays.stream(attempt.shared()).anyMatch(one -> one > goal.accuracy());
        Attempt earlier = now.earlier();
        Improvement improvement = Improvement.UNKNOWN;
        boolean wasSound = false;
        if (earlier != null) {
            improvement = Improvement.of(
                    now.raw(),
                    earlier.learned().ensemble(),
                    attempt.fresh(),
                    Objects.requireNonNull(fresh).axes(),
                    goal.chunks(),
                    data.mapper());
            isBiased |= improvement.showsBias() && earlier.uncovered().isEmpty() && !now.isRicher();
            wasSound =
                    earlier.uncovered().isEmpty() && goal.fits(earlier.misfit().divergence());
            attempt = wasSound
                    ? attempt.with(attempt.disagreement()
                            .pooledWith(
                                    earlier.disagreement(), Math.max(improvement.narrowing(), Math.sqrt(now.before()))))
                    : attempt;
        }
        // Members that went on keep much of their bias, which then cannot show between the two.
        inflation = data.sites().hasSeries() ? 1 : Math.max(policy.goesOn() ? inflation : 1, improvement.inflation());
        Attempt whole = attempt.with(attempt.disagreement().times(inflation));
        latest = Optional.of(
                earlier != null && wasSound ? assessment.after(earlier, whole, Math.sqrt(now.before())) : whole);
        fitting = attempt;
        region = () -> Trainer.region(now.samples(), now.raw());
        return whole.report(budget.remaining()).within(latest.get().report(0).spread(), isBiased);
    }

    private Training train(Policy policy, double error, long own) {
        if (policy.number() > 1) {
            move(latest.orElseThrow(), policy.power(), Streams.key(own, "design"));
        }
        budget.announce(
                "simulating for training " + policy.number(),
                0,
                (double) budget.used() + policy.draws() + (fresh == null ? policy.fresh() : 0),
                error);
        simulations.add(
                design,
                policy.draws(),
                !search.hasGroups() && goal.isNarrowAt(policy.power()),
                Streams.key(own, "draws"));
        budget.announce(
                clock.start(policy.number(), (double) policy.held(), policy.capacity()),
                0,
                (double) budget.used(),
                error);
        List<Trainer.Sample> samples = simulations.samples();
        Ensemble raw = trainer.train(
                samples,
                Ensemble.MEMBERS,
                policy.capacity(),
                sampler.invalidDraws().hasDomain(),
                Optional.ofNullable(last).filter(before -> policy.goesOn()).map(Training::raw),
                own);
        return new Training(
                samples,
                raw,
                fitting,
                1 - (double) policy.draws() / policy.held(),
                policy.capacity(),
                last != null && last.capacity() < policy.capacity());
    }

    /**
     * Moves the design to where a better likelihood puts it. With few chunks that is still far wider than the posterior, so
     * where the attempt was wrong at the posterior, or barely reached it, half of the draws go there. So they do for a series,
     * whose tails are learned poorly on the side from which the prior pulls a tempered law away.
     */
    private void move(Attempt attempt, double power, long own) {
        ParameterLaw tempered = search.hasGroups()
                ? around(attempt.posterior().law(), 1)
                : search.tempered(Optional.of(attempt.learned()), power, design, design.core(), own);
        // Slopes are learned best at a design's centre, which the prior pulls away. A mixture may follow a ridge, and
        // stays.
        boolean isPlain = tempered.mixtures().get(0).size() == 1
                && attempt.uncovered().isEmpty()
                && !attempt.posterior().law().isMultimodal();
        tempered = tempered.isJoint() && !isPlain
                ? tempered
                : tempered.centredOn(attempt.posterior().law());
        if (scout.isNeeded() && !search.hasGroups()) {
            tempered = tempered.plus(around(attempt.posterior().law(), 1));
        }
        scout.designedFor(attempt.posterior().law());
        boolean series = data.sites().hasSeries() && tempered.isJoint();
        boolean isRefuted = !goal.fits(attempt.misfit().divergence());
        boolean hasLeft = attempt.uncovered().isPresent();
        ParameterLaw next = series || hasLeft || isRefuted
                ? tempered.with(0.5, attempt.posterior().law().each(mixture -> mixture.widened(series ? 4 : 2)))
                : tempered;
        // A refuted law can lead to a false mode, from which no later search would find its way back.
        design = new Design(isRefuted && hasLeft && next.isJoint() ? next.with(KEPT, design.core()) : next);
    }

    /** Where to make fresh draws. One member is enough to tell, unless it leads to where it has seen little. */
    private ParameterLaw rough(Ensemble raw, Window window, ParameterLaw guess, long own) {
        Function<Observations.Learned, ParameterLaw> under = learned -> search.find(
                        data.factors(Optional.of(learned)),
                        1,
                        window,
                        design.core(),
                        withModes(guess),
                        Streams.key(own, "rough"))
                .law();
        ParameterLaw first = under.apply(Observations.Learned.first(raw));
        return window.covers(first)
                ? first
                : under.apply(new Observations.Learned(raw, raw.members(), cell -> Ensemble.NO_ANCHOR));
    }

    /** A mode that one search has lost would otherwise stay lost. */
    private ParameterLaw withModes(ParameterLaw guess) {
        return design.core().isMultimodal() && !guess.isMultimodal() ? guess.with(0.5, design.core()) : guess;
    }

    private Attempt assess(Ensemble raw, Window window, long count, long own) {
        Anchoring anchoring = fresh;
        ParameterLaw from = design.core();
        ParameterLaw guess = latest.filter(last -> last.uncovered().isEmpty())
                .map(last -> last.posterior().law())
                .orElse(from);
        if (anchoring == null) {
            from = scout.isNeeded() ? latest.orElseThrow().posterior().law() : rough(raw, window, guess, own);
            guess = from;
            anchoring =
                    Anchoring.of(data, simulations, raw.parameters(), from, design, count, Streams.key(own, "fresh"));
        }
        for (int again = 0; ; again++) {
            fresh = anchoring;
            Anchoring.Shifted shifted = anchoring.correct(raw, goal.chunks(), data.mapper());
            Observations.Learned learned = shifted.learned();
            LogFactors factors = data.factors(Optional.of(learned));
            PosteriorSearch.Found posterior = scout.posterior(
                    search.find(factors, 1, window, from, withModes(guess), Streams.key(own, again)),
                    learned,
                    window,
                    Streams.key(own, "scout"));
            if (again > 0 || !anchoring.isLeftBy(posterior.law(), design) || budget.remaining() < 2 * count) {
                Attempt attempt = assessment.tested(shifted, factors, window, posterior, anchoring.draws(), own);
                return scout.hasOutgrown(posterior.law()) ? attempt.uncovered(Assessment.EDGE) : attempt;
            }
            from = posterior.law();
            guess = from;
            anchoring = Anchoring.of(
                    data, simulations, raw.parameters(), from, design, count, Streams.key(own, "fresh again"));
        }
    }
}
