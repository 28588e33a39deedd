package org.epabc.extremes.internal.likelihood;

import java.util.Optional;
import org.epabc.api.Factor;
import org.epabc.api.Layout;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.kernel.Kernel;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.summary.Madogram;

/** ABC factors: every year is matched, through its own madogram, against the same simulated fields. */
public final class SimulatedLikelihood implements YearFactors {
    private final Network network;
    private final Simulator simulator;
    private final Madogram.Factory madograms;

    private record Year(String label, double[] observed, Simulator simulator, SummaryStatistic summary, Layout layout)
            implements Factor.Simulated {}

    public SimulatedLikelihood(Network network, Simulator simulator, Kernel kernel) {
        this.network = network;
        this.simulator = simulator;
        madograms = new Madogram.Factory(kernel);
    }

    @Override
    public String requirement() {
        return "3 observed stations that are not all the same distance apart";
    }

    @Override
    public Optional<Factor> factor(String label, double[] field) {
        Layout layout = Layout.of(field).withDistances(network.distances());
        if (!Madogram.hasSlope(network.distances(), layout.observed())) {
            return Optional.empty();
        }
        return Optional.of(new Year(label, field, simulator, madograms.create(layout), layout));
    }
}
