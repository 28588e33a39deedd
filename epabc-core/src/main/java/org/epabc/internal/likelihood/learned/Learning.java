package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.DrawTask;
import org.epabc.internal.likelihood.learned.density.Draws;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.likelihood.learned.density.Jitter;
import org.epabc.internal.likelihood.learned.density.TrainingTask;
import org.epabc.internal.likelihood.learned.fresh.Bias;
import org.epabc.internal.likelihood.learned.fresh.FreshDraws;
import org.epabc.internal.likelihood.learned.fresh.Misfit;
import org.epabc.internal.random.Streams;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Settings;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;
import org.epabc.internal.text.Logs;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** Learns the likelihood: rounds find where to simulate, and ensembles are then trained until one is good enough. */
public final class Learning {
    private static final Logger LOG = Logs.of(Learning.class);

    private static final int MEMBERS = 4;
    private static final int REPLICATES = 16;
    private static final int FRESH_REPLICATES = 32;

    /** The shares of the accuracy that the fresh draws' noise, the members' spread and the refinement may each take. */
    private static final double FRESH_SHARE = 0.5;

    private static final double MEMBERS_SHARE = 0.8;
    private static final double REFINEMENT_SHARE = 0.33;

    /** A member's first draws, as a multiple of the sites over the squared accuracy, which no method can do without. */
    private static final double FIRST_DRAWS = 1.5;

    /** Beyond this many points for a member, each gets twice the draws, which halves the memory and costs no precision. */
    private static final int MANY_POINTS = 1 << 15;

    /** The fresh draws are at least this share of all, so that their noise shrinks when the training is costly. */
    private static final double FRESH_PART = 0.1;

    private static final int FEWEST_POINTS = 1024;
    private static final int FEWEST_FRESH_POINTS = 768;

    /** The run gives up beyond this many draws for a member, over the squared accuracy, or this many for each site if that is more. */
    private static final double MOST_DRAWS = 48_000;

    private static final double MOST_DRAWS_PER_SITE = 8;
    private static final int MOST_ATTEMPTS = 7;
    private static final int MOST_ROOM = 4;
    private static final double LEAST_GROWTH = 2;
    private static final double LIKE_GROWTH = 4;
    private static final double MOST_GROWTH = 10;

    /** Fresh draws are made again when the posterior has moved from them by more than this divergence for each parameter. */
    private static final double MOVED = 1.5;

    private final Workspace workspace;
    private final Settings settings;
    private final Budget budget;

    private final Simulations simulations;
    private final PosteriorSearch posteriors;
    private final Rounds rounds;
    private final double floor;
    private final Conclusion conclusion;
    private final TrainingClock clock = new TrainingClock(System::nanoTime);
    private List<List<Draws>> fresh = List.of();
    private Mixture freshFrom;
    private double trainedOn;
    private @Nullable Attempt latest;

    /** {@code targets} completes the learned factors with the others. */
    public Learning(Workspace workspace, Settings settings, Function<FactorSource, Target> targets) {
        this.workspace = workspace;
        this.settings = settings;

        budget = workspace.budget();
        double epsilon = settings.epsilon() instanceof Epsilon.Fixed fixed ? fixed.value() : 0;
        Jitter jitter = new Jitter(epsilon, settings.norm(), settings.scaleSummaries());
        posteriors = workspace.components().prior().populations().isEmpty()
                ? new Posteriors(workspace, targets)
                : new GroupedSearch(workspace);
        simulations = new Simulations(workspace, posteriors, jitter, MEMBERS);
        rounds = new Rounds(workspace, simulations, posteriors);
        floor = workspace.sites().simulated() / square(settings.accuracy());
        freshFrom = rounds.design().core();
        conclusion = new Conclusion(workspace, settings, jitter, targets, REFINEMENT_SHARE * settings.accuracy());
    }

    /** The worker's side of the tasks that learn. */
    public static Map<Integer, Task.Handler> handlers(Worker worker) {
        return Map.of(
                DrawTask.KIND, (in, out) -> DrawTask.run(worker, in, out),
                TrainingTask.KIND, (in, out) -> TrainingTask.run(worker, in, out));
    }

    public Learned solve(Approximation prior, Solver solver) {
        boolean spent;
        try {
            rounds.closeIn(name -> budget.announce(name, 0, budget.used() + firstCost(), Double.NaN));
            spent = !improve();
        } catch (BudgetSpent e) {
            spent = true;
        }

        if (latest == null && posteriors instanceof GroupedSearch search) {
            return conclusion.withoutLikelihood(ending -> search.abandon(solver, ending));
        }
        return latest == null
                ? conclusion.withoutLikelihood(prior, rounds.design(), solver)
                : conclusion.from(latest, spent, isGood(latest), prior, solver);
    }

    /** Adds draws and room until the ensemble is good, or more would not help. Returns false if the budget is short. */
    private boolean improve() {
        double most = Math.max(MOST_DRAWS / square(settings.accuracy()), MOST_DRAWS_PER_SITE * floor) / REPLICATES;
        double wanted = firstPoints();
        double held = 0;
        int room = 1;
        for (int number = 1; ; number++) {
            double spare = (double) budget.remaining() - (number == 1 ? (double) freshPoints() * FRESH_REPLICATES : 0);
            int points = (int) Math.min(wanted - held, 0.9 * spare / (MEMBERS * REPLICATES));
            if (points < Math.max(32, held / 4)) {
                return false;
            }
            held += points;
            trainedOn = held * MEMBERS * REPLICATES;
            Attempt attempt = attempt(number, points, room);
            clock.stop();
            latest = attempt;
            LOG.debug(
                    "training {}: room {}, simulations {}, means {}, spreads {}, {}, covered {}",
                    number,
                    room,
                    budget.used(),
                    attempt.disagreement().ofMeans(),
                    attempt.disagreement().ofSpreads(),
                    attempt.misfit(),
                    attempt.isCovered());
            if (isGood(attempt)
                    || (number > 1 && isBeyondHelp(attempt))
                    || number == MOST_ATTEMPTS
                    || held * LEAST_GROWTH > most * 1.5) {
                return true;
            }
            double growth = Math.max(
                    square(attempt.disagreement().largest() / (MEMBERS_SHARE * settings.accuracy())) * 1.5,
                    attempt.misfit().divergence() / square(settings.accuracy()));
            // Many draws would be wasted on a design that has followed the posterior and still not caught up.
            double mostGrowth = number == 1 || attempt.isCovered() ? MOST_GROWTH : LEAST_GROWTH;
            wanted = Math.min(most, held * Math.max(LEAST_GROWTH, Math.min(mostGrowth, growth)));
            // The first ensemble is small, so its misfit may be mere noise.
            room = Math.min(
                    MOST_ROOM, room + (number > 1 && (number > 2 || !attempt.fits(settings.accuracy())) ? 1 : 0));
            rounds.follow(attempt, !attempt.isCovered() || !attempt.fits(settings.accuracy()));
        }
    }

    private Attempt attempt(int number, int points, int room) {
        double error = latest == null ? Double.NaN : latest.error();
        double expected = budget.used()
                + (double) points * MEMBERS * REPLICATES
                + (fresh.isEmpty() ? (double) freshPoints() * FRESH_REPLICATES : 0);
        Design design = rounds.design();
        budget.announce("simulating for training " + number, 0, expected, error);
        int times = points > MANY_POINTS ? 2 : 1;
        Ensemble raw = simulations.train(
                design,
                MEMBERS,
                points / times,
                times * REPLICATES,
                room,
                () -> budget.announce(clock.start(number, trainedOn, room), 0, (double) budget.used(), error));
        budget.announce("testing training " + number, 0, (double) budget.used(), error);
        Posterior rough = posteriors.rough(raw, design);
        if (fresh.isEmpty()) {
            drawFresh(rough);
        } else if (latest != null && freshPoints() > 2 * freshHeld() && canDrawFresh()) {
            drawFresh(latest.posterior());
        }
        Ensemble ensemble = corrected(raw);
        Posterior posterior = posteriors.full(ensemble, design, rough.mixture());
        if (hasMoved(posterior) && canDrawFresh()) {
            drawFresh(posterior);
            ensemble = corrected(raw);
            posterior = posteriors.full(ensemble, design, posterior.mixture());
        }
        long key = workspace.keys().next();
        Misfit misfit = fresh(ensemble).stream()
                .map(draws -> Misfit.of(draws, key))
                .max(Comparator.comparingDouble(Misfit::divergence))
                .orElseThrow();
        double draws = (double) freshHeld() * FRESH_REPLICATES;
        double noise = Math.sqrt(workspace.sites().simulated() / draws);
        Disagreement disagreement = posterior.disagreement();
        // Stopping at the first small estimate favours one that is small by chance, so a like attempt's counts too.
        double before = 1 - points * (double) MEMBERS * REPLICATES / trainedOn;
        if (latest != null && latest.fits(settings.accuracy()) && before * LIKE_GROWTH >= 1) {
            disagreement = disagreement.pooledWith(latest.disagreement(), Math.sqrt(before));
        }
        return new Attempt(ensemble, design, posterior, fresh(ensemble), disagreement, noise, misfit);
    }

    private int freshHeld() {
        return fresh.stream().mapToInt(List::size).sum();
    }

    private boolean canDrawFresh() {
        return budget.remaining() >= ((long) freshPoints() + simulations.laws().size()) * FRESH_REPLICATES;
    }

    private Ensemble corrected(Ensemble raw) {
        return new Ensemble(
                workspace.runner(), fresh(raw).stream().map(Bias::corrected).toList());
    }

    private boolean hasMoved(Posterior posterior) {
        Mixture mixture = posterior.mixture();
        double moved = posterior.sample().mean(x -> mixture.logDensity(x) - freshFrom.logDensity(x));
        double narrowed = -Arrays.stream(freshFrom.draw(workspace.keys().unitPoints(256, mixture.dimension()), 0.5))
                .mapToDouble(x -> Math.max(-50, mixture.logDensity(x) - freshFrom.logDensity(x)))
                .average()
                .orElseThrow();
        return Math.max(moved, narrowed) > MOVED * mixture.dimension();
    }

    private void drawFresh(Posterior posterior) {
        RandomGenerator random = Streams.open(workspace.keys().next());
        fresh = simulations.fresh(groups -> posterior.draw(groups, random), freshPoints(), FRESH_REPLICATES);
        freshFrom = posterior.mixture();
    }

    private List<FreshDraws> fresh(Ensemble ensemble) {
        return IntStream.range(0, fresh.size())
                .mapToObj(
                        k -> new FreshDraws(workspace.runner(), ensemble.laws().get(k), fresh.get(k)))
                .toList();
    }

    private boolean isGood(Attempt attempt) {
        return attempt.error() <= Math.hypot(FRESH_SHARE, MEMBERS_SHARE) * settings.accuracy()
                && attempt.fits(settings.accuracy())
                && attempt.isCovered();
    }

    /** An answer that hangs on an extrapolation gains nothing from the last of its precision. */
    private boolean isBeyondHelp(Attempt attempt) {
        return attempt.error() <= 2 * settings.accuracy()
                && attempt.fits(settings.accuracy())
                && conclusion.extrapolation(attempt).isPresent();
    }

    private double firstPoints() {
        return Math.max(FEWEST_POINTS, FIRST_DRAWS * floor / REPLICATES);
    }

    private int freshPoints() {
        double draws = Math.max(floor / square(FRESH_SHARE), FRESH_PART * trainedOn);
        double wanted = Math.max(FEWEST_FRESH_POINTS, Math.ceil(draws / FRESH_REPLICATES));
        return (int) Math.max(8, Math.min(wanted, 0.4 * (double) budget.total() / FRESH_REPLICATES));
    }

    private double firstCost() {
        return firstPoints() * MEMBERS * REPLICATES + (double) freshPoints() * FRESH_REPLICATES;
    }

    private static double square(double x) {
        return x * x;
    }
}
