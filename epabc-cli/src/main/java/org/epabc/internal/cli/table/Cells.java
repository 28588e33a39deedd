package org.epabc.internal.cli.table;

import java.util.List;
import java.util.stream.IntStream;
import org.epabc.api.Table;

/** What kind of thing a cell's text is, as far as finding a table's shape needs to know. */
final class Cells {
    private Cells() {}

    static boolean isMissing(String cell) {
        return Table.isMissing(cell);
    }

    /** Whether it is a number in any notation. */
    static boolean isNumber(String cell) {
        return Numeral.of(cell) != Numeral.NONE;
    }

    static boolean isWord(String cell) {
        return !isNumber(cell) && !isMissing(cell);
    }

    /** Whether a spreadsheet would take it for a formula. */
    static boolean isFormula(String cell) {
        return cell.length() > 1
                && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0
                && isWord(cell)
                && !cell.matches("-Inf(inity)?");
    }

    /** Whether it is digits alone. */
    static boolean isWhole(String cell) {
        return !cell.isEmpty() && cell.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    static boolean isAscii(String cell) {
        for (int i = 0; i < cell.length(); i++) {
            if (cell.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    /** Whether the cells count 0, 1, 2 or 1, 2, 3 and so on, as the row names of pandas and R do. */
    static boolean isCounter(List<String> cells) {
        int first = !cells.isEmpty() && cells.get(0).equals("0") ? 0 : 1;
        return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(first + i)));
    }
}
