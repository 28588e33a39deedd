package org.epabc.internal.correction;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;

/**
 * A proposal that leaves a Student law as it is: the Crank-Nicolson step, with a random scale. A step of 1 is nearly an
 * independent draw, and a short one a random walk. So it is always accepted where that law is the target, and the heavy
 * tails keep it from sticking where the target is wider.
 *
 * @param logRatio what the proposal adds to the log of Metropolis and Hastings's ratio
 */
record StudentMove(double[] point, double logRatio) {
    private static final int FEWEST_DEGREES = 7;

    /** Now and then a step is this much shorter, which frees a chain from a place where long ones fail. */
    private static final double SHORTER = 0.3;

    static StudentMove from(double[] point, MultiNormal reference, double usualStep, RandomGenerator random) {
        double step = random.nextDouble() < 0.1 ? SHORTER * usualStep : usualStep;
        double[] w = reference.standardise(point);
        int degrees = degrees(w.length);
        double before = degrees + Vectors.dot(w, w);
        double spread = step * Math.sqrt(before / chiSquared(degrees + w.length, random));
        for (int j = 0; j < w.length; j++) {
            w[j] = Math.sqrt(1 - step * step) * w[j] + spread * random.nextGaussian();
        }
        return new StudentMove(
                reference.at(w), (degrees + w.length) / 2.0 * Math.log((degrees + Vectors.dot(w, w)) / before));
    }

    static double[] draw(MultiNormal reference, RandomGenerator random) {
        int degrees = degrees(reference.dimension());
        return reference.widened(degrees / chiSquared(degrees, random)).draw(random);
    }

    static double logDensity(double[] point, MultiNormal reference) {
        int d = point.length;
        double degrees = degrees(d);
        return reference.logHeight()
                + LogGamma.value((degrees + d) / 2)
                - LogGamma.value(degrees / 2)
                - d / 2.0 * Math.log(degrees / 2)
                - (degrees + d) / 2 * Math.log1p(reference.squares(point, new double[d]) / degrees);
    }

    /** More dimensions need lighter tails, or the radius would rarely suit a Gaussian target. */
    private static int degrees(int dimension) {
        return FEWEST_DEGREES + dimension;
    }

    private static double chiSquared(int degrees, RandomGenerator random) {
        double sum = degrees % 2 == 0 ? 0 : Math.pow(random.nextGaussian(), 2);
        for (int k = 0; k < degrees / 2; k++) {
            sum += 2 * random.nextExponential();
        }
        return sum;
    }
}
