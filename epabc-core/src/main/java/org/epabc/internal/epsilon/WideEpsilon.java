package org.epabc.internal.epsilon;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Shift;
import org.epabc.internal.text.Text;

/** The warning that epsilon hides what the data say. */
record WideEpsilon(Outcome outcome, Ball ball, Sites data, JointPrior priors) {
    /** A ball this wide, in spreads of the simulated summaries, adds about a fifth to their variance. */
    private static final double WIDE = 0.75;

    /** One this wide in a single component leaves little of it. */
    private static final double SWALLOWING = 3;

    private static final double NEARLY_PRIOR = 0.15;

    /** A move, in posterior standard deviations, that matters, and the standard errors by which it must be exceeded. */
    private static final double CLEAR_MOVE = 0.5;

    private static final double STANDARD_ERRORS = 2.5;

    /**
     * Every sign of it, in one warning.
     *
     * @param spreads for each site and component, the spread of the predictive draws
     * @param halving what halving epsilon would do, if that was measured
     */
    Optional<Warning> check(Approximation prior, double[][] spreads, Optional<Shift> halving, String advice) {
        if (!(ball.epsilon() > 0) || !outcome.last().putOff().isEmpty()) {
            return Optional.empty();
        }
        List<String> signs = Stream.of(
                        leavesPrior(prior).or(() -> blurs(spreads)).or(() -> swallows(spreads)),
                        halving.flatMap(this::moves))
                .flatMap(Optional::stream)
                .toList();
        return signs.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        "epsilon-wide",
                        "Epsilon " + Text.number(ball.epsilon()) + " is so wide that " + String.join(". Also, ", signs)
                                + ".",
                        advice));
    }

    private Optional<String> leavesPrior(Approximation prior) {
        return rate() > 0.5
                        && outcome.q().shiftFrom(prior)
                                < NEARLY_PRIOR + 2 * outcome.q().error()
                ? Optional.of("the posterior is nearly the prior: a typical site accepts " + Text.percent(rate())
                        + " of its simulations")
                : Optional.empty();
    }

    private Optional<String> blurs(double[][] spreads) {
        double widest = typical(
                spreads,
                site -> Arrays.stream(ball.inexact(data.observed(site)))
                        .mapToDouble(j -> scaled(spreads, site, j))
                        .max()
                        .orElse(Double.NaN));
        return ball.epsilon() > WIDE * widest && widest > 0 && rate() > 0.3
                ? Optional.of("it blurs the data: the simulated summaries spread by only " + Text.number(widest)
                        + ", so the posterior may be far from the true one")
                : Optional.empty();
    }

    /** Finds a component that is small beside the others, and whose values the ball does not tell apart. */
    private Optional<String> swallows(double[][] spreads) {
        int length = data.observed(0).length;
        double[] scales = ball.scales(data, 0);
        for (int j = 0; j < length && length > 1; j++) {
            int component = j;
            double spread = typical(
                    spreads,
                    site -> isBlurred(site, length, component) ? scaled(spreads, site, component) : Double.NaN);
            if (spread > 0 && swallows(ball.epsilon() * scales[j], spread * scales[j], observed(length, j))) {
                return Optional.of("it swallows component " + (j + 1)
                        + " of the summary, whose simulated values spread by only " + Text.number(spread)
                        + ", so what that component says of the parameters is blurred or lost");
            }
        }
        return Optional.empty();
    }

    private Optional<String> moves(Shift shift) {
        List<String> moved = IntStream.range(0, shift.means().length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -Math.abs(shift.means()[j])))
                .flatMap(j -> move(shift, j).stream())
                .toList();
        return moved.isEmpty()
                ? Optional.empty()
                : Optional.of("the answer depends on it: half of it would " + String.join(", and ", moved));
    }

    private Optional<String> move(Shift shift, int j) {
        double least = CLEAR_MOVE + STANDARD_ERRORS * shift.errors()[j];
        String name = priors.free().get(j).name();
        double mean = shift.means()[j];
        if (Math.abs(mean) > least) {
            return Optional.of(
                    (mean > 0 ? "raise " : "lower ") + name + " by about " + Math.round(Math.abs(mean)) + " sd");
        }
        return shift.spreads()[j] < -least ? Optional.of("narrow " + name + " markedly") : Optional.empty();
    }

    private boolean isBlurred(int site, int length, int component) {
        return data.observed(site).length == length
                && Arrays.stream(ball.inexact(data.observed(site))).anyMatch(j -> j == component);
    }

    /** A radius below the step of a discrete component matches it exactly. A constant that is whole is taken for a count. */
    private static boolean swallows(double radius, double spread, double[] values) {
        double step = IntStream.range(1, values.length)
                .mapToDouble(k -> values[k] - values[k - 1])
                .min()
                .orElse(values[0] == Math.rint(values[0]) ? 1 : 0);
        double range = values[values.length - 1] - values[0];
        return radius >= step && (radius > SWALLOWING * spread || (radius >= range && range > spread));
    }

    /** The distinct observed values of a component, rising. */
    private double[] observed(int length, int component) {
        return IntStream.range(0, data.simulated())
                .mapToObj(data::observed)
                .filter(observed -> observed.length == length)
                .mapToDouble(observed -> observed[component])
                .distinct()
                .sorted()
                .toArray();
    }

    /** The acceptance rate of a typical site. */
    private double rate() {
        double[] rates = outcome.last().acceptance().stream()
                .filter(seen -> seen.simulated() > 0)
                .mapToDouble(seen -> (double) seen.accepted() / seen.simulated())
                .toArray();
        return rates.length == 0 ? 0 : Spread.median(rates);
    }

    private double scaled(double[][] spreads, int site, int component) {
        return spreads[site][component] / ball.scales(data, site)[component];
    }

    /** The median over the sites that have predictive draws and a value, or NaN. */
    private static double typical(double[][] spreads, IntToDoubleFunction value) {
        double[] values = IntStream.range(0, spreads.length)
                .filter(site -> spreads[site].length > 0)
                .mapToDouble(value)
                .filter(Double::isFinite)
                .toArray();
        return values.length == 0 ? Double.NaN : Spread.median(values);
    }
}
