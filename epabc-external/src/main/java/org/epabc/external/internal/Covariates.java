package org.epabc.external.internal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/**
 * The columns that a script is given. In a condition, a label stands as its place among the column's labels.
 *
 * @param labels for each column, sorted; none where it holds numbers or switches
 */
record Covariates(List<String> names, List<List<String>> labels) {
    static final Covariates NONE = new Covariates(List.of(), List.of());

    /** With more, labels are names of rows rather than levels of which a density could be learned. */
    private static final int MOST_INDICATORS = 100;

    private static final Set<String> TRUE = Set.of("true", "yes");
    private static final Set<String> FALSE = Set.of("false", "no");

    static Covariates in(Table data, List<String> names) {
        return new Covariates(
                names,
                names.stream().map(name -> labels(data, data.column(name))).toList());
    }

    boolean hasLabels() {
        return labels.stream().anyMatch(some -> !some.isEmpty());
    }

    String firstWithLabels() {
        return "'" + names.get(labels.stream().map(List::isEmpty).toList().indexOf(false)) + "'";
    }

    /** Each row's covariates as numbers, with NaN for a missing one. */
    double[][] coded(Table data) {
        int[] columns = names.stream().mapToInt(data::column).toArray();
        double[][] rows = new double[data.rows()][columns.length];
        for (int row = 0; row < rows.length; row++) {
            for (int j = 0; j < columns.length; j++) {
                rows[row][j] = code(data, row, columns[j], labels.get(j));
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

    private static double code(Table data, int row, int column, List<String> labels) {
        String text = data.text(row, column).strip();
        if (!labels.isEmpty()) {
            int place = Collections.binarySearch(labels, text);
            return place < 0 ? Double.NaN : place;
        }
        String word = text.toLowerCase(Locale.ROOT);
        return TRUE.contains(word) ? 1 : FALSE.contains(word) ? 0 : data.number(row, column);
    }

    private static List<String> labels(Table data, int column) {
        int[] present = IntStream.range(0, data.rows())
                .filter(row -> !data.isMissing(row, column))
                .toArray();
        long numbers = Arrays.stream(present)
                .filter(row -> isNumber(data, row, column))
                .count();
        // Text among numbers is a slip, which reading the cell reports.
        if (2 * numbers >= present.length) {
            return List.of();
        }
        return Arrays.stream(present)
                .mapToObj(row -> data.text(row, column).strip())
                .distinct()
                .sorted()
                .toList();
    }

    private static boolean isNumber(Table data, int row, int column) {
        try {
            return !Double.isNaN(code(data, row, column, List.of()));
        } catch (InputException text) {
            return false;
        }
    }
}
