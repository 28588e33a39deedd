package org.epabc.examples;

import java.util.random.RandomGenerator;
import org.epabc.api.Simulator;

/**
 * Where and when a Wiener process with drift first leaves an interval, drawn exactly. A chunk is the choice and the
 * response time.
 *
 * <p>The choice has a closed-form probability. Given the choice, the time does not depend on the drift's sign. So it is
 * proposed from the inverse Gaussian law of a process that drifts towards that boundary with no other in its way, and
 * accepted with the chance that such a path kept clear of the other. A choice is at most as likely as its proposals are
 * accepted, so a draw takes at most two proposals on average, at any parameter value.
 */
final class FirstPassage implements Simulator.Sampler {
    /** In units of the squared boundary. A longer path keeps clear with a chance below 1e-18. */
    private static final double LONGEST_PATH = 10;

    /** {@code exp} of minus this adds nothing to a probability in double precision. */
    static final double NEGLIGIBLE = 45;

    private final double speed;
    private final double start;
    private final double timeScale;
    private final double nondecision;
    private final double upper;

    /** From {@code drift, boundary, start, nondecision}. Inside, the interval is (0, 1). */
    FirstPassage(double[] theta) {
        speed = Math.abs(theta[0] * theta[1]);
        start = theta[2];
        timeScale = theta[1] * theta[1];
        nondecision = theta[3];
        upper = upper(theta);
    }

    /** The chance of choice 1. */
    static double upper(double[] theta) {
        double speed = Math.abs(theta[0] * theta[1]);
        double behind = theta[0] >= 0 ? theta[2] : 1 - theta[2];
        double withDrift = speed < 1e-100 ? behind : Math.expm1(-2 * speed * behind) / Math.expm1(-2 * speed);
        return theta[0] >= 0 ? withDrift : 1 - withDrift;
    }

    @Override
    public void draw(RandomGenerator random, int count, double[] chunks, int offset) {
        // No proposal would ever be accepted otherwise.
        boolean valid = Double.isFinite(speed) && start >= 0 && start <= 1;
        for (int at = offset; at < offset + 2 * count; at += 2) {
            if (!valid) {
                chunks[at] = Double.NaN;
                chunks[at + 1] = Double.NaN;
            } else if (random.nextDouble() < upper) {
                chunks[at] = 1;
                chunks[at + 1] = nondecision + timeScale * time(1 - start, start, random);
            } else {
                chunks[at] = 0;
                chunks[at + 1] = nondecision + timeScale * time(start, 1 - start, random);
            }
        }
    }

    private double time(double distance, double behind, RandomGenerator random) {
        while (true) {
            double time = inverseGaussian(distance, random);
            if (2 * behind >= NEGLIGIBLE * time
                    || (time < LONGEST_PATH && random.nextDouble() < keepsClear(distance, behind, time))) {
                return time;
            }
        }
    }

    /** Michael, Schucany and Haas's method, in a form that holds without a drift too. */
    private double inverseGaussian(double distance, RandomGenerator random) {
        double z = random.nextGaussian();
        double half = z * z / 2;
        double pull = distance * speed;
        double root = distance * distance / (pull + half + Math.sqrt(half * (2 * pull + half)));
        if (random.nextDouble() * (distance + speed * root) <= distance) {
            return root;
        }
        double mean = distance / speed;
        return mean * (mean / root);
    }

    /**
     * The density with two boundaries over that with one, by the method of images: the sum over whole {@code k} of
     * {@code (1 + 2k / d) exp(-2k (k + d) / t)}.
     */
    static double keepsClear(double distance, double behind, double time) {
        double farStep = Math.exp(-2 * (1 + distance) / time);
        double nearStep = Math.exp(-2 * behind / time);
        double decay = farStep * nearStep;
        double far = farStep;
        double near = nearStep;
        double sum = distance;
        for (int k = 1; near > 1e-19; k++) {
            sum += (2 * k + distance) * far - (2 * k - distance) * near;
            farStep *= decay;
            nearStep *= decay;
            far *= farStep;
            near *= nearStep;
        }
        return sum / distance;
    }
}
