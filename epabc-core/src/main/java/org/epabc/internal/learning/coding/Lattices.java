package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/** Finds the lattices that rounding puts values on. */
final class Lattices {
    private static final int MOST_DECIMALS = 6;
    private static final double STANDARD_ERRORS = 4.5;

    /** A heap has at least this many times the values that its neighbours lead one to expect. */
    private static final double HEAPED = 1.2;

    private Lattices() {}

    /** The step of the coarsest lattice that holds every value, or 0. */
    static double step(Tally tally) {
        double[] values = tally.values();
        double unit = 1;
        for (int decimals = 0; decimals <= MOST_DECIMALS && values.length > 1; decimals++, unit *= 10) {
            double step = 1 / unit;
            double size = Math.max(-tally.least(), tally.greatest()) * unit;
            boolean whole = decimals == 0;
            if ((whole || size < 1e9)
                    && Arrays.stream(values)
                            .allMatch(y -> whole ? y == Math.rint(y) : Strata.isOnLattice(y, 0, step))) {
                return (size < 0x1p53 ? divisor(values, step) : 1) / unit;
            }
        }
        double span = tally.greatest() - tally.least();
        double gap = IntStream.range(1, values.length)
                .mapToDouble(k -> values[k] - values[k - 1])
                .filter(each -> each > 1e-9 * span)
                .min()
                .orElse(0);
        // The span holds many steps, so it gives the step to more digits than one gap does.
        double step = gap > 0 ? span / Math.rint(span / gap) : 0;
        return step > 0
                        && 2 * values.length < tally.total()
                        && Arrays.stream(values).allMatch(y -> Strata.isOnLattice(y, values[0], step))
                ? step
                : 0;
    }

    /** The points inside a lattice that are far more common than their two neighbours. */
    static Tally heaps(Tally tally, double step) {
        return tally.where(k -> {
            double value = tally.values()[k];
            int count = tally.counts()[k];
            if (count < STANDARD_ERRORS * STANDARD_ERRORS || k == 0 || k == tally.size() - 1) {
                return false;
            }
            double beside = Math.max(tally.near(value - step, step / 4), tally.near(value + step, step / 4));
            return count > HEAPED * beside && count - beside > STANDARD_ERRORS * Math.sqrt(count + beside);
        });
    }

    /** The greatest common divisor of the values' distances, in steps. */
    static long divisor(double[] values, double step) {
        long divisor = 0;
        for (int k = 1; k < values.length && divisor != 1; k++) {
            divisor = ArithmeticUtils.gcd(divisor, Math.round((values[k] - values[0]) / step));
        }
        return Math.max(1, divisor);
    }
}
