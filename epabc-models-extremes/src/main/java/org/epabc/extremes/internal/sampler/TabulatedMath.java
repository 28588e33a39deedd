package org.epabc.extremes.internal.sampler;

import java.util.stream.IntStream;

/**
 * The logarithm and the exponential to twelve digits, with the same bits on every machine. The libraries that promise
 * the latter round the last digit too, which took a third of a sampler's time.
 */
final class TabulatedMath {
    private static final int BITS = 8;
    private static final int SIZE = 1 << BITS;
    private static final int MANTISSA_BITS = 52;
    private static final long MANTISSA = (1L << MANTISSA_BITS) - 1;
    private static final long ONE = Double.doubleToRawLongBits(1);
    private static final double LN_2 = StrictMath.log(2);

    /** Adding this rounds a double to a whole number, which the low bits of the sum then hold. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double[] INVERSES = IntStream.range(0, SIZE)
            .mapToDouble(i -> 1 / (1 + (i + 0.5) / SIZE))
            .toArray();
    private static final double[] LOGS = IntStream.range(0, SIZE)
            .mapToDouble(i -> -StrictMath.log(INVERSES[i]))
            .toArray();
    private static final long[] POWERS = IntStream.range(0, SIZE)
            .mapToLong(i -> Double.doubleToRawLongBits(StrictMath.pow(2, (double) i / SIZE)))
            .toArray();

    private TabulatedMath() {}

    static double log(double x) {
        if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
            return StrictMath.log(x);
        }
        long bits = Double.doubleToRawLongBits(x);
        int cell = (int) (bits >> (MANTISSA_BITS - BITS)) & (SIZE - 1);
        double r = Double.longBitsToDouble((bits & MANTISSA) | ONE) * INVERSES[cell] - 1;
        double square = r * r;
        double exponent = (double) ((bits - ONE) >> MANTISSA_BITS);
        return (exponent * LN_2 + LOGS[cell] + r) + square * ((r * (1.0 / 3) - 0.5) - 0.25 * square);
    }

    static double exp(double x) {
        if (!(Math.abs(x) < 700)) {
            return StrictMath.exp(x);
        }
        double rounded = x * (SIZE / LN_2) + ROUNDER;
        int steps = (int) Double.doubleToRawLongBits(rounded);
        double r = x - (rounded - ROUNDER) * (LN_2 / SIZE);
        double power = Double.longBitsToDouble(POWERS[steps & (SIZE - 1)] + ((long) (steps >> BITS) << MANTISSA_BITS));
        return power * ((1 + r) + (r * r) * (0.5 + r * (1.0 / 6)));
    }
}
