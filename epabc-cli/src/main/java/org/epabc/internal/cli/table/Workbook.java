package org.epabc.internal.cli.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.epabc.api.InputException;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an .xlsx file. Numbers keep every stored digit, whatever the sheet shows. */
final class Workbook {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
    private static final Pattern DATE_FORMAT = Pattern.compile("[dyDY]");
    private static final Pattern PADDED_FORMAT = Pattern.compile("0{2,20}");

    private final Map<String, Boolean> dateFormats = new HashMap<>();

    private Workbook() {}

    static Grid read(Path file, Optional<String> sheetName, Source source) {
        try {
            requireSoundArchive(file, source);
            try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
                List<Sheet> sheets = book.getSheets().toList();
                Workbook reader = new Workbook();
                return reader.grid(
                        sheetName.isPresent() ? named(sheets, sheetName.get(), source) : reader.only(sheets, source),
                        source);
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The parser answers a broken file with many kinds of exception.
            throw new InputException(
                    source.name() + " is damaged, or is an archive but not an .xlsx workbook. Save the table"
                            + " again as .xlsx or CSV.",
                    e);
        }
    }

    /** Unpacks it all once: the sizes that an archive states may be wrong, and the parser checks no checksum. */
    private static void requireSoundArchive(Path file, Source source) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        try (ZipFile zip = new ZipFile(file.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        total += count;
                        Limit.UNPACKED_BYTES.check(source.name(), total);
                    }
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException(entry.getName() + " does not match its checksum");
                    }
                }
            }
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

    private Sheet only(List<Sheet> sheets, Source source) throws IOException {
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

    private boolean hasCells(Sheet sheet) throws IOException {
        try (Stream<Row> rows = sheet.openStream()) {
            return rows.anyMatch(
                    row -> row.stream().anyMatch(cell -> !text(cell).isBlank()));
        }
    }

    private static String names(List<Sheet> sheets) {
        return sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "));
    }

    private Grid grid(Sheet sheet, Source source) throws IOException {
        Grid grid = new Grid(source.name());
        int line = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                Row row = each.next();
                int next = Math.max(line + 1, row.getRowNum());
                grid.skip(next - line - 1);
                line = next;
                grid.add(line, row.stream().map(this::text).toList());
            }
        }
        return grid;
    }

    private String text(@Nullable Cell cell) {
        if (cell == null || cell.getType() == CellType.EMPTY) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(cell, number);
        }
        if (cell.getValue() == null && cell.getRawValue() == null && cell.getFormula() != null) {
            return "=" + cell.getFormula(); // never calculated, which is not the same as missing
        }
        return Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), ""));
    }

    private String number(Cell cell, BigDecimal number) {
        String format = Objects.toString(cell.getDataFormatString(), "");
        if (dateFormats.computeIfAbsent(format, Workbook::isDateFormat) && cell.getType() == CellType.NUMBER) {
            LocalDateTime date = cell.asDate();
            return date.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? date.toLocalDate().toString()
                    : date.toString();
        }
        double value = number.doubleValue();
        if (value != Math.rint(value) || Math.abs(value) >= 1e15) {
            return number.toString();
        }
        String digits = Long.toString((long) value);
        // The id 007 is stored as 7, with the format 000.
        boolean padded = value >= 0
                && format.length() > digits.length()
                && PADDED_FORMAT.matcher(format).matches();
        return padded ? format.substring(digits.length()) + digits : digits;
    }

    private static boolean isDateFormat(String format) {
        return DATE_FORMAT.matcher(LITERALS.matcher(format).replaceAll("")).find();
    }
}
