package org.epabc.internal.cli.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.epabc.api.InputException;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an .xlsx file. Numbers keep every stored digit, whatever the sheet shows. */
final class Workbook {
    private Workbook() {}

    static Grid read(Path file, Optional<String> sheetName, Source source) {
        try {
            WorkbookArchive archive = new WorkbookArchive(file, source);
            try (ReadableWorkbook book = archive.open()) {
                List<Sheet> sheets = book.getSheets().toList();
                Sheet sheet = sheetName.isPresent() ? named(sheets, sheetName.get(), source) : only(sheets, source);
                return grid(sheet, new Formulas(sheet, archive.asksForCalculation()), source);
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | XMLStreamException | RuntimeException e) {
            // The parser answers a broken file with many kinds of exception.
            throw new InputException(
                    source.name() + " is damaged, or is an archive but not an .xlsx workbook. Save the table"
                            + " again as .xlsx or CSV.",
                    e);
        }
    }

    private static Sheet named(List<Sheet> sheets, String name, Source source) {
        return sheets.stream()
                .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(name.strip()))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> name.equals(Integer.toString(sheet.getIndex() + 1)))
                        .findFirst())
                .orElseThrow(() -> source.refuse(
                        "has no sheet " + Source.quote(name) + ". Its sheets are: " + names(sheets) + "."));
    }

    private static Sheet only(List<Sheet> sheets, Source source) throws IOException {
        List<Sheet> filled = new ArrayList<>();
        for (Sheet sheet : sheets) {
            if (sheet.getVisibility() == SheetVisibility.VISIBLE && (sheets.size() == 1 || hasCells(sheet))) {
                filled.add(sheet);
            }
        }
        if (filled.size() > 1) {
            throw source.refuse(
                    "has several sheets with data: " + names(filled) + ". Choose one with tables.sheet, or add #"
                            + filled.get(0).getName() + " to the file's name in the run file.");
        }
        return filled.isEmpty() ? sheets.get(0) : filled.get(0);
    }

    private static boolean hasCells(Sheet sheet) throws IOException {
        Formulas formulas = new Formulas(sheet, false);
        CellFormat format = new CellFormat();
        try (Stream<Row> rows = sheet.openStream()) {
            return rows.anyMatch(row ->
                    row.stream().anyMatch(cell -> !text(cell, formulas, format).isBlank()));
        }
    }

    private static String names(List<Sheet> sheets) {
        return sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "));
    }

    private static Grid grid(Sheet sheet, Formulas formulas, Source source) throws IOException {
        Grid grid = new Grid(source.name());
        CellFormat format = new CellFormat();
        int line = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                Row row = each.next();
                int next = Math.max(line + 1, row.getRowNum());
                grid.skip(next - line - 1);
                line = next;
                grid.add(
                        line,
                        row.stream().map(cell -> text(cell, formulas, format)).toList());
            }
        }
        formulas.report(source);
        return grid;
    }

    private static String text(@Nullable Cell cell, Formulas formulas, CellFormat format) {
        if (cell == null) {
            return "";
        }
        if (formulas.lacksValue(cell)) {
            return "=" + cell.getFormula(); // which is neither a number nor missing
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return format.text(cell, number);
        }
        return Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), ""));
    }
}
