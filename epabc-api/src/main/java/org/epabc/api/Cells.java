package org.epabc.api;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The texts of a table, which all selections of its rows share. */
final class Cells {
    private final String source;
    private final List<String> columns;
    private final Map<String, List<Integer>> columnsByName = new HashMap<>();
    /** Every cell, row by row, in one text: an object for each would take ten times the memory. */
    private final String text;

    private final int[] starts;
    private final int[] lines;
    private final Map<Integer, Boolean> yesOrNo = new ConcurrentHashMap<>();

    Cells(String source, List<String> columns, List<List<String>> rows, int[] lines) {
        this.source = source;
        this.columns = List.copyOf(columns);
        this.lines = lines.clone();
        if (lines.length != rows.size()) {
            throw new IllegalArgumentException("every row needs a line number");
        }
        starts = new int[Math.multiplyExact(rows.size(), columns.size()) + 1];
        StringBuilder all = new StringBuilder();
        int count = 0;
        for (List<String> row : rows) {
            if (row.size() != columns.size()) {
                throw new IllegalArgumentException("every row needs one cell for each column");
            }
            for (String cell : row) {
                starts[++count] = all.append(Objects.requireNonNull(cell)).length();
            }
        }
        text = all.toString();
        for (int column = 0; column < columns.size(); column++) {
            columnsByName
                    .computeIfAbsent(fold(columns.get(column)), name -> new ArrayList<>())
                    .add(column);
        }
    }

    String source() {
        return source;
    }

    List<String> columns() {
        return columns;
    }

    int line(int row) {
        return lines[row];
    }

    String text(int row, int column) {
        int cell = row * columns.size() + Objects.checkIndex(column, columns.size());
        return text.substring(starts[cell], starts[cell + 1]);
    }

    /** The columns of this name, whatever the letter case and outer spaces. */
    List<Integer> matching(String name) {
        return columnsByName.getOrDefault(fold(name), List.of());
    }

    /** The whole column decides, so that a stray "no" among measurements is never read as 0. */
    boolean isYesOrNo(int column) {
        return yesOrNo.computeIfAbsent(
                column,
                unused -> IntStream.range(0, lines.length)
                        .mapToObj(row -> text(row, column))
                        .allMatch(cell -> !Double.isNaN(truth(cell)) || Table.isMissing(cell)));
    }

    /** 1 for true or yes, 0 for false or no, and else NaN. */
    static double truth(String cell) {
        return switch (cell.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes" -> 1;
            case "false", "no" -> 0;
            default -> Double.NaN;
        };
    }

    static String fold(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
