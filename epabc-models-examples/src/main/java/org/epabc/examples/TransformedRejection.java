package org.epabc.examples;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;

/**
 * Hormann's transformed rejection with a squeeze, for laws whose mean is at least 10: PTRS for the Poisson and BTRS for
 * the binomial. Commons RNG has no binomial sampler with a cheap set-up.
 *
 * @param squeeze a proposal from the hat's middle is accepted at once if its second uniform is below this
 * @param logMass the log probability of a count, over the hat's height
 */
record TransformedRejection(
        double a, double b, double centre, double squeeze, double largest, DoubleUnaryOperator logMass)
        implements Counts {

    static Counts poisson(double mean) {
        double b = 0.931 + 2.53 * Math.sqrt(mean);
        double logHeight = Math.log(1.1239 + 1.1328 / (b - 3.4));
        double logMean = Math.log(mean);
        return new TransformedRejection(
                -0.059 + 0.02483 * b,
                b,
                mean + 0.43,
                0.9277 - 3.6224 / (b - 2),
                Double.MAX_VALUE,
                k -> k * logMean - mean - Gamma.logGamma(k + 1) - logHeight);
    }

    static Counts binomial(double trials, double p) {
        if (p > 0.5) {
            return failures(trials, binomial(trials, 1 - p));
        }
        double sd = Math.sqrt(trials * p * (1 - p));
        double b = 1.15 + 2.53 * sd;
        double logHeight = Math.log((2.83 + 5.1 / b) * sd);
        double logOdds = Math.log(p / (1 - p));
        double mode = Math.floor((trials + 1) * p);
        return new TransformedRejection(
                -0.0873 + 0.0248 * b + 0.01 * p,
                b,
                trials * p + 0.5,
                0.92 - 4.2 / b,
                trials,
                k -> (k - mode) * logOdds
                        - logFactorialRatio(k, mode)
                        - logFactorialRatio(trials - k, trials - mode)
                        - logHeight);
    }

    @Override
    public void addTo(RandomGenerator random, int count, double[] cells, int offset) {
        for (int i = offset; i < offset + count; i++) {
            cells[i] += draw(random);
        }
    }

    @Override
    public double draw(RandomGenerator random) {
        while (true) {
            double u = random.nextDouble() - 0.5;
            double v = random.nextDouble();
            double margin = 0.5 - Math.abs(u);
            double k = Math.floor((2 * a / margin + b) * u + centre);
            if (margin >= 0.07 && v <= squeeze) {
                return k;
            }
            if (k >= 0 && k <= largest && Math.log(v / (a / (margin * margin) + b)) <= logMass.applyAsDouble(k)) {
                return k;
            }
        }
    }

    /** {@code log(x! / y!)}. Stirling's series keeps the digits that a difference of large log gammas would lose. */
    private static double logFactorialRatio(double x, double y) {
        if (Math.min(x, y) < 100) {
            return Gamma.logGamma(x + 1) - Gamma.logGamma(y + 1);
        }
        return (x + 0.5) * Math.log1p((x - y) / y) + (x - y) * (Math.log(y) - 1) + (1 / x - 1 / y) / 12;
    }

    private static Counts failures(double trials, Counts successes) {
        return (random, count, cells, offset) -> {
            for (int i = offset; i < offset + count; i++) {
                cells[i] += trials - successes.draw(random);
            }
        };
    }
}
