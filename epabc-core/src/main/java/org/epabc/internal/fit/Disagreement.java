package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.epabc.internal.ep.Influence;
import org.epabc.internal.numerics.Vectors;

/**
 * The error of a learned posterior that shows in its members. Each was trained on draws of its own from a start of its own,
 * so their spread over the root of their number is the error of their mean. It is in posterior standard deviations.
 *
 * @param ofMeans for each free parameter
 * @param ofSpreads the largest over those of the error of the log standard deviation
 * @param ofEffects the root mean square over the groups' effects of the error of the mean; 0 where there are none
 */
record Disagreement(double[] ofMeans, double ofSpreads, double ofEvidence, double ofEffects) {

    /** So many standard errors are put down to chance, since a few members tell them poorly. */
    private static final double CHANCE = 3.5;

    /** A standard deviation is held to a somewhat smaller error than a mean. */
    private static final double SPREAD_WEIGHT = 1.25;

    /** From what each member's departure from the mean of all does to the answer. */
    static Disagreement of(List<Influence> members, int free) {
        double scale = 1.0 / (members.size() * (members.size() - 1));
        int unknowns = members.get(0).onMeans().length;
        double[] means = new double[unknowns];
        double[] spreads = new double[free];
        double evidence = 0;
        for (Influence own : members) {
            for (int j = 0; j < unknowns; j++) {
                means[j] += scale * own.onMeans()[j] * own.onMeans()[j];
            }
            for (int j = 0; j < free; j++) {
                spreads[j] += scale * own.onSpreads()[j] * own.onSpreads()[j];
            }
            evidence += scale * own.onEvidence() * own.onEvidence();
        }
        return new Disagreement(
                steadied(Arrays.copyOf(means, free)),
                Arrays.stream(steadied(spreads)).max().orElseThrow(),
                Math.sqrt(evidence),
                Math.sqrt(Arrays.stream(means, free, unknowns).average().orElse(0)));
    }

    /** A few members tell each variance poorly, so each is taken half way to the mean of them all. */
    private static double[] steadied(double[] variances) {
        double mean = Vectors.sum(variances) / variances.length;
        return Arrays.stream(variances).map(own -> Math.sqrt((own + mean) / 2)).toArray();
    }

    /** A few members tell their spread poorly, so this is taken half way to an earlier estimate, which is scaled by {@code factor}. */
    Disagreement pooledWith(Disagreement earlier, double factor) {
        DoubleBinaryOperator pool = (own, other) -> Math.hypot(own, factor * other) / Math.sqrt(2);
        double[] means = new double[ofMeans.length];
        Arrays.setAll(means, j -> pool.applyAsDouble(ofMeans[j], earlier.ofMeans[j]));
        return new Disagreement(
                means,
                pool.applyAsDouble(ofSpreads, earlier.ofSpreads),
                ofEvidence,
                pool.applyAsDouble(ofEffects, earlier.ofEffects));
    }

    /**
     * Counts a bias that all members share and that these data bring out. It shrinks as the draws grow, so it shows where an earlier training would move the
     * answer by more than its own error explains.
     *
     * @param drift what the earlier likelihood does to the answer
     * @param noise what the fresh draws of both add to that
     * @param factor what the further draws should have multiplied an error by
     */
    Disagreement withDrift(Influence drift, Disagreement earlier, double noise, double factor) {
        double left = Math.min(1, factor / (1 - factor));
        double[] means = new double[ofMeans.length];
        for (int j = 0; j < means.length; j++) {
            double move = Math.hypot(drift.onMeans()[j], drift.onSpreads()[j]);
            double chance = CHANCE
                    * Math.hypot(
                            Math.hypot(Math.max(earlier.ofMeans[j], ofMeans[j] / factor), earlier.ofSpreads), noise);
            means[j] = Math.hypot(ofMeans[j], left * Math.sqrt(Math.max(0, move * move - chance * chance)));
        }
        return new Disagreement(means, ofSpreads, Math.hypot(ofEvidence, left * drift.onEvidence()), ofEffects);
    }

    /** With a further error in every mean. */
    Disagreement plus(double error) {
        return plus(Arrays.stream(ofMeans).map(own -> error).toArray());
    }

    Disagreement plus(double[] errors) {
        double[] means = new double[ofMeans.length];
        Arrays.setAll(means, j -> Math.hypot(ofMeans[j], errors[j]));
        return new Disagreement(means, ofSpreads, ofEvidence, ofEffects);
    }

    Disagreement times(double factor) {
        return new Disagreement(
                Vectors.scale(ofMeans, factor), factor * ofSpreads, factor * ofEvidence, factor * ofEffects);
    }

    double largest() {
        return Math.max(Arrays.stream(ofMeans).max().orElseThrow(), Math.max(SPREAD_WEIGHT * ofSpreads, ofEffects));
    }
}
