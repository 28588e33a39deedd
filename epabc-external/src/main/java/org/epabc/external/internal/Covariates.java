package org.epabc.external.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Table;

/**
 * The columns that a script is given. In a condition, a label stands as its place among the column's labels.
 *
 * @param labels for each column, sorted; none where it holds numbers or switches
 */
record Covariates(List<String> names, List<List<String>> labels) {
    /** With more, labels are names of rows rather than levels of which a density could be learned. */
    private static final int MOST_INDICATORS = 100;

    static Covariates in(Table data, List<String> names) {
        return new Covariates(
                names, names.stream().map(name -> labels(data, name)).toList());
    }

    boolean hasLabels() {
        return labels.stream().anyMatch(some -> !some.isEmpty());
    }

    String firstWithLabels() {
        return "'" + names.get(labels.stream().map(List::isEmpty).toList().indexOf(false)) + "'";
    }

    /** Each row's covariates as numbers, with NaN for a missing one. */
    double[][] coded(Table data) {
        double[][] rows = new double[data.rows()][names.size()];
        for (int j = 0; j < names.size(); j++) {
            double[] column = labels.get(j).isEmpty()
                    ? data.numbers(data.column(names.get(j)))
                    : codes(data, names.get(j), labels.get(j));
            for (int row = 0; row < rows.length; row++) {
                rows[row][j] = column[row];
            }
        }
        return rows;
    }

    /**
     * A condition that ends in these covariates, with an indicator in place of each label but a column's first. The
     * order of labels means nothing, so their codes would be a poor feature.
     */
    Optional<double[]> features(double[] condition) {
        if (labels.stream().mapToInt(List::size).sum() > MOST_INDICATORS) {
            return Optional.empty();
        }
        int start = condition.length - names.size();
        DoubleStream.Builder features = DoubleStream.builder();
        Arrays.stream(condition, 0, start).forEach(features);
        for (int j = 0; j < names.size(); j++) {
            double value = condition[start + j];
            if (labels.get(j).isEmpty()) {
                features.add(value);
            }
            for (int code = 1; code < labels.get(j).size(); code++) {
                features.add(value == code ? 1 : 0);
            }
        }
        return Optional.of(features.build().toArray());
    }

    private static double[] codes(Table data, String column, List<String> labels) {
        Levels levels = Levels.of(data, column);
        return Arrays.stream(levels.in(data))
                .map(level -> level < 0
                        ? -1
                        : Collections.binarySearch(labels, levels.names().get(level)))
                .mapToDouble(place -> place < 0 ? Double.NaN : place)
                .toArray();
    }

    private static List<String> labels(Table data, String name) {
        int column = data.column(name);
        int[] present = IntStream.range(0, data.rows())
                .filter(row -> !data.isMissing(row, column))
                .toArray();
        long numbers = Arrays.stream(present)
                .filter(row -> isNumber(data, row, column))
                .count();
        // Text among numbers is a slip, which reading the cell reports.
        return 2 * numbers >= present.length && !Levels.areText(data, name)
                ? List.of()
                : Levels.of(data, name).names().stream().sorted().toList();
    }

    private static boolean isNumber(Table data, int row, int column) {
        try {
            return !Double.isNaN(data.number(row, column));
        } catch (InputException text) {
            return false;
        }
    }
}
