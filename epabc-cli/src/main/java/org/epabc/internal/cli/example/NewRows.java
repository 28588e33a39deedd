package org.epabc.internal.cli.example;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/**
 * Rows to predict, as a table that a model can imitate. A model keeps a table's gaps, so each value that is to be drawn
 * gets a stand-in.
 */
final class NewRows {
    private final Table given;
    private final List<String> columns;
    private final List<List<String>> cells = new ArrayList<>();
    private final boolean[] hasStandIn;
    private final Table template;

    /**
     * @param data those of the run, whose declared levels hold for the new rows too
     * @param drawn the columns of {@code data} that the model draws
     * @param group the column of the run's groups
     */
    NewRows(Table given, Table data, List<String> drawn, @Nullable String group) {
        this.given = given;
        columns = new ArrayList<>(given.columns());
        hasStandIn = new boolean[given.rows()];
        for (int row = 0; row < given.rows(); row++) {
            cells.add(new ArrayList<>());
            for (int column = 0; column < columns.size(); column++) {
                cells.get(row).add(given.text(row, column));
            }
        }
        drawn.forEach(name -> fill(name, data));
        if (group != null) {
            addSecondGroup(group);
        }
        Map<String, List<String>> levels = new HashMap<>(data.levels());
        levels.keySet().removeIf(name -> given.find(name) < 0);
        int[] lines = IntStream.range(0, cells.size())
                .map(row -> given.line(row % given.rows()))
                .toArray();
        Table table = Table.ofText(given.source(), columns, cells, lines).withLevels(levels);
        // A model that looks for its own column must find the one that it was fitted to.
        for (String name : columns) {
            table = drawn.stream().map(table::column).toList().contains(table.column(name))
                    ? table
                    : table.labelledBy(name);
        }
        template = table;
    }

    /** Its first rows are those that were given. */
    Table template() {
        return template;
    }

    /**
     * Refuses a stand-in that would be passed on as if it were observed, and a value that looks like a series' past but
     * would be drawn anew.
     *
     * @param explained the rows that have a factor, or null if that is not known
     */
    void requireDrawn(@Nullable BitSet explained, boolean wholeSeries) {
        boolean passedOver = false;
        for (int row = 0; row < given.rows(); row++) {
            if (!hasStandIn[row]) {
                passedOver |= explained != null && (wholeSeries || !explained.get(0)) && explained.get(row);
            } else if (explained == null) {
                throw refuse(
                        row, "this model draws several rows together, like a table that has values. Fill them in.");
            } else if (!explained.get(row)) {
                throw refuse(row, "it lacks a covariate, or it starts a series and has no value. Fill that in.");
            } else if (passedOver) {
                throw refuse(
                        row,
                        "a series is drawn anew from its start, and not from the values just before this row. To go on from its end, "
                                + (wholeSeries
                                        ? "fit with the argument 'forecast'."
                                        : "give only the values that the next row depends on."));
            }
        }
    }

    private InputException refuse(int row, String reason) {
        return new InputException(given.source() + ", row " + (row + 1) + " cannot be predicted: " + reason);
    }

    private void fill(String name, Table data) {
        String standIn =
                firstValue(given, name).or(() -> firstValue(data, name)).orElse("");
        if (given.find(name) < 0) {
            columns.add(name);
            cells.forEach(row -> row.add(""));
        }
        int column = given.find(name) < 0 ? columns.size() - 1 : given.find(name);
        for (int row = 0; row < given.rows(); row++) {
            if (Table.isMissing(cells.get(row).get(column))) {
                cells.get(row).set(column, standIn);
                hasStandIn[row] = true;
            }
        }
    }

    /** A table with groups needs two, so the rows of a single group are followed by a copy under another name. */
    private void addSecondGroup(String group) {
        List<String> names = Levels.of(given, group).names();
        for (int row = 0; names.size() == 1 && row < given.rows(); row++) {
            List<String> copy = new ArrayList<>(cells.get(row));
            copy.set(given.column(group), "copy of " + names.get(0));
            cells.add(copy);
        }
    }

    private static Optional<String> firstValue(Table table, String name) {
        int column = table.find(name);
        return IntStream.range(0, column < 0 ? 0 : table.rows())
                .filter(row -> !table.isMissing(row, column))
                .mapToObj(row -> table.text(row, column))
                .findFirst();
    }
}
