package org.epabc.internal.cli.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of a file that are not empty, cut into trimmed cells. All the text is in one buffer, because an object for
 * each cell would take ten times the memory.
 */
final class Grid {
    private final String source;
    private final StringBuilder text = new StringBuilder();
    private int[] cellStarts = new int[64];
    private Row[] rows = new Row[16];
    private int cells;
    private int size;
    private int emptyRows;
    private int pendingGap;

    /**
     * @param width the cells up to the last one that is not empty
     * @param fields the cells that the file spells out, empty ones too
     * @param gap the empty rows just above this one
     */
    private record Row(int firstCell, int width, int fields, int line, int gap) {}

    Grid(String source) {
        this.source = source;
    }

    void add(int line, List<String> fields) {
        Limit.ROWS.check(source, size + emptyRows + 1L);
        int first = cells;
        int width = fields.size();
        while (width > 0 && clean(fields.get(width - 1)).isEmpty()) {
            width--;
        }
        if (width == 0) {
            skip(1);
            return;
        }
        Limit.COLUMNS.check(source, width);
        Limit.CELLS.check(source, (long) cells + width);
        for (int column = 0; column < width; column++) {
            append(clean(fields.get(column)));
        }
        Limit.FILE_BYTES.check(source, text.length()); // a workbook can repeat one long text without growing
        if (size == rows.length) {
            rows = Arrays.copyOf(rows, 2 * size);
        }
        rows[size++] = new Row(first, width, fields.size(), line, pendingGap);
        pendingGap = 0;
    }

    /** Counts empty rows. */
    void skip(int count) {
        Limit.ROWS.check(source, (long) size + emptyRows + count);
        emptyRows += count;
        pendingGap += count;
    }

    int size() {
        return size;
    }

    int width(int row) {
        return rows[row].width();
    }

    int fields(int row) {
        return rows[row].fields();
    }

    int line(int row) {
        return rows[row].line();
    }

    int gap(int row) {
        return rows[row].gap();
    }

    /** A cell's text, which is empty beyond the end of its row. */
    String cell(int row, int column) {
        if (column >= width(row)) {
            return "";
        }
        int cell = rows[row].firstCell() + column;
        return text.substring(cellStarts[cell], cellStarts[cell + 1]);
    }

    List<String> cells(int row) {
        return IntStream.range(0, width(row))
                .mapToObj(column -> cell(row, column))
                .toList();
    }

    /** Whether a row starts with #, other than as a spreadsheet's #N/A, #DIV/0! or ####. */
    boolean isComment(int row) {
        String first = cell(row, 0);
        return first.startsWith("#") && !first.matches("#[\\p{Lu}0-9/_.¡¿]+[!?]|#{3,}") && !Cells.isMissing(first);
    }

    private void append(String cell) {
        if (cells + 1 == cellStarts.length) {
            cellStarts = Arrays.copyOf(cellStarts, cellStarts.length * 3 / 2);
        }
        text.append(cell);
        cellStarts[++cells] = text.length();
    }

    /** Drops what cannot be seen around a cell, and spells accents in one way, so that names that look equal are equal. */
    private static String clean(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isInvisible(cell.charAt(start))) {
            start++;
        }
        while (start < end && isInvisible(cell.charAt(end - 1))) {
            end--;
        }
        boolean guarded =
                end - start > 1 && cell.charAt(start) == '\'' && Cells.isFormula(cell.substring(start + 1, end));
        String trimmed = cell.substring(guarded ? start + 1 : start, end);
        return Cells.isAscii(trimmed) ? trimmed : Normalizer.normalize(trimmed, Normalizer.Form.NFC);
    }

    private static boolean isInvisible(char c) {
        return c <= ' ' || (c >= 0x80 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    }
}
