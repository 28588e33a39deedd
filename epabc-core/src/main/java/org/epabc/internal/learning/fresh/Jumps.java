package org.epabc.internal.learning.fresh;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.epabc.internal.numerics.Legendre;

/**
 * Finds a misfit that is confined to a few parameter values and conditions, as where a law jumps and is learned as a slope. It is slight
 * on average. But it changes within the posterior, so the errors of the chunks add up where a smooth misfit's would cancel.
 */
final class Jumps {
    /** The draws at one parameter value stand out if their chi-squared, of two degrees, is this many times the usual one. */
    private static final double OUTSTANDING = 8;

    private static final int FEWEST_DRAWS = 16;
    private static final double STANDARD_ERRORS = 5;

    /** About this share of an error in the log likelihood lies along a parameter. */
    private static final double ALONG_ONE = 0.35;

    private Jumps() {}

    /** For each parameter value of a piece that has enough draws, the chi-squared of their ranks' location and spread. */
    static double[] chiSquares(Ranks ranks, int points, RandomGenerator random) {
        DoubleStream.Builder found = DoubleStream.builder();
        double[] polynomials = new double[3];
        int each = ranks.logs().length / points;
        for (int first = 0; first < ranks.logs().length; first += each) {
            double location = 0;
            double spread = 0;
            int count = 0;
            for (int at = first; at < first + each; at++) {
                if (!Double.isNaN(ranks.logs()[at])) {
                    Legendre.at(2 * ranks.uniform(at, random) - 1, polynomials);
                    location += polynomials[1];
                    spread += polynomials[2];
                    count++;
                }
            }
            if (count >= FEWEST_DRAWS) {
                found.add((3 * location * location + 5 * spread * spread) / count);
            }
        }
        return found.build().toArray();
    }

    /** What the outstanding ones of a part's {@link #chiSquares} add to the error of a mean, in posterior standard deviations. */
    static double error(List<double[]> pieces, double draws, int chunks) {
        double[] all = pieces.stream().flatMapToDouble(Arrays::stream).toArray();
        double usual = Math.max(2, Arrays.stream(all).average().orElse(0));
        double[] large =
                Arrays.stream(all).filter(own -> own > OUTSTANDING * usual).toArray();
        double expected = all.length * Math.exp(-OUTSTANDING);
        if (large.length < expected + STANDARD_ERRORS * Math.sqrt(expected + 0.5)) {
            return 0;
        }
        return ALONG_ONE * Math.sqrt(chunks * Arrays.stream(large).sum() * (1 - expected / large.length) / draws);
    }
}
