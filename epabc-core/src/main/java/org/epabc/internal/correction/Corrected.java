package org.epabc.internal.correction;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Vectors;
import org.epabc.result.Result;

/**
 * The posterior without a family's assumption.
 *
 * @param sample points of the free parameters
 * @param inflation for each, its mean's Monte Carlo error over what independent points would give
 * @param effects the groups' effects that go with the first points, if there are any
 * @param logEvidence the log of the integral of the prior and all factors
 */
public record Corrected(
        WeightedSample sample,
        double[] inflation,
        float[][] effects,
        double logEvidence,
        double logEvidenceError,
        Result.Refinement reliability) {

    private static final int MOST_STATES = 1000;
    private static final int FEWEST_STATES = 400;
    private static final int MOST_CELLS = 1 << 20;

    /** How many draws of all unknowns a result has. Many groups get fewer, which keeps their table to a size that can be written and read. */
    public static int stateCount(int unknowns) {
        return Math.max(FEWEST_STATES, Math.min(MOST_STATES, MOST_CELLS / unknowns));
    }

    public boolean isReliable() {
        return reliability.reliable();
    }

    /** The same on another scale. */
    public Corrected map(UnaryOperator<double[]> scale) {
        double[][] points = Arrays.stream(sample.points()).map(scale).toArray(double[][]::new);
        return new Corrected(
                new WeightedSample(points, sample.weights()),
                inflation,
                effects,
                logEvidence,
                logEvidenceError,
                reliability);
    }

    public Result.Posterior moments() {
        Result.Posterior moments = sample.moments();
        double[] errors = moments.monteCarloError().clone();
        Arrays.setAll(errors, j -> errors[j] * inflation[j]);
        return new Result.Posterior(moments.mean(), moments.covariance(), errors);
    }

    /** The largest Monte Carlo error of a mean, in standard deviations. */
    public double error() {
        Result.Posterior moments = moments();
        double[] sd = Vectors.sds(moments.covariance());
        return IntStream.range(0, sd.length)
                .mapToDouble(j -> moments.monteCarloError()[j] / sd[j])
                .max()
                .orElseThrow();
    }

    /** Equally weighted draws of the free parameters, in random order. The first go with the {@link #effects}. */
    public double[][] draws(int count, RandomGenerator random) {
        double[][] draws = sample.resample(count, random);
        System.arraycopy(sample.points(), 0, draws, 0, Math.min(count, effects.length));
        return draws;
    }

    /** Up to so many equally weighted draws of all unknowns. */
    public double[][] states(int count, RandomGenerator random) {
        if (effects.length == 0) {
            return sample.resample(count, random);
        }
        double[][] states = new double[Math.min(count, effects.length)][];
        for (int m = 0; m < states.length; m++) {
            double[] free = sample.points()[m];
            states[m] = Arrays.copyOf(free, free.length + effects[m].length);
            for (int j = 0; j < effects[m].length; j++) {
                states[m][free.length + j] = effects[m][j];
            }
        }
        return states;
    }
}
