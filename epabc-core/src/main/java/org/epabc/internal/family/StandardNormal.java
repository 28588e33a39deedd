package org.epabc.internal.family;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal law, accurate far into the lower tail. Each function is a rational approximation, with no loop. */
public final class StandardNormal {
    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    private StandardNormal() {}

    public static double logDensity(double z) {
        return -0.5 * z * z - LOG_ROOT_TWO_PI;
    }

    public static double cdf(double z) {
        return 0.5 * Erfc.value(-z / ROOT_TWO);
    }

    public static double logCdf(double z) {
        return z > 0 ? Math.log1p(-cdf(-z)) : Math.log(0.5 * Erfcx.value(-z / ROOT_TWO)) - 0.5 * z * z;
    }

    public static double quantile(double probability) {
        return -ROOT_TWO * InverseErfc.value(2 * probability);
    }
}
