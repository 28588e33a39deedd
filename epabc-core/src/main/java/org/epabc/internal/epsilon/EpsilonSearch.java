package org.epabc.internal.epsilon;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.counted.CountedFactors;
import org.epabc.internal.likelihood.counted.Counter;
import org.epabc.internal.likelihood.counted.Distances;
import org.epabc.internal.likelihood.counted.NearestDraws;
import org.epabc.internal.likelihood.counted.Survey;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Shift;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.start.Pilot;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.text.Text;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;

/** Runs EP at the tolerance that the user gave, or at the series of tolerances that choosing one takes. */
public final class EpsilonSearch {
    /** The acceptance rate of the median site at which a search begins. */
    private static final double FIRST_RATE = 0.2;

    private static final double SEARCH_ACCURACY = 0.25;
    private static final int MOST_LEVELS = 25;

    /** The paper's rule has settled when it moves epsilon by less than this share. */
    private static final double RULE_SETTLED = 0.03;

    private static final int PILOT_SITES = 12;

    /** The share of a fit's simulations that a look at half of its epsilon is meant to take, and may take at most. */
    private static final double HALVING_SHARE = 0.08;

    private static final double MOST_HALVING_SHARE = 0.5;
    private static final double FINEST_HALVING = 0.4;

    private final SummarySampler sampler;
    private final Counter counter;
    private final Sites data;
    private final Settings settings;
    private final Solver solver;
    private final Function<FactorSource, Target> targets;

    /**
     * The last outcome, with the reason for its epsilon.
     *
     * @param shortfall the warning that explains its ending, if EP's own ending does not
     * @param caveat the warning that goes beside those of EP's own ending
     */
    private record Chosen(Level level, String reason, Optional<Warning> shortfall, Optional<Warning> caveat) {
        Chosen(Level level, String reason) {
            this(level, reason, Optional.empty(), Optional.empty());
        }
    }

    /** The outcome at one epsilon. */
    private record Level(Outcome outcome, Ball ball) {
        Approximation q() {
            return outcome.q();
        }

        double epsilon() {
            return ball.epsilon();
        }

        boolean isConverged() {
            return outcome.isConverged();
        }
    }

    /** {@code targets} completes the counted factors with the others. */
    public EpsilonSearch(
            SummarySampler sampler, Settings settings, Solver solver, Function<FactorSource, Target> targets) {
        this.sampler = sampler;
        this.settings = settings;
        this.solver = solver;
        this.targets = targets;
        counter = new Counter(sampler);
        data = sampler.sites();
    }

    public Solution solve(Approximation prior) {
        Chosen chosen = choose(prior);
        Level level = chosen.level();
        double[] scales = data.simulated() > 0 ? level.ball().scales(data, 0) : new double[0];
        boolean scaled = level.ball().scaled() || Arrays.stream(scales).anyMatch(scale -> scale != 1);
        return new Solution(
                level.outcome(),
                new Solution.Tolerance(
                        level.epsilon(),
                        chosen.reason() + shape(level.ball(), scaled),
                        scaled ? scales : new double[0]),
                chosen.shortfall().stream().toList(),
                spreads -> Stream.concat(chosen.caveat().stream(), wide(level, prior, spreads).stream())
                        .toList());
    }

    private Chosen choose(Approximation prior) {
        Ball exact = new Ball(0, settings.norm(), settings.scaleSummaries());
        if (data.simulated() == 0) {
            solver.history().step(prior, 0, sampler.budget().used());
            return new Chosen(
                    run(prior, exact.withEpsilon(Double.NaN), settings.accuracy()), "No factor is simulated.");
        }
        if (settings.epsilon() instanceof Epsilon.Fixed fixed) {
            Ball given = exact.withEpsilon(fixed.value());
            return new Chosen(run(start(prior, given), given, settings.accuracy()), "It was given.");
        }
        Ball scaled = Survey.ofObserved(exact, data);
        Approximation start = start(prior, scaled);
        Distances distances = new Distances(sampler, Survey.of(scaled, sampler, start));
        Level first = descend(start, distances);
        if (!first.isConverged()) {
            return unstarted(first);
        }
        return settings.epsilon() instanceof Epsilon.Acceptance rule
                ? byAcceptance(first, rule.rate(), distances)
                : automatic(first, distances);
    }

    private Approximation start(Approximation prior, Ball ball) {
        Approximation start = Pilot.start(prior, new NearestDraws(sampler, ball, PILOT_SITES), sampler.keys());
        solver.history().step(start, 0, sampler.budget().used());
        return start;
    }

    /** Alternates loose fits with the tolerance that suits them, until that stops falling. */
    private Level descend(Approximation start, Distances distances) {
        Ball ball = distances.survey().ball();
        double[] scales = ball.scales(data, 0);
        double spread = IntStream.range(0, scales.length)
                .mapToDouble(j -> data.scales(0)[j] / scales[j])
                .max()
                .orElseThrow();
        // The prior predictive can be far wider than the data, and a ball that holds all the data says nothing.
        double widest = data.simulated() < Survey.FEWEST_SITES ? Double.MAX_VALUE : spread / 2;
        Level level = run(
                start,
                ball.withEpsilon(Math.min(distances.typical(start, FIRST_RATE).orElse(spread), widest)),
                loose());
        for (int count = 1; count < MOST_LEVELS && level.isConverged(); count++) {
            double next = distances.typical(level.q(), FIRST_RATE).orElse(level.epsilon());
            if (!(next < 0.7 * level.epsilon())) {
                break;
            }
            Level lower = run(level, next, loose());
            if (!lower.isConverged()) {
                break;
            }
            level = lower;
        }
        return level;
    }

    /** Halves epsilon until the bias that is left is within the accuracy. */
    private Chosen automatic(Level first, Distances distances) {
        Budget budget = sampler.budget();
        boolean precise = first.q().error() <= settings.accuracy();
        long before = precise ? 0 : budget.used();
        Level level = precise ? first : run(first, first.epsilon(), settings.accuracy());
        if (!level.isConverged()) {
            return unstarted(level);
        }
        List<Approximation> series = new ArrayList<>(List.of(level.q()));
        while (level.epsilon() > 0) {
            double bias = Bias.of(series);
            if (series.size() > Bias.HALVINGS && bias <= settings.accuracy()) {
                return new Chosen(
                        level,
                        "Halving it " + (series.size() - 1) + " times left a bias of about " + sds(bias) + " or less.");
            }
            if ((double) (budget.used() - before) * growth(level.ball()) > budget.remaining()
                    || series.size() > MOST_LEVELS) {
                return unfinished(level, Ending.OUT_OF_SIMULATIONS, bias, "the budget would not pay for a smaller one");
            }
            before = budget.used();
            double half = level.epsilon() / 2;
            boolean exact = counter.isDiscrete() && distances.admitsOnlyExact(level.q(), half);
            Level narrow = run(level, exact ? 0 : half, settings.accuracy());
            if (!narrow.isConverged()) {
                Ending ending = narrow.outcome().ending();
                return unfinished(
                        level,
                        ending == Ending.UNMATCHED ? Ending.OUT_OF_SIMULATIONS : ending,
                        bias,
                        "the fit at " + Text.number(narrow.epsilon()) + " did not converge");
            }
            level = narrow;
            series.add(level.q());
        }
        return new Chosen(level, "The data are discrete and can be matched exactly.");
    }

    /** The recipe of section 3.2, repeated until the tolerance and the posterior agree. */
    private Chosen byAcceptance(Level first, double rate, Distances distances) {
        Level level = first;
        double epsilon = first.epsilon();
        for (int count = 0; count < MOST_LEVELS && level.isConverged(); count++) {
            double last = epsilon;
            epsilon = distances.largest(level.q(), rate).orElse(last);
            if (Math.abs(epsilon - last) <= RULE_SETTLED * epsilon) {
                break;
            }
            level = run(level, epsilon, loose());
        }
        return new Chosen(
                level.isConverged() ? run(level, epsilon, settings.accuracy()) : level,
                "It is about the least at which every site accepts " + Text.percent(rate) + " of its simulations.");
    }

    private static Chosen unstarted(Level first) {
        return new Chosen(
                first,
                "The search stopped at its first value.",
                Optional.empty(),
                first.epsilon() > 0
                        ? Optional.of(unsettled(first, Double.NaN, "the fit at that value did not converge"))
                        : Optional.empty());
    }

    private static Chosen unfinished(Level kept, Ending ending, double bias, String why) {
        return new Chosen(
                new Level(kept.outcome().endedBy(ending), kept.ball()),
                "It is the smallest that was reached: " + why + ".",
                Optional.of(unsettled(kept, bias, why)),
                Optional.empty());
    }

    private static Warning unsettled(Level kept, double bias, String why) {
        String left = Double.isNaN(bias)
                ? "Its bias was not measured and may be many posterior sds"
                : "The moves so far suggest a bias of " + sds(bias) + ", and it may be more";
        return new Warning(
                "epsilon-unsettled",
                "The search for epsilon stopped at " + Text.number(kept.epsilon()) + ": " + why + ". " + left
                        + ". The Monte Carlo error does not include that.",
                "Raise the budget and go on with --resume, or use a summary with fewer components.");
    }

    private Optional<Warning> wide(Level level, Approximation prior, double[][] spreads) {
        if (!(level.epsilon() > 0)) {
            return Optional.empty();
        }
        WideEpsilon wide = new WideEpsilon(
                level.outcome(), level.ball(), data, sampler.components().prior());
        return isAutomatic()
                ? wide.check(prior, spreads, Optional.empty(), "Ask for a finer accuracy, or give a smaller epsilon.")
                : wide.check(prior, spreads, halving(level), "Lower epsilon, or use epsilon: auto.");
    }

    /** A rough look at half of the epsilon of a converged fit. */
    private Optional<Shift> halving(Level level) {
        Budget budget = sampler.budget();
        if (!level.isConverged() || budget.isSpent()) {
            return Optional.empty();
        }
        double error = Math.max(FINEST_HALVING, settings.accuracy() * Math.sqrt(growth(level.ball()) / HALVING_SHARE));
        Target half = target(level.ball().withEpsilon(level.epsilon() / 2));
        return Optional.of(budget.allowing(
                (long) (MOST_HALVING_SHARE * (double) budget.used()), () -> solver.shift(half, level.q(), error)));
    }

    /** The factor by which halving epsilon raises the cost of a fit. */
    private double growth(Ball ball) {
        return Math.pow(
                2,
                IntStream.range(0, data.simulated())
                        .map(site -> ball.inexact(data.observed(site)).length)
                        .max()
                        .orElseThrow());
    }

    /** What the run chose of the ball besides its radius. */
    private String shape(Ball ball, boolean scaled) {
        return (scaled && !settings.scaleSummaries()
                        ? " The components are in unlike units, so each was divided by its spread."
                        : "")
                + (ball.hasAtoms() ? " Values that the simulator gives exactly were matched exactly." : "");
    }

    private static String sds(double bias) {
        return Text.number(Math.ceil(100 * bias) / 100) + " sd";
    }

    private boolean isAutomatic() {
        return settings.epsilon() instanceof Epsilon.Auto;
    }

    private double loose() {
        return Math.max(SEARCH_ACCURACY, settings.accuracy());
    }

    private Level run(Level from, double epsilon, double accuracy) {
        return run(from.q(), from.ball().withEpsilon(epsilon), accuracy);
    }

    private Level run(Approximation start, Ball ball, double accuracy) {
        solver.history().label(ball.epsilon());
        return new Level(solver.solve(target(ball), start, Goal.of(settings).withAccuracy(accuracy)), ball);
    }

    private Target target(Ball ball) {
        return targets.apply(new CountedFactors(sampler, counter, ball, isAutomatic()));
    }
}
