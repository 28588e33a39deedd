package org.epabc.examples;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.StableSampler;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Options;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Simulator;
import org.epabc.api.Table;

/** The alpha-stable law in Nolan's S0 form, which is continuous in every parameter and has no closed-form density. */
final class Stable extends ColumnModel {
    /** The sampler needs {@code 1 - alpha < 1}. Nearer to 0, every draw is at one point or beyond any bound anyway. */
    private static final double SMALLEST_ALPHA = 1e-15;

    /** A small alpha overflows. Such a draw is far from the data, not invalid, so it is held where it can be squared. */
    private static final double FAR = 1e150;

    private static final Simulator LAW = theta -> (random, count, chunks, offset) -> {
        StableSampler standard = StableSampler.of(random::nextLong, Math.max(theta[0], SMALLEST_ALPHA), theta[1]);
        for (int k = offset; k < offset + count; k++) {
            chunks[k] = Math.max(-FAR, Math.min(FAR, theta[3] + theta[2] * standard.sample()));
        }
    };

    Stable(Options options) {
        super(
                options,
                Parameter.of("alpha", new Range(0, false, 2, true), "The tail index; 2 is the normal law"),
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
