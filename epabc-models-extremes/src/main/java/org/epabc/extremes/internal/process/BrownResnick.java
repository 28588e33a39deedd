package org.epabc.extremes.internal.process;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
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

    @Override
    public SpectralLaw spectralLaw(Network network) {
        return SpectralLaw.logGaussian(network);
    }

    @Override
    public PairwiseLikelihood pairwiseLikelihood(Network network, Kernel kernel) {
        return PairwiseLikelihood.brownResnick(network, this::accepts, kernel);
    }
}
