package org.epabc.internal.family;

import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The Gamma law of rate 1, on the log scale, where a small shape does not underflow. */
public final class StandardGamma {
    private static final int MAX_STEPS = 100;

    /** From this shape on, the asymptotic series of the digamma function is exact to rounding. */
    private static final double ASYMPTOTIC = 20;

    /** From this shape on, Wilson and Hilferty's quantile is off by less than 1e-6 standard deviations. */
    private static final double NEARLY_NORMAL = 1e7;

    private StandardGamma() {}

    /** The log of a quantile, by Newton's method on the log of the nearer tail, which is concave in {@code log x}. */
    public static double logQuantile(double shape, double probability) {
        double belowRoot = (Math.log(probability) + LogGamma.value(shape + 1)) / shape;
        if (belowRoot < -40) {
            return belowRoot;
        }
        double cubeRoot = 1 - 1 / (9 * shape) + StandardNormal.quantile(probability) / (3 * Math.sqrt(shape));
        double w = cubeRoot > 0 ? Math.max(belowRoot, Math.log(shape) + 3 * Math.log(cubeRoot)) : belowRoot;
        if (shape >= NEARLY_NORMAL || probability == 1) {
            return w;
        }
        for (int n = 0; n < MAX_STEPS; n++) {
            double step = Math.max(-1, Math.min(1, newtonStep(shape, probability, Math.exp(w))));
            w += step;
            if (step * step * Math.max(1, shape) < 1e-14) {
                break;
            }
        }
        return w;
    }

    private static double newtonStep(double shape, double probability, double x) {
        double slope = x * RegularizedGamma.P.derivative(shape, x);
        if (probability <= 0.5) {
            double below = RegularizedGamma.P.value(shape, x);
            return Math.log(probability / below) * below / slope;
        }
        double above = RegularizedGamma.Q.value(shape, x);
        return Math.log(above / (1 - probability)) * above / slope;
    }

    /** {@code log E x - E log x = log(shape) - digamma(shape)}. The difference itself would cancel at large shapes. */
    static double gap(double shape) {
        double a = shape;
        double sum = 0;
        for (; a < ASYMPTOTIC; a++) {
            sum += 1 / a;
        }
        double v = 1 / (a * a);
        double series = 0.5 / a + v * (1.0 / 12 - v * (1.0 / 120 - v * (1.0 / 252 - v * (1.0 / 240 - v / 132))));
        return series + (sum + Math.log(shape / a));
    }

    /** The shape with this {@link #gap}, by the secant method in {@code 1 / shape}, where the gap is almost linear. */
    static double shape(double gap) {
        double before = gap;
        double missBefore = gap(1 / before) - gap;
        double inverse = 2 * gap;
        for (int n = 0; n < MAX_STEPS; n++) {
            double miss = gap(1 / inverse) - gap;
            if (Math.abs(miss) <= 1e-14 * gap || miss == missBefore) {
                break;
            }
            double next = inverse - miss * ((inverse - before) / (miss - missBefore));
            before = inverse;
            missBefore = miss;
            inverse = next;
        }
        return 1 / inverse;
    }
}
