package org.epabc.internal.updater;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.epabc.api.Simulations;
import org.epabc.api.SiteUpdater;

/** One group's counts over a whole pool, kept as a tally for each class of points. */
record StratifiedTally(Strata strata, List<Simulations.Tally> parts, int size) implements Simulations.Tally {
    static StratifiedTally of(Simulations simulations, int[] sites, Pool pool, Strata strata) {
        List<Simulations.Tally> parts = strata.members().stream()
                .map(members ->
                        Arrays.stream(members).mapToObj(m -> pool.points()[m]).toArray(double[][]::new))
                .map(points -> simulations.tally(sites, points))
                .toList();
        return new StratifiedTally(strata, parts, pool.size());
    }

    @Override
    public int[] accepted(int row) {
        return gather(part -> part.accepted(row));
    }

    @Override
    public int[] drawn() {
        return gather(Simulations.Tally::drawn);
    }

    @Override
    public SiteUpdater.Acceptance acceptance(int row) {
        return parts.stream()
                .map(part -> part.acceptance(row))
                .reduce(SiteUpdater.Acceptance.NONE, SiteUpdater.Acceptance::plus);
    }

    private int[] gather(Function<Simulations.Tally, int[]> column) {
        if (parts.size() == 1) {
            return column.apply(parts.get(0));
        }
        int[] all = new int[size];
        for (int k = 0; k < parts.size(); k++) {
            int[] values = column.apply(parts.get(k));
            int[] members = strata.members().get(k);
            for (int m = 0; m < values.length; m++) {
                all[members[m]] = values[m];
            }
        }
        return all;
    }
}
