package org.epabc.extremes.internal.likelihood;

import java.util.Optional;
import org.epabc.api.Factor;
import org.epabc.api.Layout;
import org.epabc.api.Simulator;
import org.epabc.api.SummaryStatistic;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.summary.Madogram;

/** ABC factors: every year is matched, through the summary of its own stations, against the same simulated fields. */
public record SimulatedLikelihood(Network network, Simulator simulator, SummaryStatistic.Factory summaries)
        implements YearFactors {
    private record Year(String label, double[] observed, Simulator simulator, SummaryStatistic summary, Layout layout)
            implements Factor.Simulated {}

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
        return Optional.of(new Year(label, field, simulator, summaries.create(layout), layout));
    }
}
