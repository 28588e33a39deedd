package org.epabc.internal.tuning;

/**
 * How precise a pass should be.
 *
 * @param error the nominal Monte Carlo error, in posterior standard deviations
 * @param rough whether sites that are hard to match may be put off
 */
public record Precision(double error, boolean rough) {
    private static final double LOOSEST = 0.4;

    /** Simulations grow at most sixfold from one precision to the next, so that the costly passes start near the answer. */
    private static final double BIGGEST_STEP = 0.4;

    /** Where feedback amplifies the noise, they at most double. */
    private static final double BIGGEST_HALF_STEP = 0.7;

    private static final double SMALLEST_STEP = 0.92;

    /** A measured error is uncertain. Falling short costs a few passes, while simulations beyond the need are lost. */
    private static final double MARGIN = 1.1;

    /** The loosest precision at which the noise in all natural parameters together leaves the approximation in shape. */
    static double loosest(int statistics) {
        return Math.min(LOOSEST, 1 / Math.sqrt(statistics));
    }

    /** The precision that takes twice the simulations. */
    Precision finer() {
        return new Precision(error / Math.sqrt(2), rough);
    }

    /**
     * The next precision half of the way to {@code target}. Where feedback amplifies the noise, the measured error is itself so
     * uncertain that a whole step would often buy far more than is needed.
     */
    Precision halfway(double target, double measured) {
        double ratio = Double.isNaN(measured) ? 1 : Math.sqrt(target / measured);
        return new Precision(error * Math.max(BIGGEST_HALF_STEP, Math.min(SMALLEST_STEP, ratio)), false);
    }

    /** The next precision on the way to {@code target}, given the error that was measured at this one. */
    Precision towards(double target, double measured) {
        double ratio = Double.isNaN(measured) ? 1 : MARGIN * target / measured;
        return new Precision(error * Math.max(BIGGEST_STEP, Math.min(rough ? 1 : SMALLEST_STEP, ratio)), false);
    }
}
