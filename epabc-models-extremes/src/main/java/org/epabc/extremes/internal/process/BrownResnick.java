package org.epabc.extremes.internal.process;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Warning;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.likelihood.PairwiseLikelihood;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.sampler.SpectralLaw;

/** The Brown-Resnick process whose Gaussian field has the semivariogram {@code (h / range)^smoothness}. */
public record BrownResnick() implements MaxStableProcess {
    private static final List<Parameter> PARAMETERS = List.of(
            Parameter.of("smoothness", CorrelationFamily.POWERS, "The power of distance in the semivariogram")
                    .withExample(1),
            Parameter.of("range", Range.POSITIVE, "The distance at which the semivariogram is 1")
                    .withExample(20));

    @Override
    public List<Parameter> parameters() {
        return PARAMETERS;
    }

    @Override
    public DoubleUnaryOperator extremalCoefficient(Network network, double[] theta) {
        return h -> 1 + Erf.erf(StrictMath.pow(h / theta[1], theta[0] / 2) / 2);
    }

    /** The range only scales the increments of {@code log y}, as an error that the stations' scales share does. */
    @Override
    public Optional<Warning> estimatedMargins() {
        return Optional.of(new Warning(
                "margins-plugged-in",
                "The margins were estimated and then taken as known. This process confounds an error in their scale with"
                        + " its range, so the unadjusted intervals of range and of the joint risks may be three times too"
                        + " narrow.",
                "Set adjust: simulated, which fits the margins again to each simulated data set, or fit extremal-t."));
    }

    @Override
    public SpectralLaw spectralLaw(Network network) {
        return SpectralLaw.logGaussian(network);
    }

    @Override
    public PairwiseLikelihood pairwiseLikelihood(Network network, Kernel kernel) {
        return PairwiseLikelihood.brownResnick(network, this::accepts, kernel);
    }
}
