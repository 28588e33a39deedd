package org.epabc.internal.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the row of column names among titles, comments and export details. A row that might be data is never passed
 * over: it stays in the table, where a bad cell is refused by name.
 */
final class Header {
    /** The row of a table without names. */
    static final int NONE = -1;

    private static final int SAMPLE_ROWS = 200;
    private static final Pattern UNIT = Pattern.compile(
            "[(\\[].*[)\\]]|\\p{L}{1,3}/\\p{L}{1,3}[0-9²]?|°.?|%|-|units?"
                    + "|[kcm]?m|[km]?g|m?s|min|h|ft|in|deg(rees)?|yr|hpa|kn|eur|usd",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern DATE = Pattern.compile("\\d{1,4}[-/.][\\p{L}\\d]{1,3}[-/.]\\d.*|\\d{4}-\\d\\d");
    private static final Pattern SPOILT_VALUE =
            Pattern.compile("(?is)\\P{L}.*|.*[\\s.][+-]?\\d[\\d.,]*|inf|infinity|true|false");

    private final Grid grid;
    private final Source source;
    private final int sampled;
    private final BitSet used = new BitSet();
    private final BitSet numeric = new BitSet();
    private final int width;
    private final int fields;

    private Header(Grid grid, Source source) {
        this.grid = grid;
        this.source = source;
        sampled = Math.min(grid.size(), SAMPLE_ROWS);
        int[] body = laterRows(grid);
        fields = commonest(Arrays.stream(body).map(grid::fields));
        int widest = Arrays.stream(body).map(grid::width).max().orElse(0);
        for (int column = 0; column < widest; column++) {
            List<String> cells = cells(body, column);
            long numbers = cells.stream().filter(Cells::isNumber).count();
            numeric.set(
                    column,
                    numbers > 0
                            && numbers >= cells.stream().filter(Cells::isWord).count());
            used.set(
                    column,
                    numbers > 0
                            || 2
                                            * cells.stream()
                                                    .filter(cell -> !cell.isEmpty())
                                                    .count()
                                    > body.length);
        }
        width = used.cardinality();
    }

    /** The row that holds the column names, or {@link #NONE}. */
    static int find(Grid grid, Source source) {
        Optional<Integer> line = source.format().header();
        if (line.isEmpty()) {
            return new Header(grid, source).detect();
        }
        if (line.get() == TableFormat.NO_HEADER) {
            return NONE;
        }
        return IntStream.range(0, grid.size())
                .filter(row -> grid.line(row) == line.get())
                .findFirst()
                .orElseThrow(() -> source.refuse("has nothing on line " + line.get() + ", which tables.header names."));
    }

    /** The second half of the first rows, without comments: rows that are data in nearly any file. */
    static int[] laterRows(Grid grid) {
        int count = Math.min(grid.size(), SAMPLE_ROWS);
        int[] rows =
                IntStream.range(0, count).filter(row -> !grid.isComment(row)).toArray();
        return rows.length <= 1
                ? IntStream.range(count / 2, count).toArray()
                : Arrays.copyOfRange(rows, rows.length / 2, rows.length);
    }

    /** The commonest value, and of two such the larger. */
    static int commonest(IntStream values) {
        return values.boxed().collect(Collectors.groupingBy(value -> value, Collectors.counting())).entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** Whether a row holds nothing but units, such as {@code km} or {@code (m/s)}. */
    static boolean isUnits(List<String> cells) {
        return (cells.stream().anyMatch(Cells::isWord) || (cells.size() > 1 && cells.contains("-")))
                && cells.stream()
                        .allMatch(cell -> cell.isEmpty() || UNIT.matcher(cell).matches());
    }

    private int detect() {
        int start = afterExportDetails();
        int data =
                IntStream.range(start, sampled).filter(this::isData).findFirst().orElse(sampled);
        int best = NONE;
        for (int row = start; row < data; row++) {
            if (best == NONE
                    || coverage(row) > coverage(best)
                    || (coverage(row) == coverage(best) && supersedes(row, best))) {
                best = row;
            }
        }
        boolean named = best != NONE && (coverage(best) > 0 || data == sampled);
        int header = named && !(grid.isComment(best) && data < sampled && hasNumericNames(data) && width > 1)
                ? best
                : numericNames(data);
        reportTitles(header);
        return header;
    }

    /** Details such as {@code Rows,120} can pass for data, but an empty line and a row of names then follow them. */
    private int afterExportDetails() {
        for (int row = 1; row < sampled - 1 && width > 1 && !(isData(row - 1) && isData(row)); row++) {
            if (grid.gap(row) > 0 && coverage(row) == width && isNames(row) && isData(row + 1)) {
                return row;
            }
        }
        return 0;
    }

    private boolean isData(int row) {
        return hasNumbers(row) && words(row) == 0;
    }

    private boolean hasNumbers(int row) {
        return !grid.isComment(row) && numeric.stream().anyMatch(column -> Cells.isNumber(grid.cell(row, column)));
    }

    /** How many of the table's columns a row would name. The first may go unnamed, as an index does. */
    private int coverage(int row) {
        int cells = names(grid, row).size();
        if (cells > Math.max(fields, used.length()) && !isLastBeforeData(row)) {
            return 0; // a title that happens to hold the delimiter
        }
        if (width > 1 && cells == fields - 1 && grid.fields(row) < fields && isLastBeforeData(row)) {
            return width; // R gives its row names no cell in the header
        }
        int first = used.nextSetBit(0);
        int named = (int) used.stream()
                .filter(column -> column > first && !grid.cell(row, column).isEmpty())
                .count();
        return named > 0 || width <= 1 ? named + 1 : 0;
    }

    private boolean isLastBeforeData(int row) {
        int next = row + 1;
        return next == grid.size()
                || isData(next)
                || (hasNumbers(next) && !(numeric.get(0) && Cells.isWord(grid.cell(next, 0))));
    }

    /** Of two rows that name as many columns the first is the header, unless it reads as a title and the other as names. */
    private boolean supersedes(int row, int earlier) {
        if (grid.isComment(earlier) || grid.isComment(row)) {
            return grid.isComment(earlier) && (grid.isComment(row) || isNames(row) || width > 1);
        }
        List<String> above = grid.cells(earlier);
        boolean title = grid.gap(row) > 0
                || above.stream().anyMatch(cell -> cell.contains(" ") || cell.contains(":"))
                || above.stream().distinct().count() < above.size();
        return isNames(row) && !isUnits(grid.cells(row)) && (title || words(row) + namesAboveDates(row) > 1);
    }

    private long namesAboveDates(int row) {
        int[] body = laterRows(grid);
        return used.stream()
                .filter(column ->
                        !numeric.get(column) && cells(body, column).stream().allMatch(DATE.asMatchPredicate()))
                .mapToObj(column -> grid.cell(row, column))
                .filter(cell -> Cells.isWord(cell) && cell.chars().noneMatch(Character::isDigit))
                .count();
    }

    private boolean isNames(int row) {
        return words(row) > 0
                && numeric.stream()
                        .mapToObj(column -> grid.cell(row, column))
                        .allMatch(cell -> cell.isEmpty()
                                || (Cells.isWord(cell)
                                        && !SPOILT_VALUE.matcher(cell).matches()));
    }

    /** Numbers can be names, as station ids are, but a table without names would lose its first row to them. */
    private int numericNames(int row) {
        if (!hasNumericNames(row)) {
            throw source.refuse(
                    grid.line(row),
                    "the table starts with numbers where its column names should be. Add a line"
                            + " of names, or set tables.header to none. If these are the names, set tables.header to "
                            + grid.line(row) + ".");
        }
        source.warn(
                "table-header",
                "the numbers on line " + grid.line(row) + " were taken as column names.",
                "If they are data, set tables.header to none; if they are names, to " + grid.line(row) + ".");
        return row;
    }

    private boolean hasNumericNames(int row) {
        List<String> cells = grid.cells(row);
        List<String> rest = cells.subList(1, cells.size());
        if (rest.isEmpty()
                || !rest.stream().allMatch(Cells::isWhole)
                || cells.stream().distinct().count() < cells.size()) {
            return false;
        }
        if (cells.get(0).chars().noneMatch(Character::isDigit)) {
            return !cells.get(0).isEmpty() || used.get(0);
        }
        boolean padded = cells.stream().anyMatch(cell -> cell.length() > 1 && cell.startsWith("0"));
        boolean fractionsBelow = Arrays.stream(laterRows(grid))
                .allMatch(below ->
                        grid.cells(below).stream().anyMatch(cell -> Cells.isNumber(cell) && !Cells.isWhole(cell)));
        return Cells.isWhole(cells.get(0)) && (padded || (cells.size() >= 3 && fractionsBelow));
    }

    private void reportTitles(int header) {
        int[] titles =
                IntStream.range(0, header).filter(row -> !grid.isComment(row)).toArray();
        if (titles.length > 0) {
            source.warn(
                    "table-title",
                    "the column names were taken from line " + grid.line(header) + ", and the text above it ("
                            + Source.quote(
                                    String.join(" ", grid.cells(titles[0])).strip()) + ") was skipped.",
                    "If that is wrong, or to silence this, give the line of the names as tables.header.");
        }
    }

    /** The words that a row has where the table has numbers. */
    private long words(int row) {
        return numeric.stream()
                .filter(column -> Cells.isWord(grid.cell(row, column)))
                .count();
    }

    /** A row's cells as names, without the # that NumPy puts before them. */
    static List<String> names(Grid grid, int row) {
        List<String> names = new ArrayList<>(grid.cells(row));
        if (names.get(0).startsWith("# ")) {
            names.set(0, names.get(0).substring(1).strip());
        } else if (names.get(0).equals("#") && row + 1 < grid.size() && names.size() > grid.fields(row + 1)) {
            names.remove(0);
        }
        return names;
    }

    private List<String> cells(int[] rows, int column) {
        return Arrays.stream(rows).mapToObj(row -> grid.cell(row, column)).toList();
    }
}
