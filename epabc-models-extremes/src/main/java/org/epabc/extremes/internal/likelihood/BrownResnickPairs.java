package org.epabc.extremes.internal.likelihood;

import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.DistanceTable;
import org.epabc.extremes.internal.network.Network;

/**
 * Huesler and Reiss's law of a pair. With {@code s} the root of twice the semivariogram, {@code x = s / 2 +- log(a / b) /
 * s}, {@code g} is the normal density at {@code x2}, and {@code k = 1 / s}.
 */
final class BrownResnickPairs extends EllipticalPairs {
    private static final MillsRatio NORMAL = new MillsRatio(Double.POSITIVE_INFINITY);

    /** Beyond these logs of {@code s}, a pair is equal or independent to the floats' precision. */
    private static final double WIDEST_LOG = 14;

    BrownResnickPairs(Network network, Kernel kernel) {
        super(network, kernel);
    }

    @Override
    void tabulate(double[] theta, DistanceTable into) {
        into.fill(
                theta[1],
                log -> Math.sqrt(2) * StrictMath.exp(Math.max(-WIDEST_LOG, Math.min(WIDEST_LOG, theta[0] * log / 2))));
    }

    @Override
    float separation(double value) {
        return (float) value;
    }

    @Override
    MillsRatio mills() {
        return NORMAL;
    }

    @Override
    void setArguments(int count) {
        float logPeak = (float) NORMAL.logPeak();
        for (int p = 0; p < count; p++) {
            k[p] = 1 / separations[p];
            x1[p] = 0.5f * separations[p] - logRatios[p] * k[p];
        }
        for (int p = 0; p < count; p++) {
            x2[p] = 0.5f * separations[p] + logRatios[p] * k[p];
            logG[p] = logPeak - 0.5f * x2[p] * x2[p];
        }
    }
}
