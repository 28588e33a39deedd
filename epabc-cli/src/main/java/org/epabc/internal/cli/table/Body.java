package org.epabc.internal.cli.table;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The rows below the header that are observations: no comments, units or totals, and empty rows only where they count. */
final class Body {
    private static final int EMPTY = -1;
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)((grand )?totals?|totale|totaal|sum|summe|somme|gesamt|mean|average|mittelwert|moyenne|合計|合计|итого):?");

    private final Grid grid;
    private final int[] rows;
    private final int[] lines;

    private Body(Grid grid, int[] rows, int[] lines) {
        this.grid = grid;
        this.rows = rows;
        this.lines = lines;
    }

    static Body below(int header, Grid grid, Source source) {
        int[] all = IntStream.range(header + 1, grid.size()).toArray();
        int[] comments = Arrays.stream(all).filter(grid::isComment).toArray();
        boolean hashesAreIds = 2 * comments.length > all.length
                && Arrays.stream(comments)
                        .allMatch(row -> grid.width(row) > 1
                                && !grid.cell(row, 0).contains(" ")
                                && grid.cell(row, 0).length() > 1);
        int[] rows = hashesAreIds
                ? all
                : Arrays.stream(all).filter(row -> !grid.isComment(row)).toArray();
        if (rows.length < all.length) {
            reportSkipped(
                    source,
                    grid,
                    comments[0],
                    comments.length == 1 ? "a comment" : "a comment, like " + (comments.length - 1) + " more lines");
        }
        int from = 0;
        int to = rows.length;
        if (to > 1 && header != Header.NONE && Header.isUnits(grid.cells(rows[0]))) {
            reportSkipped(source, grid, rows[from++], "a row of units");
        }
        while (to - from > 1
                && grid.width(rows[to - 1]) > 1
                && TOTAL.matcher(grid.cell(rows[to - 1], 0)).matches()) {
            reportSkipped(source, grid, rows[--to], "a summary of the rows above");
        }
        if (from == to) {
            throw source.refuse("has no rows of data below its column names.");
        }
        rows = Arrays.copyOfRange(rows, from, to);
        return new Body(grid, rows, Arrays.stream(rows).map(grid::line).toArray());
    }

    /**
     * Puts empty rows back as missing values where they may be such. A spreadsheet saves an empty cell of a lone column
     * as an empty line, and skipping it would join its neighbours in a series.
     */
    Body withEmptyRows(boolean loneColumn, Source source) {
        int[] afterGaps =
                Arrays.stream(rows).skip(1).filter(row -> grid.gap(row) > 0).toArray();
        boolean doubleSpaced = afterGaps.length == rows.length - 1 && rows.length > 2;
        Optional<Boolean> rule = source.format().emptyRowsAreMissing();
        if (afterGaps.length == 0 || !rule.orElse(loneColumn && !doubleSpaced)) {
            return this;
        }
        if (rule.isEmpty()) {
            source.warn(
                    "table-empty-rows",
                    "empty lines within its single column were read as missing values, first on line "
                            + (grid.line(afterGaps[0]) - grid.gap(afterGaps[0])) + ".",
                    "If they are only spacing, set tables.empty-rows to skip.");
        }
        IntStream.Builder allRows = IntStream.builder();
        IntStream.Builder allLines = IntStream.builder();
        for (int i = 0; i < rows.length; i++) {
            for (int gap = i == 0 ? 0 : grid.gap(rows[i]); gap > 0; gap--) {
                allRows.add(EMPTY);
                allLines.add(lines[i] - gap);
            }
            allRows.add(rows[i]);
            allLines.add(lines[i]);
        }
        return new Body(grid, allRows.build().toArray(), allLines.build().toArray());
    }

    int size() {
        return rows.length;
    }

    int[] lines() {
        return lines;
    }

    int width(int row) {
        return rows[row] == EMPTY ? 0 : grid.width(rows[row]);
    }

    int fields(int row) {
        return rows[row] == EMPTY ? 0 : grid.fields(rows[row]);
    }

    /** A view of one column. */
    List<String> column(int column) {
        return new AbstractList<>() {
            @Override
            public String get(int row) {
                return rows[row] == EMPTY ? "" : grid.cell(rows[row], column);
            }

            @Override
            public int size() {
                return rows.length;
            }
        };
    }

    private static void reportSkipped(Source source, Grid grid, int row, String what) {
        source.warn(
                "table-skipped-row",
                "line " + grid.line(row) + " ("
                        + Source.quote(String.join(" ", grid.cells(row)).strip()) + ") was skipped as " + what + ".",
                "If it is data, correct it; if not, delete it to silence this.");
    }
}
