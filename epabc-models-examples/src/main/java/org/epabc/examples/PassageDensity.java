package org.epabc.examples;

/**
 * The law that {@link FirstPassage} draws from, by the two series of Navarro and Fuss (2009). Theta is {@code drift, boundary,
 * start, nondecision}. Inside, the interval is (0, 1), and a choice of 1 is a choice of 0 in the mirrored process.
 */
final class PassageDensity {
    /** In units of the squared boundary. On its own side of this time, each series needs only a few terms. */
    private static final double SHORT = 0.25;

    private static final int MOST_TERMS = 2000;

    private PassageDensity() {}

    static double logDensity(double[] theta, double choice, double rt) {
        double scale = theta[1] * theta[1];
        double time = (rt - theta[3]) / scale;
        if (!(time > 0)) {
            return Double.NEGATIVE_INFINITY;
        }
        double speed = (choice == 1 ? -1 : 1) * theta[0] * theta[1];
        double distance = choice == 1 ? 1 - theta[2] : theta[2];
        double log = -speed * (distance + speed * time / 2) + logWithoutDrift(distance, time) - Math.log(scale);
        // Terms overflow only at a time so short, beside the boundary, that the density is zero.
        return log < Double.POSITIVE_INFINITY ? log : Double.NEGATIVE_INFINITY;
    }

    /** The chance of a choice that comes after a time. */
    static double later(double[] theta, double choice, double rt) {
        double time = (rt - theta[3]) / (theta[1] * theta[1]);
        if (time <= 0) {
            double upper = FirstPassage.upper(theta);
            return choice == 1 ? upper : 1 - upper;
        }
        double speed = (choice == 1 ? -1 : 1) * theta[0] * theta[1];
        double distance = choice == 1 ? 1 - theta[2] : theta[2];
        double sum = 0;
        for (int k = 1; k <= Math.min(MOST_TERMS, 1 + Math.sqrt(10 / time)); k++) {
            double rate = (speed * speed + k * k * Math.PI * Math.PI) / 2;
            sum += k * Math.sin(k * Math.PI * distance) * Math.exp(-speed * distance - rate * time) / rate;
        }
        return sum > 0 ? Math.min(1, Math.PI * sum) : 0;
    }

    private static double logWithoutDrift(double distance, double time) {
        if (time < SHORT) {
            return Math.log(distance
                            * FirstPassage.keepsClear(distance, 1 - distance, time)
                            / Math.sqrt(2 * Math.PI * time * time * time))
                    - distance * distance / (2 * time);
        }
        double rate = Math.PI * Math.PI * time / 2;
        double sum = Math.sin(Math.PI * distance);
        for (int k = 2; (k * k - 1) * rate < FirstPassage.NEGLIGIBLE; k++) {
            sum += k * Math.sin(k * Math.PI * distance) * Math.exp(-(k * k - 1) * rate);
        }
        return Math.log(Math.PI * sum) - rate;
    }
}
