package org.epabc.extremes.internal.risk;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.margins.WeightedChoice;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;

/**
 * How many stations pass a high level in one year, at one parameter value.
 *
 * <p>Whole fields would seldom pass it. But the spectral functions that pass it somewhere are a Poisson number of
 * independent storms, each of which covers a set of stations. So only storms are drawn, and the same ones serve every
 * level. A storm is drawn through each of its stations, so its weight is one over their number.
 */
final class JointExceedance {
    private static final int STORMS = 2000;

    /** The years with several storms that are simulated. Those with none or one are summed. */
    private static final int YEARS = 400;

    private final int size;
    private final BitSet[] storms;
    private final double[] weights;
    private final double totalWeight;
    private final WeightedChoice choice;

    JointExceedance(ExtremalFunctionSampler sampler, int size, RandomGenerator random) {
        this.size = size;
        storms = sampler.exceedances((STORMS + size - 1) / size, random);
        weights = Arrays.stream(storms)
                .mapToDouble(storm -> 1.0 / storm.cardinality())
                .toArray();
        totalWeight = StatUtils.sum(weights);
        choice = new WeightedChoice(weights);
    }

    /** The chance that at least {@code k} stations pass their level of this return period, at {@code k - 1}. */
    double[] atLeast(double period, RandomGenerator random) {
        double rate = -FastMath.log1p(-1 / period) * size * totalWeight / storms.length;
        double one = rate * FastMath.exp(-rate);
        double several = Math.max(0, -FastMath.expm1(-rate) - one);
        double[] chances = new double[size];
        for (int s = 0; s < storms.length; s++) {
            chances[storms[s].cardinality() - 1] += one * weights[s] / totalWeight;
        }
        WeightedChoice beyondTwo = poissonFromTwo(rate);
        BitSet covered = new BitSet(size);
        for (int year = 0; year < YEARS; year++) {
            covered.clear();
            for (int left = 2 + beyondTwo.at((year + 0.5) / YEARS); left > 0; left--) {
                covered.or(storms[choice.at(random.nextDouble())]);
            }
            chances[covered.cardinality() - 1] += several / YEARS;
        }
        for (int k = size - 2; k >= 0; k--) {
            chances[k] = Math.min(1, chances[k] + chances[k + 1]);
        }
        return chances;
    }

    private static WeightedChoice poissonFromTwo(double rate) {
        double[] logs = new double[(int) (rate + 6 * Math.sqrt(rate) + 8)];
        for (int i = 1; i < logs.length; i++) {
            logs[i] = logs[i - 1] + FastMath.log(rate / (i + 2));
        }
        return WeightedChoice.ofLogs(logs);
    }
}
