package org.epabc.extremes.internal.network;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/** The correlation of a Gaussian field, as a function of {@code u = h / range} and the smoothness {@code s}. */
public enum CorrelationFamily {
    /** {@code 2^(1 - s) / Gamma(s) u^s K_s(u)} */
    MATERN,
    /** {@code exp(-u^s)} */
    POWERED_EXPONENTIAL,
    /** {@code (1 + u^2)^(-s)} */
    CAUCHY;

    /** The powers of distance that are variograms. */
    public static final Range POWERS = new Range(0, false, 2, true);

    public static CorrelationFamily named(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public Parameter smoothnessParameter() {
        String help = this == MATERN ? "nu of the Whittle-Matern correlation" : "The power in the correlation";
        return Parameter.of("smoothness", this == POWERED_EXPONENTIAL ? POWERS : Range.POSITIVE, help)
                .withExample(1);
    }

    public Parameter rangeParameter() {
        String help = this == MATERN ? "c of the Whittle-Matern correlation" : "The scale of the correlation";
        return Parameter.of("range", Range.POSITIVE, help + ", in the unit of distance")
                .withExample(10);
    }

    /** The correlation as a function of a distance within the network's span. */
    public DoubleUnaryOperator over(Network network, double s, double range) {
        DistanceTable table = network.newTable();
        tabulate(table, s, range);
        return h -> Math.min(1, table.at(DistanceTable.position(h)));
    }

    public void tabulate(DistanceTable table, double s, double range) {
        switch (this) {
            case MATERN -> Matern.tabulate(table, s, range);
            case POWERED_EXPONENTIAL -> table.fill(range, log -> StrictMath.exp(-StrictMath.exp(s * log)));
            case CAUCHY -> table.fill(range, log -> StrictMath.exp(-s * logOnePlusExp(2 * log)));
        }
    }

    private static double logOnePlusExp(double x) {
        return Math.max(x, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(x)));
    }
}
