package org.epabc.examples;

import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;

/**
 * The method of Chambers, Mallows and Stuck (1976), in their form that stays accurate around alpha 1. Commons RNG has
 * it too, but is slower: it calls {@code Math.expm1}, which is no intrinsic, and must be built anew for each generator.
 *
 * @param eps {@code 1 - alpha}
 * @param tau {@code beta eps tan(alpha pi / 2)}
 */
record StableSampler(double eps, double power, double tau, double scale, double location) implements Simulator.Sampler {
    /** Nearer to 0, {@code 1 - alpha} rounds to 1, and every draw is at one point or beyond any bound anyway. */
    private static final double SMALLEST_ALPHA = 1e-15;

    /** A small alpha overflows. Such a draw is far from the data, not invalid, so it is held where it can be squared. */
    private static final double FAR = 1e150;

    /** From {@code alpha, beta, scale, location} in Nolan's S0 form. */
    static StableSampler of(double[] theta) {
        double eps = 1 - Math.max(theta[0], SMALLEST_ALPHA);
        double alpha = 1 - eps;
        double fromEnd = Math.PI / 2 * (1 - Math.abs(eps));
        double tau = Math.abs(eps) <= 0.5
                ? 2 / (Math.PI * tanOverX(eps * Math.PI / 2))
                : Math.abs(eps) * fromEnd * tanOverX(fromEnd);
        return new StableSampler(eps, 1 / alpha, theta[1] * tau, theta[2], theta[3]);
    }

    @Override
    public void draw(RandomGenerator random, int count, double[] chunks, int offset) {
        for (int k = offset; k < offset + count; k++) {
            // The half step keeps the angle strictly inside its interval.
            double halfAngle = Math.PI / 2 * 0x1p-52 * ((double) (random.nextLong() >> 12) + 0.5);
            double y = location + scale * standard(halfAngle, random.nextExponential());
            chunks[k] = Math.abs(y) <= FAR ? y : Math.copySign(FAR, y);
        }
    }

    private double standard(double halfAngle, double w) {
        double a = halfAngle * tanOverX(halfAngle);
        double slope = halfAngle * tanOverX(eps * halfAngle);
        double b = eps * slope;
        double inverse = 1 / ((1 - a * a) * (1 + b * b));
        double z = (1 + a * a) * (1 - b * b + 2 * slope * tau) * inverse / w;
        double logZ = power * Math.log(Math.abs(z));
        double d = logZ * expm1OverX(Math.min(eps * logZ, 600));
        double core = 2 * ((a - b) * (1 + a * b) - slope * tau * (b * (1 - a * a) - 2 * a)) * inverse;
        return (1 + eps * d) * core + tau * d;
    }

    /** A convergent of Lambert's continued fraction, exact to rounding up to a quarter of pi. */
    private static double tanOverX(double x) {
        double s = x * x;
        return (34459425 + s * (-4729725 + s * (135135 + s * (-990 + s))))
                / (34459425 + s * (-16216200 + s * (945945 + s * (-13860 + s * 45))));
    }

    private static double expm1OverX(double x) {
        return Math.abs(x) < 1e-4 ? 1 + x / 2 + x * x / 6 : (Math.exp(x) - 1) / x;
    }
}
