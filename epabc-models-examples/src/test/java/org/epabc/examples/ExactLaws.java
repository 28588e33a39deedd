package org.epabc.examples;

import java.util.Arrays;

/** Transition laws computed without simulation. */
final class ExactLaws {
    private ExactLaws() {}

    /**
     * Solves the predator-prey master equation by uniformisation, on populations below {@code side}. The result, indexed
     * by {@code prey * side + predators}, lacks the paths that leave that square.
     */
    static double[] lotkaVolterra(double[] theta, int prey, int predators, double time, int side) {
        double bound = (theta[0] + theta[1] * side + theta[2]) * side;
        double[] state = new double[side * side];
        double[] law = new double[side * side];
        state[prey * side + predators] = 1;
        double weight = Math.exp(-bound * time);
        for (int step = 1; step < bound * time || weight > 1e-12; step++) {
            double[] next = new double[state.length];
            for (int at = 0; at < state.length; at++) {
                law[at] += weight * state[at];
                int x = at / side;
                int y = at % side;
                double flow = state[at] / bound;
                next[at] += state[at] - flow * (theta[0] * x + theta[1] * x * y + theta[2] * y);
                if (x + 1 < side) {
                    next[at + side] += flow * theta[0] * x;
                }
                if (x > 0 && y + 1 < side) {
                    next[at - side + 1] += flow * theta[1] * x * y;
                }
                if (y > 0) {
                    next[at - 1] += flow * theta[2] * y;
                }
            }
            state = next;
            weight *= bound * time / step;
        }
        return law;
    }

    /** The GARCH variances by the forward recursion, with the variance standing in for a missing square. */
    static double[] garchVariances(double[] theta, double[] y) {
        double[] v = new double[y.length];
        v[0] = Arrays.stream(y)
                .filter(Double::isFinite)
                .map(x -> x * x)
                .average()
                .orElseThrow();
        for (int t = 1; t < y.length; t++) {
            double square = Double.isNaN(y[t - 1]) ? v[t - 1] : y[t - 1] * y[t - 1];
            v[t] = theta[0] + theta[1] * square + theta[2] * v[t - 1];
        }
        return v;
    }
}
