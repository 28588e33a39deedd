package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of a table that a model fits, with their gaps. */
final class Observations {
    private final Table table;
    private final List<Integer> positions;
    private final double[][] columns;
    private final String place;
    private final BitSet present = new BitSet();

    /** The values of successive times, with NaN in the gaps. {@code first} and {@code last} are rows that hold one. */
    record Block(String label, int first, int last, double[] values) {}

    Observations(Table table, List<String> names) {
        this.table = table;
        positions = names.stream().map(table::column).toList();
        columns = positions.stream().map(table::numbers).toArray(double[][]::new);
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

    /** Whether the row holds a value. */
    boolean isPresent(int row) {
        return present.get(row);
    }

    boolean startsGroup(int row) {
        return table.isGrouped() && table.startsSeries(row);
    }

    /** Whether no cell of the row is missing, in any column of the table. */
    boolean isComplete(int row) {
        return IntStream.range(0, table.columns().size()).noneMatch(column -> table.isMissing(row, column));
    }

    /** Each row's place in the series, with a warning for each doubt about that series. */
    int[] times(Model.Context context) {
        Clock clock = Clock.of(table);
        int[] times = clock.times();
        Panel.warning(table, clock, positions).or(() -> clock.doubt(positions)).ifPresent(context::warn);
        return times;
    }

    /** The blocks that hold a value and end within their series. */
    List<Block> blocks(int size, int[] times) {
        List<Block> blocks = new ArrayList<>();
        int start = 0;
        for (int end = 1; end <= times.length; end++) {
            if (end == times.length || table.startsSeries(end)) {
                addBlocks(size, times, start, end, blocks);
                start = end;
            }
        }
        return blocks;
    }

    private void addBlocks(int size, int[] times, int start, int end, List<Block> blocks) {
        int origin = times[start];
        int whole = (times[end - 1] - origin + 1) / size;
        int row = present.nextSetBit(start);
        while (row >= 0 && row < end && (times[row] - origin) / size < whole) {
            double[] values = new double[size * columns.length];
            Arrays.fill(values, Double.NaN);
            int block = (times[row] - origin) / size;
            int first = row;
            int last = row;
            for (; row >= 0 && (times[row] - origin) / size == block; row = present.nextSetBit(row + 1)) {
                System.arraycopy(row(row), 0, values, (times[row] - origin) % size * columns.length, columns.length);
                last = row;
            }
            String label = table.label(first) + (last == first ? "" : " to " + table.label(last));
            blocks.add(new Block(label, first, last, values));
        }
    }

    /** Reports what was left out. {@code lost} rows hold values but lack something that their factor needs. */
    List<Factor> account(List<Factor> factors, int lost, Model.Context context) {
        return account(factors, lost, 0, context);
    }

    /** The number of rows after the last value of each series. */
    int emptyAtEnds() {
        int count = 0;
        boolean ending = true;
        for (int row = table.rows() - 1; row >= 0; row--) {
            ending &= !isPresent(row);
            count += ending ? 1 : 0;
            ending |= table.startsSeries(row);
        }
        return count;
    }

    /** The same, where {@code meant} rows are empty on purpose. */
    List<Factor> account(List<Factor> factors, int lost, int meant, Model.Context context) {
        if (factors.isEmpty()) {
            throw new InputException(place + ": no usable data. Of " + table.rows() + " rows, " + present.cardinality()
                    + " hold a value, and none has all that the model needs, such as its covariates, the value before it"
                    + " or a full block. Look for an empty column, or give more data.");
        }
        long missing = Arrays.stream(columns)
                        .flatMapToDouble(Arrays::stream)
                        .filter(Double::isNaN)
                        .count()
                - (long) meant * columns.length;
        List<String> parts = new ArrayList<>();
        if (missing > 0) {
            parts.add(missing + (missing == 1 ? " missing value was" : " missing values were") + " left out");
        }
        int empty = table.rows() - present.cardinality() - meant;
        if (empty > 0 && columns.length > 1) {
            parts.add(
                    empty + (empty == 1 ? " row that holds no observation was" : " rows that hold no observation were")
                            + " passed over");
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
        MissingCodes.warning(table, positions, factors).ifPresent(context::warn);
        RepeatedRows.warning(table, positions, present.stream().toArray()).ifPresent(context::warn);
        return List.copyOf(factors);
    }
}
