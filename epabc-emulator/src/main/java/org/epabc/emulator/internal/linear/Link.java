package org.epabc.emulator.internal.linear;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.epabc.api.Emulator;
import org.epabc.api.Range;

/** Maps an open interval onto the real line: by the identity, a logarithm or a logit. */
public record Link(double low, double high) {
    public static final Link IDENTITY = new Link(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The link of the cases' support. A whole number stands for the cell around it, so its bound lies a step lower. */
    public static Link of(Emulator.Cases cases) {
        return of(cases.kind(), cases.support());
    }

    static Link of(Emulator.Kind kind, Range support) {
        return switch (kind) {
            case CONTINUOUS ->
                support.low() > Double.NEGATIVE_INFINITY ? new Link(support.low(), support.high()) : IDENTITY;
            case WHOLE -> new Link(support.low() - 1, Double.POSITIVE_INFINITY);
            case CATEGORY -> IDENTITY;
        };
    }

    public double apply(double y) {
        if (low == Double.NEGATIVE_INFINITY) {
            return y;
        }
        return Math.log(high == Double.POSITIVE_INFINITY ? y - low : (y - low) / (high - y));
    }

    public double logSlope(double y) {
        if (low == Double.NEGATIVE_INFINITY) {
            return 0;
        }
        return -Math.log(high == Double.POSITIVE_INFINITY ? y - low : (y - low) * (high - y) / (high - low));
    }

    /** What a network's head reads: each value on this scale or, for a whole number, the two ends of its cell. */
    public double[][] targets(Emulator.Cases cases) {
        if (cases.kind() != Emulator.Kind.WHOLE) {
            return equals(IDENTITY) ? cases.values() : eachValue(cases.values(), this::apply);
        }
        return eachRow(cases.values(), row -> {
            double[] ends = new double[2 * row.length];
            for (int k = 0; k < row.length; k++) {
                ends[2 * k] = row[k] <= low + 1 ? Double.NEGATIVE_INFINITY : apply(row[k] - 0.5);
                ends[2 * k + 1] = apply(row[k] + 0.5);
            }
            return ends;
        });
    }

    public static double[][] eachValue(double[][] rows, DoubleUnaryOperator function) {
        return eachRow(rows, row -> {
            double[] images = new double[row.length];
            for (int k = 0; k < row.length; k++) {
                images[k] = function.applyAsDouble(row[k]);
            }
            return images;
        });
    }

    /** Successive rows are often one array, the observed values, which is then mapped once. */
    @SuppressWarnings("ReferenceEquality")
    private static double[][] eachRow(double[][] rows, UnaryOperator<double[]> function) {
        double[][] images = new double[rows.length][];
        for (int m = 0; m < rows.length; m++) {
            images[m] = m > 0 && rows[m] == rows[m - 1] ? images[m - 1] : function.apply(rows[m]);
        }
        return images;
    }
}
