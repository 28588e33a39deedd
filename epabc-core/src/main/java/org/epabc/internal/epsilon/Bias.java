package org.epabc.internal.epsilon;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.ep.Approximation;

/**
 * Estimates the bias that is left at the last of a series of halved epsilons. It is taken to be linear in epsilon, as it is at
 * an edge of a density. For a smooth density it goes with the square, and the estimate is too large.
 */
final class Bias {
    /** Over two halvings a linear bias falls by three times what is left, so noise of the size of the accuracy cannot hide it. */
    static final int HALVINGS = 2;

    private static final double STANDARD_ERRORS = 2;

    private Bias() {}

    /** The largest bias of a mean or a spread, in posterior standard deviations; NaN before the first halving. */
    static double of(List<Approximation> levels) {
        int last = levels.size() - 1;
        if (last == 0) {
            return Double.NaN;
        }
        int span = Math.min(HALVINGS, last);
        Approximation narrow = levels.get(last);
        Approximation wide = levels.get(last - span);
        double move = Math.max(shift(narrow, wide, 1), Math.hypot(narrow.error(), wide.error()));
        // While epsilon is wide the moves need not shrink at all, so the last one must be small too.
        return Math.max(move / (Math.pow(2, span) - 1), shift(narrow, levels.get(last - 1), STANDARD_ERRORS));
    }

    /** The largest move of a mean or a spread, with so many of its standard errors taken out in quadrature. */
    private static double shift(Approximation narrow, Approximation wide, double standardErrors) {
        double[] step = narrow.stepFrom(wide);
        double[] sd = narrow.sd();
        double[] own = narrow.errors();
        double[] other = wide.errors();
        return IntStream.range(0, step.length)
                .mapToDouble(k -> {
                    int j = k % sd.length;
                    double noise = standardErrors * Math.hypot(own[j], other[j]) / sd[j];
                    return Math.sqrt(Math.max(0, step[k] * step[k] - noise * noise));
                })
                .max()
                .orElseThrow();
    }
}
