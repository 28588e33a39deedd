package org.epabc.internal.cli.table;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** Makes a table of a grid: finds the names and the observations, and brings numbers and missing values to one spelling. */
final class Assembly {
    private static final Set<String> USUAL_MISSING_CODES =
            Set.of("-999", "-999.0", "-999.9", "-9999", "-9999.0", "-99999");

    private final Source source;
    private final Body body;
    private final List<Column> columns;
    private final List<List<String>> cells = new ArrayList<>();
    private final List<UnaryOperator<String>> standardisers = new ArrayList<>();
    private final Set<String> missing;
    private boolean watchForCodes;

    private Assembly(Body body, List<Column> columns, @Nullable Delimiter delimiter, Source source) {
        this.source = source;
        this.body = body;
        this.columns = columns;
        missing = source.format().missing().stream()
                .flatMap(List::stream)
                .map(Assembly::code)
                .collect(Collectors.toSet());
        watchForCodes = source.format().missing().isEmpty();
        List<Notation> notations =
                columns.stream().map(column -> new Notation(column, body)).toList();
        Set<Numeral> inFile = EnumSet.noneOf(Numeral.class);
        notations.forEach(notation -> inFile.addAll(notation.kinds()));
        notations.forEach(notation -> standardisers.add(notation.standardiser(inFile, delimiter, source)));
        columns.forEach(column -> cells.add(body.column(column.position())));
    }

    /** The table in a grid. {@code delimiter} is null if the grid comes from a workbook. */
    static Table table(Grid grid, @Nullable Delimiter delimiter, Source source) {
        if (grid.size() == 0) {
            throw source.refuse("is empty. It needs a line of column names and rows of data.");
        }
        int header = Header.find(grid, source);
        Body body = Body.below(header, grid, source);
        List<String> names = header == Header.NONE ? numberedNames(body) : Header.names(grid, header);
        int fields = header == Header.NONE ? names.size() : grid.fields(header) - grid.width(header) + names.size();
        List<Column> columns = Column.match(names, fields, body, delimiter, source);
        boolean loneColumn = columns.size() == 1
                && body.column(0).stream().anyMatch(cell -> !cell.isEmpty())
                        == (columns.get(0).position() == 0);
        Body observations = body.withEmptyRows(loneColumn, source);
        Limit.CELLS.check(source.name(), (long) columns.size() * observations.size());
        return new Assembly(observations, columns, delimiter, source).table();
    }

    private static List<String> numberedNames(Body body) {
        int width = IntStream.range(0, body.size()).map(body::width).max().orElse(0);
        return IntStream.rangeClosed(1, width)
                .mapToObj(number -> "column" + number)
                .toList();
    }

    /** Rows are built one at a time, as the table copies them. */
    private Table table() {
        List<List<String>> rows = new AbstractList<>() {
            @Override
            public List<String> get(int row) {
                String[] texts = new String[columns.size()];
                Arrays.setAll(texts, column -> cell(row, column));
                return Arrays.asList(texts);
            }

            @Override
            public int size() {
                return body.size();
            }
        };
        return withLevels(
                Table.ofText(source.name(), columns.stream().map(Column::name).toList(), rows, body.lines()));
    }

    /** Levels may be declared for all tables of a run at once, and are spelt as their cells have become. */
    private Table withLevels(Table table) {
        Map<String, List<String>> levels = new HashMap<>();
        source.format().levels().forEach((name, order) -> {
            int column = table.find(name);
            if (column >= 0) {
                levels.put(name, order.stream().map(standardisers.get(column)).toList());
            }
        });
        return table.withLevels(levels);
    }

    private String cell(int row, int column) {
        String text = standardisers.get(column).apply(cells.get(column).get(row));
        if (!missing.isEmpty() && !columns.get(column).holdsIds() && missing.contains(code(text))) {
            return "NA";
        }
        if (watchForCodes && text.startsWith("-999") && USUAL_MISSING_CODES.contains(text)) {
            watchForCodes = false;
            source.warn(
                    "table-missing-code",
                    "the value " + text + " on line " + body.lines()[row] + " was read as a number.",
                    "If it stands for a missing value, set tables.missing to " + text + "; if not, to NA.");
        }
        return text;
    }

    /** A spelling under which -999 and -999.0 are the same code. */
    private static String code(String text) {
        Numeral kind = Numeral.of(text);
        return kind == Numeral.NONE
                ? text.toLowerCase(Locale.ROOT)
                : Double.toString(Double.parseDouble(kind.standard(text, '.')));
    }
}
