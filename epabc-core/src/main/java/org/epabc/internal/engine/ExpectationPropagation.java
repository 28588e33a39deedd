package org.epabc.internal.engine;

import java.util.List;
import java.util.Optional;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.engine.Outcome.Ending;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.text.Logs;
import org.slf4j.Logger;

/**
 * Repeats passes for one tolerance, in stages: a rough one until the approximation stays put, then ever more precise
 * ones until the measured Monte Carlo error is within the accuracy.
 */
public final class ExpectationPropagation {
    private static final Logger LOG = Logs.of(ExpectationPropagation.class);

    /** The last pass may move the answer by this share of the accuracy. */
    private static final double FINAL_MOVE = 0.1;

    /** And the fixed point may be this share of the accuracy away, where passes approach it slowly. */
    private static final double FINAL_GAP = 0.3;

    /** An earlier stage is left once a pass moves the answer by less than this share of its aim. */
    private static final double STAGE_MOVE = 0.6;

    /** A move of up to this many of its own standard errors is put down to noise. */
    private static final double NOISE_MOVE = 2.5;

    /** Independent passes are averaged in twos at least, so each may be this much less precise than the answer. */
    private static final double AVERAGED = 1.35;

    /** An aim that is this share of the accuracy, and still falls short, is not going to reach it. */
    private static final double STALLED_AIM = 0.02;

    /**
     * While the approximation still travels, sites are refitted at different places within a pass. With many sites their
     * mismatches then keep it wandering, unless each takes only a part of its step.
     */
    private static final double ROUGH_ALPHA = 0.5;

    private static final double WARM_AIM = 2.5;

    /** Passes from a warm start are not damped, so they need more precision than this share of the loosest aim. */
    private static final double WARM_SHARE = 0.6;

    /** Noise of this many standard deviations throws the approximation off the pool that it came from. */
    private static final double LOUD = 1;

    private static final int MOST_QUIETINGS = 6;
    private static final int MOST_RETRIES = 4;
    private static final int MOST_UNSETTLED = 80;
    private static final int CLOSING_PASSES = 6;

    private final Dispatcher dispatcher;
    private final Settings settings;
    private final History history;
    private final Approximation q;
    private final Ball ball;
    private final Damping damping = new Damping();
    private Hybrids hybrids;
    private Aim aim;
    private Pass previous;
    private Outcome lastStage;
    private int passesAtAim;
    private int averaged;
    private int unsettled;
    private int closing;
    private int retries;
    private int quietings;
    private double expectedSimulations;

    /** Prepares to go on from a copy of {@code start}. */
    public ExpectationPropagation(
            Dispatcher dispatcher, Settings settings, History history, Approximation start, Ball ball) {
        this.dispatcher = dispatcher;
        this.settings = settings;
        this.history = history;
        this.ball = ball;
        q = start.copy();
        q.setResponse(Response.NONE);
        hybrids = new Hybrids(dispatcher, q, ball);
        Aim loosest = Aim.loosest(q.family());
        // A start that has an error of its own is the answer for another tolerance, and is near already.
        aim = Double.isNaN(q.error())
                ? loosest
                : new Aim(Math.min(WARM_SHARE * loosest.error(), WARM_AIM * settings.accuracy()), false);
        previous = Pass.none(q);
        lastStage = outcome(Ending.OUT_OF_PASSES);
    }

    /** Runs until the approximation has converged at the accuracy of the settings, or cannot. */
    public Outcome run() {
        while (history.passes().size() < settings.maxPasses()) {
            Pass pass = pass();
            List<SiteUpdater.Residuals> residuals = List.of();
            if (isSettled(pass) && !aim.rough() && !dispatcher.budget().isOutOfTime()) {
                // This may raise the error and tighten the test.
                residuals = hybrids.residuals(aim);
                if (hybrids.recycles()) {
                    q.setResponse(Response.of(q.family(), residuals, direction -> hybrids.slope(direction, aim)));
                }
            }
            boolean settled = isSettled(pass);
            record(pass, settled);
            Optional<Outcome> end = dispatcher.budget().isSpent() ? close(settled) : advance(settled, residuals);
            if (end.isPresent()) {
                return end.get();
            }
        }
        return outcome(unsettled > 2 && damping.hasSwung() ? Ending.UNSETTLED : Ending.OUT_OF_PASSES);
    }

    private Pass pass() {
        int number = history.passes().size() + 1;
        if (q.recentre() || hybrids.isOutdated()) {
            hybrids = new Hybrids(dispatcher, q, ball);
        }
        if (number == settings.maxPasses() && !damping.hasSwung()) {
            // The last pass that is allowed has to stand by itself.
            aim = new Aim(Math.min(aim.error(), settings.accuracy()), false);
        }
        dispatcher.budget().announce(aim.rough() ? "exploring" : "converging", number, expectedSimulations, q.error());
        List<int[]> blocks =
                Schedule.blocks(dispatcher.components().scheduler(), number, hybrids.active(), settings.seed());
        passesAtAim++;
        return new Sweep(dispatcher, q, hybrids, history).run(blocks, aim, alpha(), settings.damping() == null);
    }

    private double alpha() {
        Double chosen = settings.damping();
        if (chosen != null) {
            return chosen;
        }
        if (aim.rough()) {
            return Math.min(damping.alpha(), history.passes().isEmpty() ? 1 : ROUGH_ALPHA);
        }
        // An updater that cannot be as precise as asked is steadied by taking less of each pass.
        double steady = hybrids.recycles() || !(previous.ownError() > 0)
                ? 1
                : Math.pow(1.5 * Aim.loosest(q.family()).error() / previous.ownError(), 2);
        return Math.min(Math.min(damping.alpha(), Math.max(0.1, steady)), 1.0 / (averaged + 1));
    }

    private boolean isSettled(Pass pass) {
        boolean couldEnd = !aim.rough() && q.error() <= settings.accuracy();
        if (couldEnd && pass.partial()) {
            return false;
        }
        double gain = q.response().gain();
        if (pass.move()
                < (couldEnd
                        ? settings.accuracy() * Math.min(FINAL_MOVE, FINAL_GAP / gain)
                        : STAGE_MOVE * aim.error())) {
            return true;
        }
        boolean fresh = !hybrids.recycles()
                || (passesAtAim > 1 && pass.simulations() > 0 && previous.simulations() > 0 && gain < 2);
        return fresh
                && pass.move()
                        < NOISE_MOVE
                                * (hybrids.recycles() ? Math.min(pass.surprise(), 2 * aim.error()) : pass.surprise())
                && !history.passes().isEmpty();
    }

    private void record(Pass pass, boolean settled) {
        if (!settled
                && (passesAtAim > 1 || pass.detour() > 1)
                && !history.passes().isEmpty()) {
            damping.observe(previous, pass);
        }
        unsettled = settled ? 0 : unsettled + 1;
        previous = pass;
        history.pass(q, pass, ball, dispatcher.budget().used());
        LOG.debug(
                "pass {}: {}, error {}, move {}, detour {}, gain {}, simulations {}",
                history.passes().size(),
                aim,
                q.error(),
                pass.move(),
                pass.detour(),
                q.response().gain(),
                dispatcher.budget().used());
    }

    /** Ends the run, or sets the aim of the next pass. */
    private Optional<Outcome> advance(boolean settled, List<SiteUpdater.Residuals> residuals) {
        if (!settled) {
            quieten();
            return unsettled < MOST_UNSETTLED ? Optional.empty() : Optional.of(outcome(Ending.UNSETTLED));
        }
        lastStage = outcome(Ending.OUT_OF_SIMULATIONS);
        if (!aim.rough() && !previous.putOff().isEmpty()) {
            return retry();
        }
        boolean recycles = hybrids.recycles();
        double target = settings.accuracy() * (recycles ? 1 : AVERAGED);
        double measured = recycles ? q.error() : previous.ownError();
        if (!recycles && !aim.rough() && (averaged > 0 || Math.min(measured, 1.5 * aim.error()) <= target)) {
            averaged++;
        }
        if (!aim.rough() && q.error() <= settings.accuracy() && (recycles || averaged > 1)) {
            return Optional.of(new Outcome(Ending.CONVERGED, q, ball, previous, residuals));
        }
        boolean stalled = aim.error() < STALLED_AIM * settings.accuracy();
        if (!stalled && averaged != 1) {
            // Errors fall with the root of the simulations. Much of what is used so far went into finding the way.
            double growth = Math.pow(measured / settings.accuracy(), 2) * (aim.rough() ? 0.3 : 0.7);
            expectedSimulations = dispatcher.budget().used() * Math.max(1.2, growth);
            aim = q.response().amplifies() ? aim.halfway(target, measured) : aim.towards(target, measured);
            passesAtAim = 0;
        }
        return stalled && recycles ? Optional.of(outcome(Ending.STALLED)) : Optional.empty();
    }

    /** A stage so noisy that every pass needs a new pool would never settle, and can wander off for good. */
    private void quieten() {
        boolean restless = hybrids.recycles() && !aim.rough() && passesAtAim > 1 && previous.simulations() > 0;
        if (restless && q.error() > LOUD && quietings++ < MOST_QUIETINGS) {
            LOG.debug("too noisy to settle: {}", aim);
            aim = aim.finer();
            passesAtAim = 0;
        }
    }

    /** After a settled pass that put sites off. Where they had acceptances enough, noise had thrown their cavities off. */
    private Optional<Outcome> retry() {
        if (previous.putOff().stream().anyMatch(outcome(Ending.UNMATCHED)::lacksAcceptances)) {
            return passesAtAim > 1 ? Optional.of(outcome(Ending.UNMATCHED)) : Optional.empty();
        }
        aim = aim.finer();
        passesAtAim = 0;
        return retries++ < MOST_RETRIES ? Optional.empty() : Optional.of(outcome(Ending.UNSETTLED));
    }

    /** With the budget spent, settles on the simulations at hand, and returns the better of that and the last stage. */
    private Optional<Outcome> close(boolean settled) {
        boolean outOfTime = dispatcher.budget().isOutOfTime();
        if (!outOfTime && !settled && hybrids.recycles() && closing++ < CLOSING_PASSES) {
            return Optional.empty();
        }
        Ending ending = outOfTime ? Ending.OUT_OF_TIME : Ending.OUT_OF_SIMULATIONS;
        int missing =
                previous.putOff().cardinality() - lastStage.last().putOff().cardinality();
        boolean worse =
                missing > 0 || (missing == 0 && q.error() > lastStage.q().error());
        return Optional.of(worse ? lastStage.endedBy(ending) : outcome(ending));
    }

    private Outcome outcome(Ending ending) {
        return new Outcome(ending, q.copy(), ball, previous, List.of());
    }
}
