package org.epabc.internal.likelihood.counted;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Settings;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;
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
    private static final int SITES = 48;
    private static final int MOST_LEVELS = 25;

    /** The paper's rule has settled when it moves epsilon by less than this share. */
    private static final double RULE_SETTLED = 0.03;

    private static final int PILOT_SITES = 12;

    private final Workspace workspace;
    private final Counter counter;
    private final Sites data;
    private final Settings settings;
    private final Solver solver;
    private final Function<FactorSource, Target> targets;
    private final Ball exact;

    /** The last outcome, with the reason for its epsilon and what the user should know about that choice. */
    private record Chosen(Level level, String reason, List<Warning> warnings) {}

    /** The outcome at one epsilon. */
    private record Level(Outcome outcome, double epsilon) {
        Approximation q() {
            return outcome.q();
        }

        boolean isConverged() {
            return outcome.isConverged();
        }
    }

    /** {@code targets} completes the counted factors with the others. */
    public EpsilonSearch(
            Workspace workspace, Settings settings, Solver solver, Function<FactorSource, Target> targets) {
        this.workspace = workspace;
        this.settings = settings;
        this.solver = solver;
        this.targets = targets;
        counter = new Counter(workspace);
        data = workspace.sites();
        exact = new Ball(0, settings.norm(), settings.scaleSummaries());
    }

    public Solution solve(Approximation prior) {
        Chosen chosen = choose(prior);
        Outcome outcome = chosen.level().outcome();
        Ball ball = exact.withEpsilon(chosen.level().epsilon());
        double[] scales = ball.scaled() && data.simulated() > 0 ? data.scales(0) : new double[0];
        return new Solution(
                outcome,
                new Solution.Tolerance(ball.epsilon(), chosen.reason(), scales),
                chosen.warnings(),
                spreads -> WideEpsilon.check(outcome, ball, data, prior, spreads).stream()
                        .toList());
    }

    private Chosen choose(Approximation prior) {
        double given = settings.epsilon() instanceof Epsilon.Fixed fixed ? fixed.value() : 0;
        Approximation start = data.simulated() == 0
                ? prior
                : Pilot.start(
                        prior,
                        new NearestDraws(workspace.sampler(), exact.withEpsilon(given), PILOT_SITES),
                        workspace.keys());
        solver.history().step(start, 0, workspace.budget().used());
        if (data.simulated() == 0) {
            return new Chosen(run(start, Double.NaN, settings.accuracy()), "No factor is simulated.", List.of());
        }
        if (settings.epsilon() instanceof Epsilon.Fixed) {
            return new Chosen(run(start, given, settings.accuracy()), "It was given.", List.of());
        }
        Level first = descend(start);
        if (!first.isConverged()) {
            return new Chosen(first, "The search stopped at its first value.", List.of());
        }
        return settings.epsilon() instanceof Epsilon.Acceptance rule
                ? byAcceptance(first, rule.rate())
                : automatic(first);
    }

    /** Alternates loose fits with the tolerance that suits them, until that stops falling. */
    private Level descend(Approximation start) {

        // The prior predictive can be far wider than the data, and a ball that holds all the data says nothing.
        double spread = exact.scaled() ? 1 : Arrays.stream(data.scales(0)).max().orElseThrow();
        double epsilon =
                Math.min(typicalDistance(start).orElse(spread), data.simulated() < 5 ? Double.MAX_VALUE : spread / 2);
        Level outcome = run(start, epsilon, loose());
        for (int level = 1; level < MOST_LEVELS && outcome.isConverged(); level++) {
            double next = typicalDistance(outcome.q()).orElse(epsilon);
            if (!(next < 0.7 * epsilon)) {
                break;
            }
            Level lower = run(outcome.q(), next, loose());
            if (!lower.isConverged()) {
                break;
            }
            epsilon = next;
            outcome = lower;
        }
        return outcome;
    }

    /** Halves epsilon until the posterior stops moving. The bias goes with its square, so a third of the last move is left. */
    private Chosen automatic(Level first) {
        Budget budget = workspace.budget();
        boolean precise = first.q().error() <= settings.accuracy();
        long before = precise ? 0 : budget.used();
        Level wide = precise ? first : run(first.q(), first.epsilon(), settings.accuracy());
        if (!wide.isConverged()) {
            return new Chosen(wide, "The search stopped at its first value.", List.of());
        }
        int dimension = data.observed(0).length;
        for (int level = 1; wide.epsilon() > 0; level++) {
            if ((double) (budget.used() - before) * Math.pow(2, dimension) > budget.remaining()
                    || level > MOST_LEVELS) {
                return unfinished(wide, Ending.OUT_OF_SIMULATIONS, "the budget would not pay for a smaller one");
            }
            before = budget.used();
            Level narrow = run(wide.q(), halve(wide), settings.accuracy());
            if (!narrow.isConverged()) {
                return unfinished(
                        wide,
                        narrow.outcome().ending() == Ending.UNMATCHED
                                ? Ending.OUT_OF_SIMULATIONS
                                : narrow.outcome().ending(),
                        "the fit at " + Text.number(narrow.epsilon()) + " did not converge");
            }
            double shift = narrow.q().shiftFrom(wide.q());
            double noise = Math.hypot(narrow.q().error(), wide.q().error())
                    * Math.sqrt(Math.log(2.0 * wide.q().origin().length));
            if (narrow.epsilon() > 0 && shift <= 2 * settings.accuracy() + noise) {
                return new Chosen(
                        narrow,
                        "Halving it from " + Text.number(wide.epsilon()) + " moved the posterior by only "
                                + Text.number(shift) + " sd.",
                        List.of());
            }
            wide = narrow;
        }
        return new Chosen(wide, "The data are discrete and can be matched exactly.", List.of());
    }

    private Chosen unfinished(Level kept, Ending ending, String why) {
        Warning warning = new Warning(
                "epsilon-unsettled",
                "The search for epsilon stopped at " + Text.number(kept.epsilon())
                        + " before the posterior was seen to stop moving: " + why + ".",
                "Raise the budget or loosen the accuracy, or set epsilon yourself if this value will do.");
        return new Chosen(
                new Level(kept.outcome().endedBy(ending), kept.epsilon()),
                "It is the smallest that was reached: " + why + ".",
                List.of(warning));
    }

    /** Half the tolerance, or 0 where that admits exact matches only. */
    private double halve(Level outcome) {
        double half = outcome.epsilon() / 2;
        if (!counter.isDiscrete()) {
            return half;
        }
        List<double[]> distances =
                distances(outcome.q(), Sites.spread(data.simulated(), SITES), 4, UnaryOperator.identity());
        boolean between = distances.stream().flatMapToDouble(Arrays::stream).anyMatch(d -> d > 0 && d <= half);
        return between || distances.isEmpty() ? half : 0;
    }

    /** The recipe of section 3.2, repeated until the tolerance and the posterior agree. */
    private Chosen byAcceptance(Level first, double rate) {
        int[] all = IntStream.range(0, data.simulated()).toArray();
        int draws = (int) Math.min(256, Math.ceil(1 / rate));
        Level outcome = first;
        double epsilon = first.epsilon();
        for (int level = 0; level < MOST_LEVELS && outcome.isConverged(); level++) {
            double last = epsilon;
            epsilon = distances(outcome.q(), all, draws, d -> new double[] {Spread.quantile(d, rate)}).stream()
                    .mapToDouble(quantile -> quantile[0])
                    .filter(Double::isFinite)
                    .max()
                    .orElse(last);
            if (Math.abs(epsilon - last) <= RULE_SETTLED * epsilon) {
                break;
            }
            outcome = run(outcome.q(), epsilon, loose());
        }
        return new Chosen(
                outcome.isConverged() ? run(outcome.q(), epsilon, settings.accuracy()) : outcome,
                "It is about the least at which every site accepts " + Text.percent(rate) + " of its simulations.",
                List.of());
    }

    private OptionalDouble typicalDistance(Approximation q) {
        double[] quantiles = distances(
                        q,
                        Sites.spread(data.simulated(), SITES),
                        4,
                        d -> Arrays.stream(d).filter(Double::isFinite).toArray())
                .stream()
                .filter(d -> d.length > 0)
                .mapToDouble(d -> Spread.quantile(d, FIRST_RATE))
                .toArray();
        return quantiles.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(Spread.median(quantiles));
    }

    /** What {@code keep} makes of each site's predictive distances; nothing if the budget is short. */
    private List<double[]> distances(Approximation q, int[] sites, int draws, UnaryOperator<double[]> keep) {
        double[][] points = q.draw(workspace.keys().unitPoints(256));
        return workspace.sampler().at(sites, points, q.origin(), draws).stream()
                .flatMap(group ->
                        Arrays.stream(group.sites()).mapToObj(site -> keep.apply(exact.distances(data, site, group))))
                .toList();
    }

    private double loose() {
        return Math.max(SEARCH_ACCURACY, settings.accuracy());
    }

    private Level run(Approximation start, double epsilon, double accuracy) {
        solver.history().label(epsilon);
        Target target = targets.apply(new CountedFactors(workspace, counter, exact.withEpsilon(epsilon)));
        return new Level(solver.solve(target, start, Goal.of(settings).withAccuracy(accuracy)), epsilon);
    }
}
