package org.epabc.internal.law;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * The evidence that one column repeats its draws from call to call. Two independent calls agree with a chance of at most
 * one in the number of ways to order the first one's values. Staking half on each such event gives a product whose mean
 * is at most 1 for a law, however few values it takes. So it passes 1e9 with a chance below 1e-9.
 */
final class RepeatedNoise {
    private static final double CERTAIN = Math.log(1e9);

    private double acrossSeeds;
    private double withinRequest;

    /** Takes calls at one input: two of one request, and one of another. */
    void add(double[] first, double[] second, double[] apart) {
        acrossSeeds += logGain(first, apart);
        withinRequest += logGain(first, second);
    }

    /** Whether calls have been seen to differ, in both ways. */
    boolean isRuledOut() {
        return acrossSeeds < 0 && withinRequest < 0;
    }

    /** Throws if the evidence is beyond doubt. */
    void refuse(String inColumn) {
        if (acrossSeeds > CERTAIN) {
            throw Findings.fault("The simulator gives the same draws for different seeds" + inColumn + ", so the answer"
                    + " would be wrong. Remove its own seed, such as default_rng(1), set.seed(1) or one from the clock,"
                    + " and draw from the generator that epabc seeds.");
        }
        if (withinRequest > CERTAIN) {
            throw Findings.fault("The simulator repeats its noise in one call after another" + inColumn + ", so the"
                    + " answer would be wrong. It takes its own seed from the clock, or it draws from a copy of the"
                    + " generator, as processes that it starts do. Draw every such seed from the generator that epabc"
                    + " seeds.");
        }
    }

    private static double logGain(double[] some, double[] others) {
        if (!Arrays.equals(some, others)) {
            return Math.log(0.5);
        }
        long[] ties = Arrays.stream(some)
                .boxed()
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                .values()
                .stream()
                .mapToLong(Long::longValue)
                .toArray();
        long runs = IntStream.range(0, some.length)
                .filter(k -> k == 0 || Double.compare(some[k], some[k - 1]) != 0)
                .count();
        // A simulator that returns equal values side by side has only one order for them.
        if (runs == ties.length && runs < some.length) {
            return 0;
        }
        double logOrders = logFactorial(some.length)
                - Arrays.stream(ties).mapToDouble(RepeatedNoise::logFactorial).sum();
        return logOrders + Math.log(0.5);
    }

    private static double logFactorial(long count) {
        return LogGamma.value(count + 1.0);
    }
}
