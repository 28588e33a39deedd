package org.epabc.extremes.internal.sampler;

import java.util.random.RandomGenerator;

/** Draws of a Gamma law of unit rate, by Marsaglia and Tsang's method, from a generator that each call brings. */
public final class GammaDraws {
    private final double shape;
    private final double d;
    private final double c;

    public GammaDraws(double shape) {
        this.shape = shape;
        d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
        c = 1 / Math.sqrt(9 * d);
    }

    public double next(RandomGenerator random) {
        while (true) {
            double z = random.nextGaussian();
            double root = 1 + c * z;
            double v = root * root * root;
            double u = random.nextDouble();
            if (v > 0
                    && (u < 1 - 0.0331 * (z * z) * (z * z)
                            || TabulatedMath.log(u) < z * z / 2 + d * (1 - v + TabulatedMath.log(v)))) {
                return shape < 1 ? d * v * TabulatedMath.exp(-random.nextExponential() / shape) : d * v;
            }
        }
    }
}
