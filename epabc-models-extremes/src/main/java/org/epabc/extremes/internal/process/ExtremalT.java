package org.epabc.extremes.internal.process;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.likelihood.PairwiseLikelihood;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.sampler.SpectralLaw;

/** Opitz's extremal-t process, whose spectral functions are the positive part of a Gaussian field to the power df. */
public final class ExtremalT implements MaxStableProcess {
    /** Beyond this the coefficient depends only on {@code df (1 - rho)}, and the beta function may not converge. */
    private static final double MOST_DF = 1e5;

    private final CorrelationFamily family;
    private final List<Parameter> parameters;

    public ExtremalT(CorrelationFamily family) {
        this.family = family;
        parameters = List.of(
                family.smoothnessParameter(),
                family.rangeParameter().withExample(30),
                Parameter.of("df", Range.POSITIVE, "Degrees of freedom; more make distant stations more independent")
                        .withExample(3));
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public DoubleUnaryOperator extremalCoefficient(Network network, double[] theta) {
        // 2 T_{df+1}(sqrt((df + 1) (1 - rho) / (1 + rho))), as an incomplete beta function.
        double df = Math.min(theta[2], MOST_DF);
        return family.over(network, theta[0], theta[1])
                .andThen(rho ->
                        1 + Beta.regularizedBeta(Math.min(1, theta[2] / df * (1 - rho) / 2), 0.5, (df + 1) / 2));
    }

    @Override
    public SpectralLaw spectralLaw(Network network) {
        return SpectralLaw.student(family, theta -> theta[2]);
    }

    @Override
    public PairwiseLikelihood pairwiseLikelihood(Network network, Kernel kernel) {
        return PairwiseLikelihood.extremalT(network, family, this::accepts, kernel);
    }
}
