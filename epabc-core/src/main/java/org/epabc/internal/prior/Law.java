package org.epabc.internal.prior;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.epabc.api.Range;
import org.epabc.internal.family.StandardGamma;
import org.epabc.internal.family.StandardNormal;

/** A prior as a distribution on its working scale. */
interface Law {
    double logDensity(double w);

    double quantile(double probability);

    /** The median, unless the law is in a family. Moments may not exist. */
    default double mean() {
        return quantile(0.5);
    }

    /** The variance of the normal law with the same central 68%, unless the law is in a family. */
    default double variance() {
        double spread = (quantile(StandardNormal.cdf(1)) - quantile(StandardNormal.cdf(-1))) / 2;
        return spread * spread;
    }

    /** Inverts a distribution function by bisection. */
    private static double invert(DoubleUnaryOperator cdf, double probability) {
        double low = -1;
        double high = 1;
        while (cdf.applyAsDouble(low) > probability && low > -1e300) {
            low *= 2;
        }
        while (cdf.applyAsDouble(high) < probability && high < 1e300) {
            high *= 2;
        }
        while (high - low > 2 * Math.ulp(1 + Math.max(-low, high))) {
            double middle = (low + high) / 2;
            if (cdf.applyAsDouble(middle) < probability) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    record Normal(double mean, double sd) implements Law {
        @Override
        public double logDensity(double w) {
            return StandardNormal.logDensity((w - mean) / sd) - Math.log(sd);
        }

        @Override
        public double quantile(double probability) {
            return mean + sd * StandardNormal.quantile(probability);
        }

        @Override
        public double variance() {
            return sd * sd;
        }
    }

    /** The law of the log of a Gamma variable. */
    record LogOfGamma(double shape, double rate) implements Law {
        @Override
        public double logDensity(double w) {
            return shape * (w + Math.log(rate)) - rate * Math.exp(w) - LogGamma.value(shape);
        }

        @Override
        public double quantile(double probability) {
            return StandardGamma.logQuantile(shape, probability) - Math.log(rate);
        }
    }

    record Student(double df, double location, double scale) implements Law {
        @Override
        public double logDensity(double w) {
            double t = (w - location) / scale;
            return -(df + 1) / 2 * Math.log1p(t * t / df)
                    - LogBeta.value(df / 2, 0.5)
                    - Math.log(Math.sqrt(df) * scale);
        }

        @Override
        public double quantile(double probability) {
            double lower = invert(this::standardCdf, Math.min(probability, 1 - probability));
            return location + scale * (probability > 0.5 ? -lower : lower);
        }

        private double standardCdf(double t) {
            // The incomplete beta function converges too slowly where the law is normal to eight digits anyway.
            if (df > 1e8) {
                return StandardNormal.cdf(t);
            }
            double tails = t * t < df
                    ? RegularizedBeta.complement(t * t / (df + t * t), 0.5, df / 2)
                    : RegularizedBeta.value(df / (df + t * t), df / 2, 0.5);
            return t < 0 ? tails / 2 : 1 - tails / 2;
        }
    }

    /** The law of the log of the size of a Student variable that is centred at 0. */
    record LogOfHalfStudent(double df, double scale) implements Law {
        @Override
        public double logDensity(double w) {
            double z = logRatio(w);
            double log1pRatio = Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));
            return Math.log(2) + z / 2 - (df + 1) / 2 * log1pRatio - LogBeta.value(df / 2, 0.5);
        }

        @Override
        public double quantile(double probability) {
            // As for the whole law, the incomplete beta function converges too slowly.
            return df > 1e8 ? new LogOfHalfStudent(1e8, scale).quantile(probability) : invert(this::cdf, probability);
        }

        private double cdf(double w) {
            double z = logRatio(w);
            return z < 0
                    ? RegularizedBeta.value(1 / (1 + Math.exp(-z)), 0.5, df / 2)
                    : RegularizedBeta.complement(1 / (1 + Math.exp(z)), df / 2, 0.5);
        }

        /** {@code log(t^2 / df)}, which stays finite where {@code t} would overflow. */
        private double logRatio(double w) {
            return 2 * (w - Math.log(scale)) - Math.log(df);
        }
    }

    /** The law of {@code -w}, which on the log scale is that of a reciprocal. */
    record Negated(Law law) implements Law {
        @Override
        public double logDensity(double w) {
            return law.logDensity(-w);
        }

        @Override
        public double quantile(double probability) {
            return -law.quantile(Math.min(1 - probability, Math.nextDown(1.0)));
        }
    }

    /** The law of the probit of a Beta variable. */
    record ProbitOfBeta(double a, double b) implements Law {
        @Override
        public double logDensity(double w) {
            return (a - 1) * StandardNormal.logCdf(w)
                    + (b - 1) * StandardNormal.logCdf(-w)
                    - LogBeta.value(a, b)
                    + StandardNormal.logDensity(w);
        }

        @Override
        public double quantile(double probability) {
            return invert(w -> w <= 0 ? lowerTail(w, a, b) : 1 - lowerTail(-w, b, a), probability);
        }

        /** Where {@code x} would underflow, the first term of the series is exact. */
        private static double lowerTail(double w, double a, double b) {
            return w > -30
                    ? RegularizedBeta.value(StandardNormal.cdf(w), a, b)
                    : Math.exp(a * StandardNormal.logCdf(w) - LogBeta.value(a, b)) / a;
        }
    }

    /** The law, on the scale that follows from its support, of a normal variable that is confined to that support. */
    record TruncatedNormal(double centre, double sd, Range support, Scale scale, double logMass) implements Law {
        static TruncatedNormal of(double centre, double sd, Range support) {
            double logMass = logMass((support.low() - centre) / sd, (support.high() - centre) / sd);
            return new TruncatedNormal(centre, sd, support, Scale.of(support), logMass);
        }

        @Override
        public double logDensity(double w) {
            return StandardNormal.logDensity(standardise(w)) - Math.log(sd) - logMass + scale.logJacobian(w);
        }

        @Override
        public double quantile(double probability) {
            double start = standardise(Double.NEGATIVE_INFINITY);
            return invert(
                    w -> {
                        double z = standardise(w);
                        return Math.exp(logMass(Math.min(start, z), Math.max(start, z)) - logMass);
                    },
                    probability);
        }

        private double standardise(double w) {
            return (scale.toNatural(w) - centre) / sd;
        }

        /** {@code log(Phi(b) - Phi(a))}, also far in a tail and over a narrow interval. */
        private static double logMass(double a, double b) {
            if (a + b > 0) {
                return logMass(-b, -a);
            }
            if ((b - a) * (1 - a) < 1e-5) {
                return Math.log(b - a) + StandardNormal.logDensity((a + b) / 2);
            }
            double upper = StandardNormal.logCdf(b);
            return upper + Math.log(-Math.expm1(StandardNormal.logCdf(a) - upper));
        }
    }

    /** The law of {@code exp(w)}, for a family that works on positive values themselves. */
    record Exponentiated(Law log) implements Law {
        @Override
        public double logDensity(double x) {
            return Range.POSITIVE.contains(x) ? log.logDensity(Math.log(x)) - Math.log(x) : Double.NEGATIVE_INFINITY;
        }

        @Override
        public double quantile(double probability) {
            return Math.max(Double.MIN_NORMAL, Math.exp(log.quantile(probability)));
        }

        @Override
        public double mean() {
            return log instanceof LogOfGamma gamma ? gamma.shape() / gamma.rate() : Law.super.mean();
        }

        @Override
        public double variance() {
            return log instanceof LogOfGamma gamma ? mean() / gamma.rate() : Law.super.variance();
        }
    }
}
