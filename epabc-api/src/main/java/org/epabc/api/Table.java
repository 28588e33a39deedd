package org.epabc.api;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

    private final Cells cells;
    /** For each row, its place in the cells. */
    private final int[] rows;
    /** The column that names the groups, or -1. */
    private final int group;

    private final Set<Integer> labels;
    private final Map<String, List<String>> levels;
    /** The table that these rows were selected from. */
    private final @Nullable Table whole;

    private volatile @Nullable String soleColumn;

    private Table(
            Cells cells,
            int[] rows,
            int group,
            Set<Integer> labels,
            Map<String, List<String>> levels,
            @Nullable Table whole) {
        this.levels = levels;
        this.cells = cells;
        this.rows = rows;
        this.group = group;
        this.labels = labels;
        this.whole = whole;
    }

    /** A table of text. {@code source} names it in messages, and {@code lines} gives each row's line there. */
    public static Table ofText(String source, List<String> columns, List<List<String>> rows, int[] lines) {
        Cells cells = new Cells(source, columns, rows, lines);
        return new Table(cells, IntStream.range(0, rows.size()).toArray(), -1, Set.of(), Map.of(), null);
    }

    /** A table of numbers, given row by row. NaN is a missing value. */
    public static Table ofRows(List<String> columns, double[][] rows) {
        List<List<String>> cells = Arrays.stream(rows)
                .map(row -> Arrays.stream(row).mapToObj(Table::cell).toList())
                .toList();
        return ofText(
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
        return cells.source();
    }

    public List<String> columns() {
        return cells.columns();
    }

    public int rows() {
        return rows.length;
    }

    /** The line of the source on which a row stands, counting from 1. */
    public int line(int row) {
        return cells.line(rows[row]);
    }

    /** A row as the user would name it, such as {@code row 7}, {@code year 1995} or {@code subject s05, row 7}. */
    public String label(int row) {
        String owner = group < 0 ? "" : columns().get(group) + " " + groupOf(row) + ", ";
        for (String name : List.of("year", "date", "time")) {
            List<Integer> matches = cells.matching(name);
            if (!matches.isEmpty() && matches.get(0) != group && !isMissing(row, matches.get(0))) {
                return owner + name + " " + text(row, matches.get(0));
            }
        }
        return owner + "row " + (rows[row] + 1);
    }

    /** These rows, in this order. Messages go on naming each by its place in the source. */
    public Table select(int... chosen) {
        return new Table(cells, Arrays.stream(chosen).map(row -> rows[row]).toArray(), group, labels, levels, whole());
    }

    /**
     * This table with a column that names each row's group: a new series starts wherever that name changes. A run with
     * a {@code group} gives its model such a table, with the rows of each group next to one another.
     */
    public Table groupedBy(String column) {
        return new Table(cells, rows, column(column), labels, levels, null).labelledBy(column);
    }

    /** This table with a column that describes the rows, and so is never taken for the column to fit. */
    public Table labelledBy(String column) {
        Set<Integer> more = new HashSet<>(labels);
        more.add(column(column));
        return new Table(cells, rows, group, Set.copyOf(more), levels, null);
    }

    /**
     * This table with the levels of some columns declared in order, as a factor of R declares them. Such a column holds
     * {@link Levels labels}, even if they are digits.
     *
     * @throws InputException if a column is absent
     */
    public Table withLevels(Map<String, List<String>> declared) {
        Map<String, List<String>> all = new TreeMap<>(levels);
        declared.forEach((name, order) -> all.put(columns().get(column(name)), List.copyOf(order)));
        return new Table(cells, rows, group, labels, Collections.unmodifiableMap(all), null);
    }

    /** What {@link #withLevels} has declared, by column. A simulated copy of a table should declare the same. */
    public Map<String, List<String>> levels() {
        return levels;
    }

    /** Whether this row has no past: it is the first of the table, or of its {@linkplain #groupedBy group}. */
    public boolean startsSeries(int row) {
        return row == 0 || !groupOf(row).equals(groupOf(row - 1));
    }

    /**
     * The column of this name, or -1. An exact match wins over one that ignores letter case and outer spaces.
     *
     * @throws InputException if two columns match equally well
     */
    public int find(String name) {
        List<Integer> loose = cells.matching(name);
        List<String> columns = columns();
        List<Integer> exact = loose.stream()
                .filter(column -> columns.get(column).equals(name))
                .toList();
        List<Integer> matches = exact.isEmpty() ? loose : exact;
        if (matches.size() > 1) {
            throw new InputException(
                    source() + " has two columns that match '" + name + "': '" + columns.get(matches.get(0)) + "' and '"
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
                    source() + " has no column '" + name + "'. Its columns are: " + String.join(", ", columns()) + ".");
        }
        return column;
    }

    public String text(int row, int column) {
        return cells.text(rows[row], column);
    }

    public boolean isMissing(int row, int column) {
        return isMissing(text(row, column));
    }

    /** Whether a text is one of the usual spellings of a missing value, such as an empty one, {@code NA} or {@code NaN}. */
    public static boolean isMissing(String text) {
        return MISSING.contains(text.strip().toLowerCase(Locale.ROOT));
    }

    /**
     * A cell as a finite number, or NaN if it is missing. In a column of nothing but TRUE and FALSE, or yes and no, these
     * are 1 and 0.
     *
     * @throws InputException if it is neither
     */
    public double number(int row, int column) {
        double value = numberOrNaN(row, column);
        if (!Double.isNaN(value) || isMissing(row, column)) {
            return value;
        }
        if (isFormula(row, column)) {
            throw refuse(
                    row,
                    column,
                    "is a formula that was never calculated. Open the file in a spreadsheet program, recalculate it"
                            + " and save it, or write values in place of formulas");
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
        return new InputException(source() + ", line " + line(row) + " (row " + (rows[row] + 1) + "), column '"
                + columns().get(column) + "': '" + shown + "' " + problem + ".");
    }

    /** As {@link #number}, with NaN for any cell that is no number. */
    double numberOrNaN(int row, int column) {
        String text = text(row, column).strip();
        double value = parse(text);
        if (Double.isFinite(value)) {
            return value;
        }
        return isYesOrNo(column) ? Cells.truth(text) : Double.NaN;
    }

    double[] numbersOrNaN(int column) {
        return IntStream.range(0, rows())
                .mapToDouble(row -> numberOrNaN(row, column))
                .toArray();
    }

    /** A formula stands in a cell only if it has no value. */
    boolean isFormula(int row, int column) {
        return text(row, column).startsWith("=");
    }

    boolean isYesOrNo(int column) {
        return cells.isYesOrNo(column);
    }

    /** Empty where none are declared. */
    List<String> declaredLevels(int column) {
        return levels.getOrDefault(columns().get(column), List.of());
    }

    boolean isGrouped() {
        return group >= 0;
    }

    /** The name of a row's group, which is empty where there are none. A row without one is in that of the row above. */
    String groupOf(int row) {
        for (int place = rows[row]; group >= 0 && place >= 0; place--) {
            String name = Levels.name(cells.text(place, group));
            if (!Levels.isMissing(name)) {
                return name;
            }
        }
        return "";
    }

    /** Whether a column was marked by {@link #labelledBy} or {@link #groupedBy}. A model that reads every column passes it over. */
    public boolean isLabelledBy(int column) {
        return labels.contains(column);
    }

    /** The whole table decides, since a few rows may not show what a column is. */
    String soleColumn() {
        Table all = whole();
        String name = all.soleColumn;
        if (name == null) {
            name = Columns.sole(all);
            all.soleColumn = name;
        }
        return name;
    }

    private Table whole() {
        return whole == null ? this : whole;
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

    private static String cell(double x) {
        if (Double.isNaN(x)) {
            return "NA";
        }
        return x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x);
    }
}
