package org.epabc.external.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.epabc.api.Layout;
import org.epabc.api.SummaryStatistic;

/** The script's {@code summary}, for chunks with one pattern of gaps. */
record ScriptSummary(ProcessPool pool, Layout layout, int dimension) implements SummaryStatistic {
    private static final double[][] NO_POINTS = new double[0][];

    /** Learns the dimension for each pattern of gaps from the first observed row that has it. */
    static SummaryStatistic.Factory of(ProcessPool pool, double[][] observed) {
        Map<Layout, double[]> examples = new HashMap<>();
        for (double[] row : observed) {
            examples.putIfAbsent(Layout.of(row), row);
        }
        Map<Layout, SummaryStatistic> summaries = new ConcurrentHashMap<>();
        return gaps -> summaries.computeIfAbsent(gaps, layout -> {
            double[] request = request(layout, Objects.requireNonNull(examples.get(layout)), 1);
            int dimension = pool.use(child -> child.ask(Connection.SUMMARISE, request, NO_POINTS, Child.ANY_SIZE)
                    .remaining());
            return new ScriptSummary(pool, layout, dimension);
        });
    }

    @Override
    public void summarise(double[] chunks, int count, double[] summaries) {
        if (count > 0) {
            double[] request = request(layout, chunks, count);
            pool.use(child -> child.ask(Connection.SUMMARISE, request, NO_POINTS, count * dimension)
                    .get(summaries, 0, count * dimension));
        }
    }

    /** A component that was not observed is NaN in simulated chunks too, so that both are treated alike. */
    private static double[] request(Layout layout, double[] chunks, int count) {
        int length = layout.length();
        int[] observed = layout.observed();
        double[] request = new double[2 + count * length];
        Arrays.fill(request, Double.NaN);
        request[0] = count;
        request[1] = length;
        for (int k = 0; k < count; k++) {
            for (int j : observed) {
                request[2 + k * length + j] = chunks[k * length + j];
            }
        }
        return request;
    }
}
