package org.epabc.internal.cli.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column of the table: its name, and its place in the file's rows. */
record Column(String name, int position) {
    private static final Pattern INDEX_NAME = Pattern.compile("|Unnamed: 0(\\.\\d+)?|\\.\\.\\.1");
    private static final Pattern LABEL_NAME = Pattern.compile("(?i)year|date|time|station|id");
    private static final Pattern YEAR = Pattern.compile("(1[5-9]|2[01])\\d\\d");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");

    /**
     * Matches the names to the rows. Empty columns are dropped, and so is an index, unless it holds years, dates or stations.
     *
     * @param delimiter null for a workbook, whose cells cannot slip into another column
     */
    static List<Column> match(
            List<String> header, int headerFields, Body body, @Nullable Delimiter delimiter, Source source) {
        List<String> names = new ArrayList<>(header);
        if (delimiter != null) {
            boolean shifted = headerFields == header.size() && hasRowNames(names, body, source);
            if (shifted) {
                names.add(0, "");
            }
            requireRegularRows(names.size(), shifted ? names.size() : headerFields, body, delimiter, source);
        }
        int width = Math.max(
                names.size(),
                IntStream.range(0, body.size()).map(body::width).max().orElse(0));
        Limit.CELLS.check(source.name(), (long) width * body.size());
        List<Column> columns = new ArrayList<>();
        boolean leading = true;
        for (int position = 0; position < width; position++) {
            String name = position < names.size() ? names.get(position) : "";
            List<String> cells = body.column(position);
            if (name.isEmpty() && cells.stream().allMatch(String::isEmpty)) {
                continue;
            }
            leading &= (INDEX_NAME.matcher(name).matches() && position < names.size() - 1 && isIndex(cells))
                    || (name.equals("X") && position == 1 && columns.isEmpty() && Cells.isCounter(cells));
            if (leading) {
                int place = position;
                indexName(names, cells)
                        .filter(label -> columns.isEmpty())
                        .ifPresent(label -> columns.add(new Column(label, place)));
            } else {
                columns.add(new Column(name.isEmpty() ? "column" + (position + 1) : name, position));
            }
        }
        requireDistinct(columns, source);
        return columns;
    }

    /** Whether the cells are ids, which stay exactly as typed. */
    boolean holdsIds() {
        return name.equalsIgnoreCase("station") || name.equalsIgnoreCase("id");
    }

    /** R writes row names without a cell above them, so every row is one longer than the header. */
    private static boolean hasRowNames(List<String> names, Body body, Source source) {
        List<String> first = body.column(0);
        boolean longer = IntStream.range(0, body.size()).allMatch(row -> body.fields(row) == names.size() + 1)
                && IntStream.range(0, body.size()).anyMatch(row -> body.width(row) > names.size());
        if (!longer || Cells.isCounter(first)) {
            return longer;
        }
        boolean labelledAnyway = LABEL_NAME.matcher(names.get(0)).matches()
                && body.column(1).stream().distinct().count() < body.size();
        boolean yearsUnderYear = names.get(0).equalsIgnoreCase("year")
                && !YEAR.matcher(body.column(1).get(0)).matches();
        if (labelledAnyway
                || yearsUnderYear
                || !isIndex(first)
                || first.stream().distinct().count() < first.size()) {
            return false;
        }
        source.warn(
                "table-row-names",
                "each row has one cell more than there are column names, so its first cell was read as a row name.",
                "If a column name is missing instead, add it.");
        return true;
    }

    private static void requireRegularRows(int named, int allowed, Body body, Delimiter delimiter, Source source) {
        for (int row = 0; row < body.size(); row++) {
            if (body.fields(row) < named || body.width(row) > allowed) {
                int cells = body.fields(row) < named ? body.fields(row) : body.width(row);
                String advice = cells < named
                        ? "Write NA for a missing value"
                        : "Put quotes around a cell that holds the delimiter";
                throw source.refuse(
                        body.lines()[row],
                        "the row has " + cells + (cells == 1 ? " cell" : " cells") + " but the header has " + named
                                + ". " + advice + ". If the delimiter is not '" + delimiter
                                + "', set tables.delimiter; if the"
                                + " column names are on another line, set tables.header.");
            }
        }
    }

    /** Row names are whole numbers or text, and none is missing. Anything else under an empty name may be data. */
    private static boolean isIndex(List<String> cells) {
        return cells.stream().allMatch(cell -> Cells.isWhole(cell) || Cells.isWord(cell));
    }

    private static Optional<String> indexName(List<String> names, List<String> cells) {
        Set<String> taken =
                names.stream().map(name -> name.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
        String name = null;
        if (taken.containsAll(Set.of("x", "y")) || taken.containsAll(Set.of("lon", "lat"))) {
            name = Cells.isCounter(cells) ? null : "station";
        } else if (cells.stream().allMatch(YEAR.asMatchPredicate())) {
            name = "year";
        } else if (cells.stream().allMatch(DATE.asMatchPredicate())) {
            name = "date";
        }
        return Optional.ofNullable(name).filter(label -> !taken.contains(label));
    }

    private static void requireDistinct(List<Column> columns, Source source) {
        Map<String, Column> seen = new HashMap<>();
        for (Column column : columns) {
            Column earlier = seen.put(column.name, column);
            if (earlier != null) {
                throw source.refuse("has two columns named " + Source.quote(column.name) + ", columns "
                        + (earlier.position + 1) + " and " + (column.position + 1) + ". Rename or delete one.");
            }
        }
    }
}
