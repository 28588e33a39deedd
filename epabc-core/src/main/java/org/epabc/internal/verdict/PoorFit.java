package org.epabc.internal.verdict;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.epabc.api.Warning;
import org.epabc.result.Diagnostics;

/** The warning that more sites fail the posterior predictive check than chance would explain. */
public final class PoorFit {
    private static final double LEVEL = 0.05;
    private static final double CONFIDENCE = 0.995;

    private PoorFit() {}

    public static Optional<Warning> of(List<Diagnostics.Site> sites) {
        List<Diagnostics.Site> checked =
                sites.stream().filter(site -> !Double.isNaN(site.pValue())).toList();
        List<Diagnostics.Site> failed = checked.stream()
                .filter(site -> site.pValue() < LEVEL)
                .sorted(Comparator.comparingDouble(Diagnostics.Site::pValue))
                .toList();
        if (failed.isEmpty() || failed.size() <= mostByChance(checked.size())) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                "poor-fit",
                "The model may not fit the data: the predictive p-value is below " + LEVEL + " at " + failed.size()
                        + " of " + checked.size() + " sites, where a correct model would give about "
                        + Math.round(LEVEL * checked.size()) + ". It is lowest at "
                        + failed.get(0).label() + ".",
                "Look at the report's predictive checks. Check the worst sites for mistakes, and try a wider prior or"
                        + " a model that allows for more spread."));
    }

    /** Ties count half in a p-value, so under a correct model of discrete data up to twice the level may fail. */
    private static int mostByChance(int sites) {
        return new BinomialDistribution(null, sites, 2 * LEVEL).inverseCumulativeProbability(CONFIDENCE);
    }
}
