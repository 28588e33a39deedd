package org.epabc.internal.likelihood.counted;

import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.text.Text;

/** The warning that epsilon hides what the data say. */
final class WideEpsilon {
    /** A ball this wide, in spreads of the simulated summaries, adds about a fifth to their variance. */
    private static final double WIDE = 0.75;

    private static final double NEARLY_PRIOR = 0.15;

    private WideEpsilon() {}

    static Optional<Warning> check(Outcome outcome, Ball ball, Sites data, Approximation prior, double[][] spreads) {
        double epsilon = ball.epsilon();
        if (!(epsilon > 0) || !outcome.last().putOff().isEmpty()) {
            return Optional.empty();
        }
        double[] rates = outcome.last().acceptance().stream()
                .filter(seen -> seen.simulated() > 0)
                .mapToDouble(seen -> (double) seen.accepted() / seen.simulated())
                .toArray();
        double rate = rates.length == 0 ? 0 : Spread.median(rates);
        double spread = typicalSpread(ball, data, spreads);
        String advice = "Lower epsilon, or use epsilon: auto.";
        String fact = "Epsilon " + Text.number(epsilon) + " is so wide that ";
        if (rate > 0.5
                && outcome.q().shiftFrom(prior) < NEARLY_PRIOR + 2 * outcome.q().error()) {
            return Optional.of(new Warning(
                    "epsilon-wide",
                    fact + "the posterior is nearly the prior: a typical site accepts " + Text.percent(rate)
                            + " of its simulations.",
                    advice));
        }
        if (epsilon > WIDE * spread && spread > 0 && rate > 0.3) {
            return Optional.of(new Warning(
                    "epsilon-wide",
                    fact + "it blurs the data: the simulated summaries spread by only " + Text.number(spread)
                            + ", so the posterior may be far from the true one.",
                    advice));
        }
        return Optional.empty();
    }

    /** The spread of the widest component of the simulated summaries at a typical site, or NaN. */
    private static double typicalSpread(Ball ball, Sites data, double[][] spreads) {
        double[] widest = IntStream.range(0, spreads.length)
                .filter(site -> spreads[site].length > 0)
                .mapToDouble(site -> {
                    double[] scales = ball.scales(data, site);
                    return IntStream.range(0, scales.length)
                            .mapToDouble(j -> spreads[site][j] / scales[j])
                            .max()
                            .orElseThrow();
                })
                .toArray();
        return widest.length == 0 ? Double.NaN : Spread.median(widest);
    }
}
