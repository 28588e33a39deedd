package org.epabc.internal.tuning;

import org.epabc.internal.ep.Pass;
import org.epabc.internal.numerics.Vectors;

/**
 * The damping that the passes so far call for: lower when they oscillate, higher again when they advance.
 *
 * @param oscillates whether the last pass that did not settle went against the one before it
 */
record Damping(double alpha, boolean oscillates) {
    static final Damping NONE = new Damping(1, false);

    private static final double LOWEST = 0.03;
    private static final double CUT = 0.6;
    private static final double RECOVERY = 1.3;

    /** Learns from two successive passes, of which the second did not settle. */
    Damping after(Pass first, Pass second) {
        double lengths = Math.sqrt(Vectors.dot(first.step(), first.step()) * Vectors.dot(second.step(), second.step()));
        double cosine = Vectors.dot(first.step(), second.step()) / lengths;
        if (cosine < 0 && second.move() > 3 * second.stepError()) {
            return new Damping(Math.max(LOWEST, CUT * alpha), true);
        }
        return new Damping(cosine > 0.8 ? Math.min(1, RECOVERY * alpha) : alpha, false);
    }
}
