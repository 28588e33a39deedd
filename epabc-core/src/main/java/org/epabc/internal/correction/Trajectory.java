package org.epabc.internal.correction;

import java.util.random.RandomGenerator;
import org.epabc.internal.ep.sparse.Conditional;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.structure.Coordinate;
import org.epabc.internal.structure.Unknowns;

/** A path of Hamiltonian Monte Carlo, by leapfrog steps in the coordinates that EP's Gaussian makes standard. The hyperparameters stay. */
final class Trajectory {
    /** Steps are drawn from this share of the usual one upwards, so that a chain can enter and leave where a ridge is thinner. */
    private static final double SHORTEST = 0.25;

    private static final double DIFFERENCE = 1e-6;
    private static final double DIVERGED = 1000;

    private final Unknowns unknowns;
    private final Populations populations;
    private final Conditional conditional;
    private final double step;
    private final double firstEnergy;
    private double[] x;
    private double[] z;
    private double[] momentum;
    private double error;

    Trajectory(Unknowns unknowns, Conditional conditional, double[] start, double usualStep, RandomGenerator random) {
        this.unknowns = unknowns;
        this.conditional = conditional;
        populations = new Populations(unknowns, start);
        step = usualStep * Math.pow(SHORTEST, Math.pow(random.nextDouble(), 2));
        x = start;
        z = conditional.standardise(start);
        momentum = new double[z.length];
        for (int j = 0; j < z.length; j++) {
            momentum[j] = random.nextGaussian();
        }
        firstEnergy = Vectors.dot(momentum, momentum) / 2;
    }

    double[] position() {
        return x;
    }

    /** What the momentum adds to the log of Metropolis's ratio. */
    double logRatio() {
        return firstEnergy - Vectors.dot(momentum, momentum) / 2;
    }

    /** The chance of acceptance that the length of the steps alone would leave. A rough gradient costs more, but at any length. */
    double fidelity() {
        return Double.isFinite(logRatio() + error) ? Math.exp(Math.min(0, -error)) : 0;
    }

    /** Takes in the likelihood's gradient at the present position, which it changes, and moves on unless that is the last. */
    void advance(double[] gradient, boolean isFirst, boolean isLast) {
        populations.addGradient(x, gradient);
        for (int j = 0; j < unknowns.coordinates().size(); j++) {
            Coordinate own = unknowns.coordinates().get(j);
            double gap = DIFFERENCE * (1 + Math.abs(x[j]));
            double slope = (own.logDensity(x[j] + gap) - own.logDensity(x[j] - gap)) / (2 * gap);
            gradient[j] += Double.isFinite(slope) ? slope : 0;
        }
        double[] force = conditional.byStandard(gradient);
        error += (isFirst ? -1 : isLast ? 1 : 0) * step * step * Vectors.dot(force, force) / 8;
        momentum = Vectors.add(momentum, isFirst || isLast ? step / 2 : step, force);
        if (!(logRatio() > -DIVERGED - z.length)) {
            // It stays where the model can be evaluated, and is rejected for its momentum.
            momentum[0] = Double.POSITIVE_INFINITY;
        } else if (!isLast) {
            z = Vectors.add(z, step, momentum);
            x = conditional.at(z);
        }
    }
}
