package org.epabc.examples;

import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;

/** The alpha-stable law in Nolan's S0 form, which is continuous in every parameter and has no closed-form density. */
final class Stable extends IidModel {
    Stable(Options options) {
        super(
                options,
                StableSampler::of,
                Parameter.of("alpha", new Range(0, false, 2, true), "The tail index; 2 is the normal law")
                        .withExample(1.6),
                Parameter.of("beta", Range.closed(-1, 1), "The skewness"),
                Parameter.of("scale", Range.POSITIVE, "The scale; at alpha 2 the sd is sqrt(2) times this"),
                Parameter.of("location", Range.REAL, "The location, near the mode"));
    }
}
