package org.epabc.internal.structure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Factor;
import org.epabc.api.Simulator;

/**
 * What a model conditions each row on. A model does not say which other rows a factor reads, but that shows in whether
 * the condition changes when those rows are moved or taken away.
 *
 * @param byRow by the last row of each factor, as the data count it
 */
record Conditions(Map<Integer, double[]> byRow) {
    /** A sum over all rows rounds differently in another order. */
    private static final double ROUNDING = 1e-9;

    static boolean knowTheirRows(List<Factor> factors) {
        return factors.stream().allMatch(Factor.OfRows.class::isInstance);
    }

    /** Those of factors that know their rows, and were made from these rows of the data. */
    static Conditions of(List<Factor> factors, int[] rows) {
        Map<Integer, double[]> byRow = new HashMap<>();
        for (Factor factor : factors) {
            byRow.put(
                    rows[((Factor.OfRows) factor).lastRow()],
                    factor instanceof Factor.Simulated chunk && chunk.simulator() instanceof Simulator.Conditioned law
                            ? law.condition()
                            : new double[0]);
        }
        return new Conditions(byRow);
    }

    boolean agree(Conditions other) {
        return byRow.size() == other.byRow.size()
                && byRow.entrySet().stream().allMatch(entry -> {
                    double[] a = entry.getValue();
                    double[] b = other.byRow.get(entry.getKey());
                    return b != null
                            && a.length == b.length
                            && IntStream.range(0, a.length)
                                    .allMatch(j -> a[j] == b[j] || Math.abs(a[j] - b[j]) <= ROUNDING * Math.abs(a[j]));
                });
    }
}
