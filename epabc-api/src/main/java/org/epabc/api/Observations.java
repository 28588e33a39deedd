package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;

/** The columns of a table that a model fits, with their gaps. */
final class Observations {
    private final Table table;
    private final double[][] columns;
    private final String place;
    private final BitSet present = new BitSet();

    Observations(Table table, List<String> names) {
        this.table = table;
        columns = names.stream().map(name -> table.numbers(table.column(name))).toArray(double[][]::new);
        place = table.source() + (names.size() == 1 ? ", column '" : ", columns '") + String.join("', '", names) + "'";
        for (int row = 0; row < table.rows(); row++) {
            present.set(row, !Arrays.stream(row(row)).allMatch(Double::isNaN));
        }
    }

    Table table() {
        return table;
    }

    double[] row(int row) {
        return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
    }

    /** The first row from this one on that holds a value, or -1. */
    int nextPresent(int from) {
        return present.nextSetBit(from);
    }

    /** Hands over the label and the values of each block that holds a value and ends within the series. */
    void blocks(int size, BiConsumer<String, double[]> receiver) {
        int[] times = Columns.times(table);
        int row = nextPresent(0);
        while (row >= 0 && times[row] / size < (times[times.length - 1] + 1) / size) {
            double[] block = new double[size * columns.length];
            Arrays.fill(block, Double.NaN);
            int first = row;
            int last = row;
            for (; row >= 0 && times[row] / size == times[first] / size; row = nextPresent(row + 1)) {
                System.arraycopy(row(row), 0, block, times[row] % size * columns.length, columns.length);
                last = row;
            }
            receiver.accept(table.label(first) + (last == first ? "" : " to " + table.label(last)), block);
        }
    }

    /** Reports what was left out. {@code lost} rows hold values but lack something that their factor needs. */
    List<Factor> account(List<Factor> factors, int lost, Model.Context context) {
        if (factors.isEmpty()) {
            throw new InputException(place + ": no usable data. Of " + table.rows() + " rows, " + present.cardinality()
                    + " hold a value, and none has all that the model needs, such as the value before it or a full"
                    + " block. Check the column, or give more data.");
        }
        long missing = Arrays.stream(columns)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isNaN)
                .count();
        List<String> parts = new ArrayList<>();
        if (missing > 0) {
            parts.add(missing + (missing == 1 ? " missing value was" : " missing values were") + " left out");
        }
        if (lost > 0) {
            parts.add(lost + (lost == 1 ? " row has" : " rows have")
                    + " no factor, for lack of a value to condition on, as after a gap in a series");
        }
        if (!parts.isEmpty()) {
            context.warn(new Warning(
                    "missing-values",
                    place + ": " + String.join(", and ", parts) + ".",
                    "The answer holds if values are missing for reasons unrelated to their size."));
        }
        return List.copyOf(factors);
    }
}
