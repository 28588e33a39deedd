package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.epabc.api.Factor;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.known.DensityTask;
import org.epabc.internal.structure.Structure;
import org.epabc.internal.tasks.Worker;

/** The factors of known density, by group and cell. */
public final class KnownChunks implements ChunkDensities {
    private final Worker worker;
    private final Map<List<Integer>, List<Factor.Density>> factors = new HashMap<>();

    public KnownChunks(Worker worker) {
        this.worker = worker;
        for (Structure.Site site : worker.sites().densityPlaces()) {
            factors.computeIfAbsent(List.of(site.group(), site.cell()), unused -> new ArrayList<>())
                    .add((Factor.Density) site.factor());
        }
    }

    @Override
    public double[] logLikelihood(int group, int cell, double[][] thetas) {
        double[] logs = new double[thetas.length];
        for (Factor.Density factor : factors.getOrDefault(List.of(group, cell), List.of())) {
            for (int m = 0; m < thetas.length; m++) {
                logs[m] += DensityTask.evaluate(worker, factor, thetas[m]);
            }
        }
        return logs;
    }
}
