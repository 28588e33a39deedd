package org.epabc.internal.prior;

import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.internal.family.StandardNormal;

/**
 * A parameter that varies by group. The groups' values are independent Gaussians on the scale of its range: identity for
 * the real line, log for a half-line, probit for an interval. Immutable.
 */
public final class Population {
    private static final double[] NO_GROUP = {};

    private final FreePrior standard;
    private final int parameter;
    private final Source mean;
    private final Source sd;

    Population(String name, Range range, int parameter, Source mean, Source sd) {
        standard = new FreePrior(name, Range.open(range.low(), range.high()), Scale.of(range), new Law.Normal(0, 1));
        this.parameter = parameter;
        this.mean = mean;
        this.sd = sd;
    }

    /** The standard normal population of a parameter, which shows the scale that any other would have. */
    public static Population over(Parameter parameter) {
        return new Population(parameter.name(), parameter.range(), 0, new Source.Fixed(0), new Source.Fixed(1));
    }

    /** Such as {@code boundary}, or {@code drift[high]} for one level of a parameter. */
    public String name() {
        return standard.name();
    }

    /** The name of one group's value, such as {@code boundary[s05]}. */
    public String nameIn(String group) {
        return name() + "[" + group + "]";
    }

    /** Its index in the model's theta. */
    public int parameter() {
        return parameter;
    }

    /** The name of the scale on which the groups' values are Gaussian. */
    public String scale() {
        return standard.scale();
    }

    /** A group's value in natural units, strictly inside the parameter's range, from its value on that scale. */
    public double toNatural(double working) {
        return standard.toNatural(working);
    }

    /** The inverse of {@link #toNatural}. */
    public double toWorking(double natural) {
        Range range = standard.support();
        if (Double.isFinite(range.high() - range.low())) {
            return StandardNormal.quantile((natural - range.low()) / (range.high() - range.low()));
        }
        double distance = Math.min(natural - range.low(), range.high() - natural);
        return Double.isFinite(distance) ? Math.log(distance) : natural;
    }

    /** A {@link Source.Shared} or a {@link Source.Fixed}, whose value is the Gaussian's mean. */
    public Source mean() {
        return mean;
    }

    /** A {@link Source.Shared} or a {@link Source.Fixed}, whose value is the Gaussian's sd. */
    public Source sd() {
        return sd;
    }

    /** The natural value of a group that lies {@code z} sds from the mean, given the free parameters in natural units. */
    public double at(double[] shared, double z) {
        return toNatural(mean.value(shared, NO_GROUP) + z * sd.value(shared, NO_GROUP));
    }
}
