package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.result.Result;

/**
 * The error of a learned posterior that shows in its members. Each was trained on draws of its own from a start of its
 * own, so their spread over the root of their number is the error of their mean.
 *
 * @param ofMeans for each parameter, in posterior standard deviations
 * @param ofSpreads the root mean square over the parameters of the error of the log standard deviation
 * @param ofOwn the same for the means of the groups' own values, in their standard deviations; 0 where there are none
 */
record Disagreement(double[] ofMeans, double ofSpreads, double ofEvidence, double ofOwn) {
    static Disagreement of(WeightedSample sample, double[][] byMember, double ofOwn) {
        double[] mean = LearnedFactors.mean(byMember);
        int members = byMember.length;
        double scale = 1.0 / (members * (members - 1));
        int dimension = sample.points()[0].length;
        double[] means = new double[dimension];
        double spreads = 0;
        double evidence = 0;
        for (double[] logs : byMember) {
            Effect effect = Effect.of(sample, Vectors.add(logs, -1, mean));
            Arrays.setAll(means, j -> means[j] + scale * effect.onMeans()[j] * effect.onMeans()[j]);
            spreads += scale * Vectors.dot(effect.onSpreads(), effect.onSpreads()) / dimension;
            evidence += scale * effect.onEvidence() * effect.onEvidence();
        }
        // A few members tell each variance poorly, so each is taken half way to the mean of them all.
        double pooled = Arrays.stream(means).average().orElseThrow();
        return new Disagreement(
                Arrays.stream(means).map(own -> Math.sqrt((own + pooled) / 2)).toArray(),
                Math.sqrt(spreads),
                Math.sqrt(evidence),
                ofOwn);
    }

    /** This, raised half way to an earlier estimate that is scaled by {@code factor}, wherever that is larger. */
    Disagreement pooledWith(Disagreement earlier, double factor) {
        DoubleBinaryOperator pool = (own, other) -> Math.max(own, Math.hypot(own, factor * other) / Math.sqrt(2));
        double[] means = new double[ofMeans.length];
        Arrays.setAll(means, j -> pool.applyAsDouble(ofMeans[j], earlier.ofMeans[j]));
        return new Disagreement(
                means,
                pool.applyAsDouble(ofSpreads, earlier.ofSpreads),
                ofEvidence,
                pool.applyAsDouble(ofOwn, earlier.ofOwn));
    }

    double largest() {
        return Math.max(Arrays.stream(ofMeans).max().orElseThrow(), Math.max(ofSpreads * Math.sqrt(2), ofOwn));
    }

    /** What a change of the log likelihood does to first order: to means in standard deviations, and to log spreads. */
    record Effect(double[] onMeans, double[] onSpreads, double onEvidence) {
        static Effect of(WeightedSample sample, double[] change) {
            Result.Posterior moments = sample.moments();
            double[] sd = Vectors.sds(moments.covariance());
            double level = Vectors.dot(sample.weights(), change);
            double[] means = new double[sd.length];
            double[] spreads = new double[sd.length];
            for (int m = 0; m < change.length; m++) {
                for (int j = 0; j < sd.length; j++) {
                    double z = (sample.points()[m][j] - moments.mean()[j]) / sd[j];
                    means[j] += sample.weights()[m] * (change[m] - level) * z;
                    spreads[j] += sample.weights()[m] * (change[m] - level) * z * z / 2;
                }
            }
            return new Effect(means, spreads, level);
        }
    }
}
