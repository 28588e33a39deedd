package org.epabc.bench.baseline;

import java.util.List;
import org.epabc.api.SummaryStatistic;

/** The means over the chunks of the local summaries that EP-ABC uses, and then the logs of their sds. */
final class PooledSummaries implements GlobalSummary {
    private final SummaryStatistic local;
    private final int count;
    private final double[] summaries;

    PooledSummaries(SummaryStatistic local, int count) {
        this.local = local;
        this.count = count;
        summaries = new double[count * local.dimension()];
    }

    @Override
    public String name() {
        return "standard ABC, pooled local summaries";
    }

    @Override
    public List<Integer> dimensions() {
        return List.of(local.dimension(), 2 * local.dimension());
    }

    @Override
    public double[] of(double[] chunks) {
        local.summarise(chunks, count, summaries);
        int d = local.dimension();
        double[] pooled = new double[2 * d];
        for (int j = 0; j < d; j++) {
            for (int i = 0; i < count; i++) {
                pooled[j] += summaries[i * d + j] / count;
            }
            double squares = 0;
            for (int i = 0; i < count; i++) {
                squares += Math.pow(summaries[i * d + j] - pooled[j], 2);
            }
            pooled[d + j] = Math.log(squares / count) / 2;
        }
        return pooled;
    }
}
