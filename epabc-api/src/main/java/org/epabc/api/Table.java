package org.epabc.api;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Named columns of cells. Immutable. Cells are kept as text, so that an id such as {@code 007} stays as typed, and are
 * read as numbers on request. Rows and columns count from 0.
 */
public final class Table {
    private static final Set<String> MISSING = Set.of(
            "",
            "na",
            "n/a",
            "n.a.",
            "<na>",
            "na_real_",
            "nan",
            "-nan",
            "nat",
            "null",
            "\\n",
            "none",
            "nil",
            "missing",
            ".",
            "..",
            "-",
            "--",
            "\u2013",
            "\u2014",
            "?",
            "#n/a",
            "#na",
            "#nv",
            "#n/b",
            "#n/d");
    private static final int LONGEST_NAMED_CELL = 80;

    private final String source;
    private final List<String> columns;
    private final Map<String, List<Integer>> columnsByName = new HashMap<>();
    /** Every cell, row by row, in one text: an object for each would take ten times the memory. */
    private final String cells;

    private final int[] starts;
    private final int[] lines;

    private Table(String source, List<String> columns, List<List<String>> rows, int[] lines) {
        this.source = source;
        this.columns = List.copyOf(columns);
        this.lines = lines.clone();
        if (lines.length != rows.size()) {
            throw new IllegalArgumentException("every row needs a line number");
        }
        starts = new int[Math.multiplyExact(rows.size(), columns.size()) + 1];
        StringBuilder text = new StringBuilder();
        int count = 0;
        for (List<String> row : rows) {
            if (row.size() != columns.size()) {
                throw new IllegalArgumentException("every row needs one cell for each column");
            }
            for (String cell : row) {
                starts[++count] = text.append(Objects.requireNonNull(cell)).length();
            }
        }
        cells = text.toString();
        for (int column = 0; column < columns.size(); column++) {
            columnsByName
                    .computeIfAbsent(fold(columns.get(column)), name -> new ArrayList<>())
                    .add(column);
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
        return lines.length;
    }

    /** The line of the source on which a row stands, counting from 1. */
    public int line(int row) {
        return lines[row];
    }

    /** A row as the user would name it, such as {@code row 7} or {@code year 1995}. */
    public String label(int row) {
        for (String name : List.of("year", "date", "time")) {
            List<Integer> matches = columnsByName.getOrDefault(name, List.of());
            if (!matches.isEmpty() && !isMissing(row, matches.get(0))) {
                return name + " " + text(row, matches.get(0));
            }
        }
        return "row " + (row + 1);
    }

    /**
     * The column of this name, or -1. An exact match wins over one that ignores letter case and outer spaces.
     *
     * @throws InputException if two columns match equally well
     */
    public int find(String name) {
        List<Integer> loose = columnsByName.getOrDefault(fold(name), List.of());
        List<Integer> exact = loose.stream()
                .filter(column -> columns.get(column).equals(name))
                .toList();
        List<Integer> matches = exact.isEmpty() ? loose : exact;
        if (matches.size() > 1) {
            throw new InputException(
                    source + " has two columns that match '" + name + "': '" + columns.get(matches.get(0)) + "' and '"
                            + columns.get(matches.get(1)) + "'. Rename or delete one.");
        }
        return matches.isEmpty() ? -1 : matches.get(0);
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
        int cell = Objects.checkIndex(row, rows()) * columns.size() + Objects.checkIndex(column, columns.size());
        return cells.substring(starts[cell], starts[cell + 1]);
    }

    public boolean isMissing(int row, int column) {
        return isMissing(text(row, column));
    }

    /** Whether a text is one of the usual spellings of a missing value, such as an empty one, {@code NA} or {@code NaN}. */
    public static boolean isMissing(String text) {
        return MISSING.contains(text.strip().toLowerCase(Locale.ROOT));
    }

    /**
     * A cell as a finite number, or NaN if it is missing.
     *
     * @throws InputException if it is neither
     */
    public double number(int row, int column) {
        String text = text(row, column).strip();
        double value = parse(text);
        if (Double.isFinite(value) || isMissing(text)) {
            return value;
        }
        throw refuse(row, column, "is not a finite number. Correct it, or leave the cell empty if it is missing");
    }

    /** A whole column, each cell as {@link #number} reads it. */
    public double[] numbers(int column) {
        return IntStream.range(0, rows())
                .mapToDouble(row -> number(row, column))
                .toArray();
    }

    /** The exception for a bad cell. {@code problem} follows the cell's text, as in "is not a count". */
    public InputException refuse(int row, int column, String problem) {
        String text = text(row, column).replaceAll("\\p{Cntrl}", " ");
        String shown = text.length() > LONGEST_NAMED_CELL ? text.substring(0, LONGEST_NAMED_CELL) + "..." : text;
        return new InputException(source + ", line " + line(row) + " (row " + (row + 1) + "), column '"
                + columns.get(column) + "': '" + shown + "' " + problem + ".");
    }

    /** A decimal number, or NaN. Java alone would also take {@code 1d}, {@code 0x1p3} and {@code Infinity}. */
    private static double parse(String text) {
        boolean hasDigit = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                hasDigit = true;
            } else if (c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
                return Double.NaN;
            }
        }
        try {
            return hasDigit ? Double.parseDouble(text) : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static String fold(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    private static String cell(double x) {
        if (Double.isNaN(x)) {
            return "NA";
        }
        return x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x);
    }
}
