package org.epabc.internal.prior;

import org.epabc.api.Range;

/** The prior of a parameter that is estimated. */
final class FreePrior implements JointPrior.Free {
    private final String name;
    private final Range support;
    private final Scale scale;
    private final Law law;
    private final double least;
    private final double greatest;
    private final double mean;
    private final double variance;

    FreePrior(String name, Range support, Scale scale, Law law) {
        this(name, support, scale, law, law.mean(), law.variance());
    }

    private FreePrior(String name, Range support, Scale scale, Law law, double mean, double variance) {
        this.name = name;
        this.support = support;
        this.scale = scale;
        this.law = law;
        // Subnormal numbers are kept out, because their reciprocals overflow.
        least = Math.max(Math.nextUp(support.low()), support.low() + Double.MIN_NORMAL);
        greatest = Math.min(Math.nextDown(support.high()), support.high() - Double.MIN_NORMAL);
        this.mean = mean;
        this.variance = variance;
    }

    /** This prior with the location and spread that constraints leave it. */
    FreePrior withMoments(double cutMean, double cutVariance) {
        return new FreePrior(name, support, scale, law, cutMean, cutVariance);
    }

    /** Whether the engine can hold this prior's moments and their reciprocals in doubles. */
    boolean isComputable() {
        return least < greatest
                && Math.abs(mean) < 1e150
                && variance > 1e-300
                && variance < 1e300
                && Double.isFinite(mean / variance)
                && Double.isFinite(logDensity(mean) + logJacobian(mean));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String scale() {
        return scale.name();
    }

    @Override
    public Range support() {
        return support;
    }

    @Override
    public double toNatural(double working) {
        double x = scale.toNatural(working);
        return x < least ? least : x > greatest ? greatest : x;
    }

    @Override
    public double toWorking(double natural) {
        return scale.toWorking(Math.max(least, Math.min(greatest, natural)));
    }

    @Override
    public double logJacobian(double working) {
        return scale.logJacobian(working);
    }

    @Override
    public double logDensity(double working) {
        return law.logDensity(working);
    }

    @Override
    public double quantile(double probability) {
        return law.quantile(probability);
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double variance() {
        return variance;
    }
}
