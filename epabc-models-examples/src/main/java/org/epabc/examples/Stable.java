package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** The alpha-stable law in Nolan's S0 form, which is continuous in every parameter and has no closed-form density. */
final class Stable extends ColumnModel {
    private static final Simulator LAW = StableSampler::of;

    Stable(Options options) {
        super(
                options,
                Parameter.of("alpha", new Range(0, false, 2, true), "The tail index; 2 is the normal law")
                        .withExample(1.6),
                Parameter.of("beta", Range.closed(-1, 1), "The skewness"),
                Parameter.of("scale", Range.POSITIVE, "The scale; at alpha 2 the sd is sqrt(2) times this"),
                Parameter.of("location", Range.REAL, "The location, near the mode"));
    }

    @Override
    List<Factor> factors(Factors builder, Table data, int column) {
        return builder.iid(LAW);
    }

    @Override
    double[] values(double[] theta, Template template, RandomGenerator random) {
        return template.iid(LAW.at(theta), random);
    }
}
