package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.engine.Approximation;
import org.epabc.internal.engine.ExpectationPropagation;
import org.epabc.internal.engine.History;
import org.epabc.internal.engine.Outcome;
import org.epabc.internal.engine.Outcome.Ending;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Budget;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Likelihood;
import org.epabc.internal.simulation.Spread;

/** Runs EP at the tolerance that the user gave, or at the series of tolerances that choosing one takes. */
final class Tolerance {
    /** The acceptance rate of the median site at which a search begins. */
    private static final double FIRST_RATE = 0.2;

    private static final double SEARCH_ACCURACY = 0.25;
    private static final int SITES = 48;
    private static final int MOST_LEVELS = 25;

    /** The paper's rule has settled when it moves epsilon by less than this share. */
    private static final double RULE_SETTLED = 0.03;

    private final Dispatcher dispatcher;
    private final Settings settings;
    private final History history;
    private final Ball exact;

    /** The last outcome, with the reason for its epsilon and what the user should know about that choice. */
    record Chosen(Outcome outcome, String reason, List<Warning> warnings) {}

    Tolerance(Dispatcher dispatcher, Settings settings, History history) {
        this.dispatcher = dispatcher;
        this.settings = settings;
        this.history = history;
        exact = new Ball(0, settings.norm(), settings.scaleSummaries());
    }

    Chosen solve(Approximation prior) {
        double given = settings.epsilon() instanceof Epsilon.Fixed fixed ? fixed.value() : 0;
        Approximation start = Pilot.start(dispatcher, prior, exact.withEpsilon(given));
        history.step(start, 0, dispatcher.budget().used());
        if (dispatcher.likelihood().sites() == 0) {
            return new Chosen(run(start, Double.NaN, settings.accuracy()), "No factor is simulated.", List.of());
        }
        if (settings.epsilon() instanceof Epsilon.Fixed) {
            return new Chosen(run(start, given, settings.accuracy()), "It was given.", List.of());
        }
        Outcome first = descend(start);
        if (!first.isConverged()) {
            return new Chosen(first, "The search stopped at its first value.", List.of());
        }
        return settings.epsilon() instanceof Epsilon.Acceptance rule
                ? byAcceptance(first, rule.rate())
                : automatic(first);
    }

    /** Alternates loose fits with the tolerance that suits them, until that stops falling. */
    private Outcome descend(Approximation start) {
        Likelihood likelihood = dispatcher.likelihood();
        // The prior predictive can be far wider than the data, and a ball that holds all the data says nothing.
        double spread =
                exact.scaled() ? 1 : Arrays.stream(likelihood.scales(0)).max().orElseThrow();
        double epsilon =
                Math.min(typicalDistance(start).orElse(spread), likelihood.sites() < 5 ? Double.MAX_VALUE : spread / 2);
        Outcome outcome = run(start, epsilon, loose());
        for (int level = 1; level < MOST_LEVELS && outcome.isConverged(); level++) {
            double next = typicalDistance(outcome.q()).orElse(epsilon);
            if (!(next < 0.7 * epsilon)) {
                break;
            }
            Outcome lower = run(outcome.q(), next, loose());
            if (!lower.isConverged()) {
                break;
            }
            epsilon = next;
            outcome = lower;
        }
        return outcome;
    }

    /** Halves epsilon until the posterior stops moving. The bias goes with its square, so a third of the last move is left. */
    private Chosen automatic(Outcome first) {
        Budget budget = dispatcher.budget();
        boolean precise = first.q().error() <= settings.accuracy();
        long before = precise ? 0 : budget.used();
        Outcome wide = precise ? first : run(first.q(), first.ball().epsilon(), settings.accuracy());
        if (!wide.isConverged()) {
            return new Chosen(wide, "The search stopped at its first value.", List.of());
        }
        int dimension = dispatcher.likelihood().observed(0).length;
        for (int level = 1; wide.ball().epsilon() > 0; level++) {
            if ((double) (budget.used() - before) * Math.pow(2, dimension) > budget.remaining()
                    || level > MOST_LEVELS) {
                return unfinished(wide, Ending.OUT_OF_SIMULATIONS, "the budget would not pay for a smaller one");
            }
            before = budget.used();
            Outcome narrow = run(wide.q(), halve(wide), settings.accuracy());
            if (!narrow.isConverged()) {
                return unfinished(
                        wide,
                        narrow.ending() == Ending.UNMATCHED ? Ending.OUT_OF_SIMULATIONS : narrow.ending(),
                        "the fit at " + Text.number(narrow.ball().epsilon()) + " did not converge");
            }
            double shift = narrow.q().shiftFrom(wide.q());
            double noise = Math.hypot(narrow.q().error(), wide.q().error())
                    * Math.sqrt(Math.log(2.0 * wide.q().origin().length));
            if (narrow.ball().epsilon() > 0 && shift <= 2 * settings.accuracy() + noise) {
                return new Chosen(
                        narrow,
                        "Halving it from " + Text.number(wide.ball().epsilon()) + " moved the posterior by only "
                                + Text.number(shift) + " sd.",
                        List.of());
            }
            wide = narrow;
        }
        return new Chosen(wide, "The data are discrete and can be matched exactly.", List.of());
    }

    private Chosen unfinished(Outcome kept, Ending ending, String why) {
        Warning warning = new Warning(
                "epsilon-unsettled",
                "The search for epsilon stopped at " + Text.number(kept.ball().epsilon())
                        + " before the posterior was seen to stop moving: " + why + ".",
                "Raise the budget or loosen the accuracy, or set epsilon yourself if this value will do.");
        return new Chosen(kept.endedBy(ending), "It is the smallest that was reached: " + why + ".", List.of(warning));
    }

    /** Half the tolerance, or 0 where that admits exact matches only. */
    private double halve(Outcome outcome) {
        double half = outcome.ball().epsilon() / 2;
        if (!dispatcher.observations().isDiscrete()) {
            return half;
        }
        List<double[]> distances = distances(
                outcome.q(), Probe.spread(dispatcher.likelihood().sites(), SITES), 4, UnaryOperator.identity());
        boolean between = distances.stream().flatMapToDouble(Arrays::stream).anyMatch(d -> d > 0 && d <= half);
        return between || distances.isEmpty() ? half : 0;
    }

    /** The recipe of section 3.2, repeated until the tolerance and the posterior agree. */
    private Chosen byAcceptance(Outcome first, double rate) {
        int[] all = IntStream.range(0, dispatcher.likelihood().sites()).toArray();
        int draws = (int) Math.min(256, Math.ceil(1 / rate));
        Outcome outcome = first;
        double epsilon = first.ball().epsilon();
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
                        Probe.spread(dispatcher.likelihood().sites(), SITES),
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
        double[][] points = q.draw(dispatcher.unitPoints(256));
        return dispatcher.summaries(sites, points, q.origin(), draws).stream()
                .flatMap(group ->
                        Arrays.stream(group.sites()).mapToObj(site -> keep.apply(group.distances(site, exact))))
                .toList();
    }

    private double loose() {
        return Math.max(SEARCH_ACCURACY, settings.accuracy());
    }

    private Outcome run(Approximation start, double epsilon, double accuracy) {
        Settings level = settings.toBuilder().accuracy(accuracy).build();
        return new ExpectationPropagation(dispatcher, level, history, start, exact.withEpsilon(epsilon)).run();
    }
}
