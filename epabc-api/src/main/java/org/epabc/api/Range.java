package org.epabc.api;

/** An interval of real numbers. Either end may be infinite. */
public record Range(double low, boolean includesLow, double high, boolean includesHigh) {
    /** Every finite number. */
    public static final Range REAL = open(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** Every finite number above zero. */
    public static final Range POSITIVE = open(0, Double.POSITIVE_INFINITY);

    /** Refuses an empty interval. */
    public Range {
        if (!(low < high)) {
            throw new IllegalArgumentException("a range needs low < high, not " + low + " and " + high);
        }
    }

    public static Range open(double low, double high) {
        return new Range(low, false, high, false);
    }

    public static Range closed(double low, double high) {
        return new Range(low, true, high, true);
    }

    public static Range atLeast(double low) {
        return new Range(low, true, Double.POSITIVE_INFINITY, false);
    }

    public boolean contains(double x) {
        return (includesLow ? x >= low : x > low) && (includesHigh ? x <= high : x < high);
    }

    /** The usual notation, such as {@code (0, 2]}. */
    @Override
    public String toString() {
        return (includesLow ? "[" : "(") + text(low) + ", " + text(high) + (includesHigh ? "]" : ")");
    }

    private static String text(double x) {
        return Double.toString(x).replace("Infinity", "inf").replaceFirst("\\.0$", "");
    }
}
