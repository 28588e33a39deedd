package org.epabc.internal.cli.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the formulas of a sheet that were never calculated. Libraries that write workbooks store no value for them, or
 * store 0 and ask for a calculation at the next opening.
 */
final class Formulas {
    private static final String CURE =
            "Open the workbook in a spreadsheet program, recalculate it and save it, or write values in place of"
                    + " formulas.";

    private final boolean zeroIsSuspect;
    private final BitSet columnsWithResults = new BitSet();
    private @Nullable Cell firstWithoutValue;
    private @Nullable Cell firstDoubtfulZero;

    Formulas(Sheet sheet, boolean asksForCalculation) throws IOException {
        zeroIsSuspect = asksForCalculation;
        if (asksForCalculation) {
            try (Stream<Row> rows = sheet.openStream()) {
                rows.flatMap(Row::stream)
                        .filter(Objects::nonNull)
                        .filter(cell -> cell.getFormula() != null && cell.getValue() != null && !isZero(cell))
                        .forEach(cell -> columnsWithResults.set(cell.getColumnIndex()));
            }
        }
    }

    /** A zero is believed if the writer gave other formulas of its column their results. */
    boolean lacksValue(Cell cell) {
        if (cell.getFormula() == null) {
            return false;
        }
        boolean suspect = zeroIsSuspect && isZero(cell);
        if (cell.getRawValue() == null || (suspect && !columnsWithResults.get(cell.getColumnIndex()))) {
            firstWithoutValue = Objects.requireNonNullElse(firstWithoutValue, cell);
            return true;
        }
        if (suspect) {
            firstDoubtfulZero = Objects.requireNonNullElse(firstDoubtfulZero, cell);
        }
        return false;
    }

    /** Only a warning, since the model may not need those cells. If it does, it refuses them. */
    void report(Source source) {
        if (firstWithoutValue != null) {
            source.warn(
                    "table-formula",
                    "some formulas were never calculated, first in cell " + firstWithoutValue.getAddress() + ".",
                    CURE);
        }
        if (firstDoubtfulZero != null) {
            source.warn(
                    "table-formula",
                    "the formula in cell " + firstDoubtfulZero.getAddress()
                            + " was read as 0, but may never have been calculated.",
                    CURE);
        }
    }

    private static boolean isZero(Cell cell) {
        return cell.getValue() instanceof BigDecimal number ? number.signum() == 0 : "0".equals(cell.getValue());
    }
}
