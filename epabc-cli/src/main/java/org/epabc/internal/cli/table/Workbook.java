package org.epabc.internal.cli.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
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
    /** A formula without a value, or a word that is read as 0 or 1. */
    private static final Pattern OTHER_DATA = Pattern.compile("(?is)=.*|\\s*(true|false|yes|no)\\s*");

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

    /** The one visible sheet with cells or, if the others hold only notes, with numbers. */
    private static Sheet only(List<Sheet> sheets, Source source) throws IOException {
        List<Sheet> visible = sheets.stream()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .toList();
        List<Sheet> filled = sheets.size() == 1 ? sheets : withCell(visible, text -> !text.isBlank());
        if (filled.size() <= 1) {
            return filled.isEmpty() ? sheets.get(0) : filled.get(0);
        }
        List<Sheet> withData = withCell(
                filled,
                text -> Cells.isNumber(text.strip()) || OTHER_DATA.matcher(text).matches());
        if (withData.size() != 1) {
            throw source.refuse(
                    "has several sheets with data: " + names(filled) + ". Choose one with tables.sheet, or add #"
                            + filled.get(0).getName() + " to the file's name in the run file.");
        }
        source.warn(
                "table-sheet",
                "the sheet " + Source.quote(withData.get(0).getName()) + " was read, since no other holds a number.",
                "To read another, or to silence this, set tables.sheet.");
        return withData.get(0);
    }

    private static List<Sheet> withCell(List<Sheet> sheets, Predicate<String> wanted) throws IOException {
        List<Sheet> found = new ArrayList<>();
        CellFormat format = new CellFormat();
        for (Sheet sheet : sheets) {
            Formulas formulas = new Formulas(sheet, false);
            try (Stream<Row> rows = sheet.openStream()) {
                if (rows.flatMap(Row::stream)
                        .map(cell -> text(cell, formulas, format))
                        .anyMatch(wanted)) {
                    found.add(sheet);
                }
            }
        }
        return found;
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
