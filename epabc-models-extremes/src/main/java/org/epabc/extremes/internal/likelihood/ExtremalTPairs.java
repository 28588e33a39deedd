package org.epabc.extremes.internal.likelihood;

import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.DistanceTable;
import org.epabc.extremes.internal.network.Network;

/**
 * The extremal-t law of a pair, whose {@code T} has {@code n = df + 1} degrees. With {@code q = (b / a)^(1 / df)} and
 * {@code c^2 = n / (1 - rho^2)}, {@code x1 = c (1 / q - rho)} and {@code x2 = c (q - rho)}. With {@code s = 1 + x2^2 /
 * n}, {@code g} is {@code s} times the density at {@code x2}, and {@code k = c q / (df s)}.
 */
final class ExtremalTPairs extends EllipticalPairs {
    /**
     * Beyond this, floats round {@code q} to 1 and every pair looks tied. The law is then at its Brown-Resnick limit, which
     * depends only on {@code df (1 - rho)}, so {@code 1 - rho} is stretched in the place of {@code df}.
     */
    private static final double MOST_DF = 1e4;

    private final CorrelationFamily family;
    private double df = 1;
    private double stretch = 1;
    private MillsRatio mills = new MillsRatio(2);

    ExtremalTPairs(Network network, CorrelationFamily family, Kernel kernel) {
        super(network, kernel);
        this.family = family;
    }

    @Override
    void tabulate(double[] theta, DistanceTable into) {
        family.tabulate(into, theta[0], theta[1]);
        df = Math.min(theta[2], MOST_DF);
        stretch = theta[2] / df;
        mills = new MillsRatio(df + 1);
    }

    /** {@code 1 - rho}, which keeps its digits in a float where {@code rho} would not. */
    @Override
    float separation(double rho) {
        return (float) Math.min(1, stretch * (1 - Math.min(rho, SchlatherPairs.HIGHEST_CORRELATION)));
    }

    @Override
    MillsRatio mills() {
        return mills;
    }

    @Override
    void setArguments(int count) {
        float n = (float) (df + 1);
        float perDf = (float) (1 / df);
        float perN = (float) (1 / (df + 1));
        float[] q = logRatios;
        for (int p = 0; p < count; p++) {
            q[p] *= perDf;
            k[p] = (float) Math.sqrt(n / (separations[p] * (2 - separations[p])));
        }
        kernel.exp(q, count);
        for (int p = 0; p < count; p++) {
            x1[p] = k[p] * ((1 - q[p]) / q[p] + separations[p]);
        }
        for (int p = 0; p < count; p++) {
            x2[p] = k[p] * ((q[p] - 1) + separations[p]);
            logG[p] = 1 + x2[p] * x2[p] * perN;
        }
        for (int p = 0; p < count; p++) {
            k[p] *= q[p] * perDf / logG[p];
        }
        kernel.log(logG, count);
        float logPeak = (float) mills.logPeak();
        float half = (float) (df / 2);
        for (int p = 0; p < count; p++) {
            logG[p] = logPeak - half * logG[p];
        }
    }
}
