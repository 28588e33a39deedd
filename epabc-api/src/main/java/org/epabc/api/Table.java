package org.epabc.api;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Named columns of cells. Immutable. Cells are kept as text, so that an id such as {@code 007} stays as typed, and are
 * read as numbers on request. Rows and columns count from 0.
 */
public final class Table {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "<na>", ".");

    private final String source;
    private final List<String> columns;
    private final List<List<String>> rows;
    private final int[] lines;

    private Table(String source, List<String> columns, List<List<String>> rows, int[] lines) {
        this.source = source;
        this.columns = List.copyOf(columns);
        this.rows = rows.stream().map(List::copyOf).toList();
        this.lines = lines.clone();
        if (lines.length != rows.size() || rows.stream().anyMatch(row -> row.size() != columns.size())) {
            throw new IllegalArgumentException("every row needs a line number and one cell for each column");
        }
    }

    /** A table of text. {@code source} names it in messages, and {@code lines} gives each row's line there. */
    public static Table ofText(String source, List<String> columns, List<List<String>> rows, int[] lines) {
        return new Table(source, columns, rows, lines);
    }

    /** A table of numbers, given row by row. NaN is a missing value. */
    public static Table ofRows(List<String> columns, double[][] rows) {
        List<List<String>> cells = Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Table::cell).toList())
                .toList();
        return new Table(
                "data",
                columns,
                cells,
                IntStream.rangeClosed(2, rows.length + 1).toArray());
    }

    /** A table of one column of numbers. NaN is a missing value. */
    public static Table ofColumn(String name, double... values) {
        return ofRows(
                List.of(name),
                Arrays.stream(values).mapToObj(x -> new double[] {x}).toArray(double[][]::new));
    }

    /** The file or other origin of this table, for messages. */
    public String source() {
        return source;
    }

    public List<String> columns() {
        return columns;
    }

    public int rows() {
        return rows.size();
    }

    /** The line of the source on which a row stands, counting from 1. */
    public int line(int row) {
        return lines[row];
    }

    /** A row as the user would name it, such as {@code row 7} or {@code year 1995}. */
    public String label(int row) {
        for (String name : List.of("year", "date", "time")) {
            int column = find(name);
            if (column >= 0 && !isMissing(row, column)) {
                return name + " " + text(row, column);
            }
        }
        return "row " + (row + 1);
    }

    /** The column of this name, or -1. An exact match wins over one that ignores letter case and outer spaces. */
    public int find(String name) {
        int exact = columns.indexOf(name);
        if (exact >= 0) {
            return exact;
        }
        return IntStream.range(0, columns.size())
                .filter(column -> columns.get(column).strip().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElse(-1);
    }

    /**
     * The column of this name, as {@link #find} matches it.
     *
     * @throws InputException if there is none
     */
    public int column(String name) {
        int column = find(name);
        if (column < 0) {
            throw new InputException(
                    source + " has no column '" + name + "'. Its columns are: " + String.join(", ", columns) + ".");
        }
        return column;
    }

    public String text(int row, int column) {
        return rows.get(row).get(column);
    }

    public boolean isMissing(int row, int column) {
        return MISSING.contains(text(row, column).strip().toLowerCase(Locale.ROOT));
    }

    /**
     * A cell as a finite number, or NaN if it is missing.
     *
     * @throws InputException if it is neither
     */
    public double number(int row, int column) {
        if (isMissing(row, column)) {
            return Double.NaN;
        }
        String text = text(row, column).strip();
        if (!text.matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?")
                || Double.isInfinite(Double.parseDouble(text))) {
            throw refuse(row, column, "is not a finite number. Correct it, or leave the cell empty if it is missing");
        }
        return Double.parseDouble(text);
    }

    /** A whole column, each cell as {@link #number} reads it. */
    public double[] numbers(int column) {
        return IntStream.range(0, rows())
                .mapToDouble(row -> number(row, column))
                .toArray();
    }

    /** The exception for a bad cell. {@code problem} follows the cell's text, as in "is not a count". */
    public InputException refuse(int row, int column, String problem) {
        return new InputException(source + ", line " + line(row) + " (row " + (row + 1) + "), column '"
                + columns.get(column) + "': '" + text(row, column) + "' " + problem + ".");
    }

    private static String cell(double x) {
        if (Double.isNaN(x)) {
            return "NA";
        }
        return x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x);
    }
}
