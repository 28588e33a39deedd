package org.epabc.extremes.internal.surface;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the places whose covariates lie beyond the gauges', one by one or in combination. */
final class Extrapolation {
    static final String COMBINATION = "their combination";
    private static final double ROUNDING = 1e-9;

    private Extrapolation() {}

    /**
     * For each place, the terms that leave the gauges' range. A place within every range may still have more leverage
     * than any gauge, as a high one does in a region where only low ones are gauged.
     *
     * @param raw the model matrix as the formulas give it
     * @param orthonormal the same in the orthonormal basis
     */
    static List<List<String>> of(
            List<String> names, double[][] raw, double[][] orthonormal, int[] owners, List<Covariates.Gauge> gauges) {
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, names.size())
                .mapToObj(j -> gauges.stream()
                        .mapToDouble(gauge -> raw[gauge.place()][j])
                        .summaryStatistics())
                .toList();
        double[] most = new double[3];
        for (Covariates.Gauge gauge : gauges) {
            double[] own = leverages(orthonormal[gauge.place()], owners);
            IntStream.range(0, 3).forEach(k -> most[k] = Math.max(most[k], own[k]));
        }
        List<List<String>> beyond = new ArrayList<>();
        for (int place = 0; place < raw.length; place++) {
            double[] row = raw[place];
            List<String> terms = IntStream.range(0, names.size())
                    .filter(j -> row[j] < ranges.get(j).getMin()
                            || row[j] > ranges.get(j).getMax())
                    .mapToObj(names::get)
                    .distinct()
                    .toList();
            double[] own = leverages(orthonormal[place], owners);
            boolean unusual = IntStream.range(0, 3).anyMatch(k -> own[k] > most[k] * (1 + ROUNDING));
            beyond.add(terms.isEmpty() && unusual ? List.of(COMBINATION) : terms);
        }
        return beyond;
    }

    private static double[] leverages(double[] row, int[] owners) {
        double[] sums = new double[3];
        for (int j = 0; j < row.length; j++) {
            sums[owners[j]] += row[j] * row[j];
        }
        return sums;
    }
}
