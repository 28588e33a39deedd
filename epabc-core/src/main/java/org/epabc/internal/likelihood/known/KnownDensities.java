package org.epabc.internal.likelihood.known;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Factor;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Worker;

/** Chunks whose density the model gives. */
public final class KnownDensities implements ChunkDensities {
    private final Worker worker;
    private final List<Block> blocks;
    private final List<Factor.Density[]> densities;

    /** Each of these chunks has a {@link Sites#density}. */
    public KnownDensities(Worker worker, int[] chunks) {
        this.worker = worker;
        Sites sites = worker.sites();
        blocks = ChunkDensities.cut(chunks, sites::cell);
        densities = blocks.stream()
                .map(block -> Arrays.stream(block.chunks())
                        .mapToObj(chunk -> sites.density(chunk).orElseThrow())
                        .toArray(Factor.Density[]::new))
                .toList();
    }

    @Override
    public List<Block> blocks() {
        return blocks;
    }

    @Override
    public int members() {
        return 1;
    }

    @Override
    public void evaluate(List<Request> requests) {
        for (Request request : requests) {
            double[] out = request.out()[0];
            int at = 0;
            for (Factor.Density density : densities.get(request.block())) {
                for (double[] theta : request.thetas()) {
                    out[at++] = DensityTask.evaluate(worker, density, theta);
                }
            }
        }
    }
}
