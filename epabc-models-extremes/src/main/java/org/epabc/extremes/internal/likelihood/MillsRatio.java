package org.epabc.extremes.internal.likelihood;

import java.util.Arrays;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.epabc.extremes.internal.kernel.Kernel;

/**
 * The upper tail of Student's law with {@code n} degrees, over {@code (1 + x^2 / n)} times its density. That falls like
 * {@code 1 / x} for every {@code n}, so one Chebyshev interpolant gives even the farthest tail to a relative error of
 * about 1e-6. The normal law has {@code n} infinite. Immutable.
 */
final class MillsRatio {
    private static final int TERMS = 16;

    /** From here on the asymptotic series is exact to 1e-10, and before it no tail underflows. */
    private static final double FAR = 8;

    /** With more degrees the law is normal to the floats' precision, and the incomplete beta function is slow. */
    private static final double NORMAL = 1e7;

    private static final double[][] CHEBYSHEV = new double[TERMS][];

    static {
        Arrays.setAll(
                CHEBYSHEV, k -> PolynomialsUtils.createChebyshevPolynomial(k).getCoefficients());
    }

    private final double n;
    private final double logPeak;
    private final float scale;
    private final float[] coefficients = new float[TERMS];

    MillsRatio(double n) {
        this.n = n;
        logPeak = n > NORMAL
                ? -StrictMath.log(2 * Math.PI) / 2
                : Gamma.logGamma((n + 1) / 2) - Gamma.logGamma(n / 2) - StrictMath.log(n * Math.PI) / 2;
        scale = (float) Math.min(3, Math.sqrt(n));
        double[] powers = new double[TERMS];
        for (int node = 0; node < TERMS; node++) {
            double z = StrictMath.cos(Math.PI * (node + 0.5) / TERMS);
            double u = (z + 1) / 2;
            double value = exactly(scale / u - scale) / u;
            double before = z;
            double chebyshev = 1;
            for (int k = 0; k < TERMS; k++) {
                for (int power = 0; power <= k; power++) {
                    powers[power] += value * chebyshev * CHEBYSHEV[k][power] * (k == 0 ? 1 : 2) / TERMS;
                }
                double next = 2 * z * chebyshev - before;
                before = chebyshev;
                chebyshev = next;
            }
        }
        for (int power = 0; power < TERMS; power++) {
            coefficients[power] = (float) powers[power];
        }
    }

    /** The log density at 0. */
    double logPeak() {
        return logPeak;
    }

    /** Replaces each of the first values {@code x} by the ratio at {@code |x|}. */
    void apply(Kernel kernel, float[] values, int count) {
        kernel.millsRatio(values, count, scale, coefficients);
    }

    private double exactly(double x) {
        if (x > FAR) {
            double sum = 0;
            double term = 1 / x;
            for (int k = 0; k < 14; k++) {
                sum += term;
                term *= -(2 * k + 1) / (x * x * (1 + (2 * k + 2) / n));
            }
            return sum;
        }
        if (n > NORMAL) {
            return Erf.erfc(x / Math.sqrt(2)) / 2 * StrictMath.exp(x * x / 2 - logPeak);
        }
        double tail = Beta.regularizedBeta(n / (n + x * x), n / 2, 0.5) / 2;
        return tail * StrictMath.exp((n - 1) / 2 * StrictMath.log1p(x * x / n) - logPeak);
    }
}
