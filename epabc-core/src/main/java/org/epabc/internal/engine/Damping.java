package org.epabc.internal.engine;

import org.epabc.internal.numerics.Vectors;

/** Chooses alpha where the user has not: lower when passes swing or wander, higher again when they advance. */
final class Damping {
    private static final double LOWEST = 0.03;
    private static final double CUT = 0.6;
    private static final double RECOVERY = 1.3;

    /** Steps that shrink faster than this are converging, whichever way they point. */
    private static final double SHRINKING = 0.6;

    /** A pass that strays this many standard deviations beyond where it ends is feeding on its own jitter. */
    private static final double WANDERING = 0.5;

    private double alpha = 1;
    private boolean swung;

    double alpha() {
        return alpha;
    }

    /** Whether the last pass that did not settle went against the one before it. */
    boolean hasSwung() {
        return swung;
    }

    /** Learns from two successive passes, of which the second did not settle. */
    void observe(Pass first, Pass second) {
        double lengths = Math.sqrt(Vectors.dot(first.step(), first.step()) * Vectors.dot(second.step(), second.step()));
        double cosine = Vectors.dot(first.step(), second.step()) / lengths;
        swung = cosine < 0 && second.move() > SHRINKING * first.move() && second.move() > 3 * second.surprise();
        if (swung || second.detour() > Math.max(WANDERING, 3 * second.surprise())) {
            alpha = Math.max(LOWEST, CUT * alpha);
        } else if (cosine > 0.8) {
            alpha = Math.min(1, RECOVERY * alpha);
        }
    }
}
