package org.epabc.extremes.internal.process;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.epabc.api.Parameter;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.likelihood.PairwiseLikelihood;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.sampler.ExtremalFunctionSampler;
import org.epabc.extremes.internal.sampler.FieldSimulator;
import org.epabc.extremes.internal.sampler.SpectralLaw;
import org.epabc.extremes.internal.summary.BinnedMadogram;

/** An isotropic max-stable process with unit Frechet margins and no nugget. Immutable. */
public interface MaxStableProcess {
    List<Parameter> parameters();

    /** The extremal coefficient of two stations, as a function of a distance within the network's span. */
    DoubleUnaryOperator extremalCoefficient(Network network, double[] theta);

    /** A law of its own for one sampler. */
    SpectralLaw spectralLaw(Network network);

    PairwiseLikelihood pairwiseLikelihood(Network network, Kernel kernel);

    /** Whether the process has this parameter value, which it has not once one has overflowed or underflowed. */
    default boolean accepts(double[] theta) {
        List<Parameter> parameters = parameters();
        for (int i = 0; i < parameters.size(); i++) {
            if (!parameters.get(i).range().contains(theta[i])) {
                return false;
            }
        }
        return true;
    }

    default Supplier<ExtremalFunctionSampler> samplers(Network network, Kernel kernel) {
        int[][] neighbours = network.neighbours();
        return () -> new ExtremalFunctionSampler(network, neighbours, spectralLaw(network), kernel);
    }

    default Simulator simulator(Network network, Kernel kernel) {
        return new FieldSimulator(network.size(), this::accepts, samplers(network, kernel)::get);
    }

    /** How fields are drawn, as the result records it. */
    default String simulatorName() {
        return "exact";
    }

    /** The summary of a run file that names none. */
    default SummaryStatistic.Factory summary(Kernel kernel) {
        return new BinnedMadogram.Factory(kernel);
    }
}
