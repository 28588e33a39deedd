package org.epabc.internal.cli.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Worksheet;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    @TempDir
    Path folder;

    @Test
    void readsASheetAsPeopleLayItOut() throws IOException {
        Path file = book(book -> {
            book.newWorksheet("Empty");
            Worksheet sheet = book.newWorksheet("Gauges");
            sheet.value(0, 1, "Rain gauges");
            row(sheet, 2, "station", "date", "x", "y");
            row(sheet, 3, "007", LocalDate.of(2010, 1, 5), 1.125, "2,5");
            row(sheet, 5, 8, LocalDate.of(2010, 1, 6), 0.1 + 0.2);
            sheet.style(5, 1).format("000").set();
            sheet.range(3, 2, 5, 2).style().format("dd.mm.yyyy").set();
            sheet.style(5, 3).format("0.0 \"days\"").set();
        });
        Table table = Tables.read(file, TableFormat.AUTO);
        assertThat(TablesTest.shown(table))
                .isEqualTo("station,date,x,y / 007,2010-01-05,1.125,2.5 / 008,2010-01-06,0.30000000000000004,");
        assertThat(table.line(1)).isEqualTo(6);
    }

    @Test
    void severalSheetsNeedAChoice() throws IOException {
        Path file = book(book -> List.of("rain", "wind").forEach(name -> {
            Worksheet sheet = book.newWorksheet(name);
            row(sheet, 0, name);
            row(sheet, 1, 1);
        }));
        assertThatThrownBy(() -> Tables.read(file, TableFormat.AUTO))
                .hasMessageContainingAll("rain, wind", "tables.sheet");
        assertThatThrownBy(() -> Tables.read(file, sheet("snow")))
                .hasMessageContaining("no sheet 'snow'. Its sheets are: rain, wind");
        assertThat(Tables.read(file, sheet("Wind")).columns()).containsExactly("wind");
        assertThat(Tables.read(file, sheet("1")).columns()).containsExactly("rain");
        Path named = folder.resolve("book.xlsx#wind");
        assertThat(Tables.read(named, sheet("rain")).columns()).containsExactly("wind");
        assertThat(Tables.file(named)).isEqualTo(file);
    }

    @Test
    void aSheetOfNotesIsPassedOverWithAWarning() throws IOException {
        Path file = book(book -> {
            row(book.newWorksheet("Read me"), 0, "Measured in 2010");
            Worksheet sheet = book.newWorksheet("Data");
            row(sheet, 0, "y");
            row(sheet, 1, "１．１２５");
        });
        List<Warning> warnings = new ArrayList<>();
        assertThat(Tables.read(file, TableFormat.AUTO, warnings::add).numbers(0))
                .containsExactly(1.125);
        assertThat(warnings).extracting(Warning::code).containsExactly("table-sheet");
    }

    @Test
    void anEmptyCellIsMissingButAFormulaWithoutAValueIsNot() throws IOException {
        Table table = Tables.read(
                book(book -> {
                    Worksheet sheet = book.newWorksheet("y");
                    row(sheet, 0, "y");
                    row(sheet, 1, 1);
                    row(sheet, 3, 2);
                    row(sheet, 4, 3);
                    sheet.formula(5, 1, "B2+1");
                }),
                TableFormat.AUTO);
        assertThat(table.number(1, 0)).isNaN();
        assertThatThrownBy(() -> table.numbers(0)).hasMessageContaining("line 6 (row 5), column 'y': '=B2+1'");
    }

    @Test
    void aDamagedWorkbookIsReadRightOrRefused() throws IOException {
        Path file = book(book -> {
            Worksheet sheet = book.newWorksheet("y");
            row(sheet, 0, "y");
            row(sheet, 1, 123.456);
        });
        byte[] whole = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++) {
            byte[] bytes = whole.clone();
            bytes[random.nextInt(4, bytes.length)] ^= (byte) (1 << random.nextInt(8));
            try {
                assertThat(TablesTest.shown(Tables.read(Files.write(file, bytes), TableFormat.AUTO)))
                        .isEqualTo("y / 123.456");
            } catch (InputException e) {
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    private static TableFormat sheet(String name) {
        return TableFormat.parse(Map.of("sheet", name));
    }

    /** Starts in column B. */
    private static void row(Worksheet sheet, int row, Object... cells) {
        for (int i = 0; i < cells.length; i++) {
            if (cells[i] instanceof Number number) {
                sheet.value(row, i + 1, number);
            } else if (cells[i] instanceof LocalDate date) {
                sheet.value(row, i + 1, date);
            } else {
                sheet.value(row, i + 1, (String) cells[i]);
            }
        }
    }

    private Path book(Consumer<org.dhatim.fastexcel.Workbook> contents) throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
            contents.accept(book);
        }
        return file;
    }
}
