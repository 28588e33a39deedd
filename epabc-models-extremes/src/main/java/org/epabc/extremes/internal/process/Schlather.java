package org.epabc.extremes.internal.process;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.epabc.api.Parameter;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.likelihood.PairwiseLikelihood;
import org.epabc.extremes.internal.network.CorrelationFamily;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.sampler.ExactSampler;
import org.epabc.extremes.internal.sampler.FieldSimulator;
import org.epabc.extremes.internal.sampler.SpectralLaw;
import org.epabc.extremes.internal.sampler.TruncatedSampler;
import org.epabc.extremes.internal.summary.Madogram;

/** Schlather's process. It is the extremal-t with one degree of freedom, and has quicker algorithms of its own. */
public final class Schlather implements MaxStableProcess {
    private final CorrelationFamily family;
    private final boolean exact;
    private final List<Parameter> parameters;

    /** {@code exact} asks for the plain sampler in doubles. */
    public Schlather(CorrelationFamily family, boolean exact) {
        this.family = family;
        this.exact = exact;
        parameters = List.of(family.smoothnessParameter(), family.rangeParameter());
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public DoubleUnaryOperator extremalCoefficient(Network network, double[] theta) {
        return family.over(network, theta[0], theta[1]).andThen(rho -> 1 + Math.sqrt((1 - rho) / 2));
    }

    @Override
    public SpectralLaw spectralLaw(Network network) {
        return SpectralLaw.student(family, theta -> 1);
    }

    @Override
    public PairwiseLikelihood pairwiseLikelihood(Network network, Kernel kernel) {
        return PairwiseLikelihood.schlather(network, family, this::accepts, kernel);
    }

    @Override
    public Simulator simulator(Network network, Kernel kernel) {
        return new FieldSimulator(
                network.size(),
                this::accepts,
                () -> exact
                        ? new ExactSampler(network, family, kernel)
                        : new TruncatedSampler(network, family, kernel));
    }

    @Override
    public String simulatorName() {
        return exact ? "exact" : "fast";
    }

    @Override
    public SummaryStatistic.Factory summary(Kernel kernel) {
        return new Madogram.Factory(kernel);
    }
}
