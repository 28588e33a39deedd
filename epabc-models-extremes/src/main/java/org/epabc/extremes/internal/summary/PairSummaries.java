package org.epabc.extremes.internal.summary;

import java.util.HashMap;
import java.util.Map;
import org.epabc.api.InputException;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;
import org.jspecify.annotations.Nullable;

/** Makes summaries over pairs of stations. Those of one network share the work of sorting its pairs, whatever their gaps. */
abstract class PairSummaries implements SummaryStatistic.Factory {
    private final String name;
    private final Map<Layout, SummaryStatistic> made = new HashMap<>();
    private @Nullable SortedPairs sorted;

    PairSummaries(String name) {
        this.name = name;
    }

    abstract SummaryStatistic make(Layout layout, SortedPairs all);

    /** Called when a new network takes the place of the last. */
    void forget() {
        made.clear();
    }

    @Override
    public synchronized SummaryStatistic create(Layout layout) {
        double[][] distances = layout.distances()
                .orElseThrow(() -> new InputException("The summary '" + name + "' needs the distances between"
                        + " stations, and this model has none. Choose another summary, or leave the key out."));
        if (!Madogram.hasSlope(distances, layout.observed())) {
            throw new InputException("The summary '" + name + "' needs at least 3 observed stations that are not all"
                    + " the same distance apart. Add stations, or choose another summary.");
        }
        if (sorted == null || !sorted.isOf(distances)) {
            forget();
            sorted = new SortedPairs(distances, name);
        }
        SortedPairs all = sorted;
        return made.computeIfAbsent(layout, key -> make(key, all));
    }
}
