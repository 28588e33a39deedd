package org.epabc.internal.cli.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/** Reads tables from text files and workbooks, and writes them as plain CSV. */
public final class Tables {
    private static final Pattern WITH_SHEET = Pattern.compile("(?i)(.+\\.xls[xm])#(.+)");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\\r\\n\\t]|^[\\s#]|\\s$");
    private static final int SIGNATURE_BYTES = 8;

    private Tables() {}

    /** As {@link #read(Path, TableFormat, Consumer)}, dropping the warnings. */
    public static Table read(Path path, TableFormat format) {
        return read(path, format, warning -> {});
    }

    /**
     * Reads a table. Its kind is told by its contents, never by its name. {@code book.xlsx#Sheet} names one sheet.
     *
     * @param warnings receives each guess that the user may want to check
     * @throws InputException if the file cannot be read, is ambiguous, or is too large
     */
    public static Table read(Path path, TableFormat format, Consumer<Warning> warnings) {
        Path file = file(path);
        Source source = new Source(path.toString(), format.of(file), warnings);
        if (Files.isDirectory(file)) {
            throw source.refuse("is a folder, not a table. Name the file in it.");
        }
        try {
            Limit.FILE_BYTES.check(source.name(), Files.size(file));
            if (Files.isRegularFile(file) && isWorkbook(file, source)) {
                Optional<String> sheet =
                        withSheet(path).map(name -> name.group(2)).or(source.format()::sheet);
                return Assembly.table(Workbook.read(file, sheet, source), null, source);
            }
            Parsed parsed = parse(file, source);
            return Assembly.table(parsed.grid(), parsed.delimiter(), source);
        } catch (NoSuchFileException e) {
            throw source.refuse("does not exist. Paths in a run file are relative to the run file.");
        } catch (IOException e) {
            String reason = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new InputException(source.name() + " cannot be read: " + reason + ".", e);
        } catch (OutOfMemoryError e) {
            throw source.refuse(
                    "does not fit in the memory that Java was given. Keep only the rows and columns that the"
                            + " model needs, or raise Java's -Xmx.");
        }
    }

    /**
     * The text of a file that is no table, such as a run file, decoded as tables are.
     *
     * @throws InputException if the bytes are not text
     */
    public static String decode(String name, byte[] bytes) throws IOException {
        return Decoding.text(bytes, new Source(name, TableFormat.AUTO, warning -> {}));
    }

    /** The file that a path names, without any {@code #Sheet}. */
    public static Path file(Path path) {
        return withSheet(path).map(name -> path.resolveSibling(name.group(1))).orElse(path);
    }

    /** Writes a header and every row. */
    public static void write(Table table, Appendable out) throws IOException {
        writeRow(table.columns(), out);
        String[] cells = new String[table.columns().size()];
        for (int row = 0; row < table.rows(); row++) {
            for (int column = 0; column < cells.length; column++) {
                cells[column] = table.text(row, column);
            }
            writeRow(Arrays.asList(cells), out);
        }
    }

    /**
     * Writes one line of CSV, with quotes only where a reader needs them. Text that a spreadsheet would run as a formula
     * gets an apostrophe in front, which {@link #read} takes off again.
     */
    public static void writeRow(List<String> cells, Appendable out) throws IOException {
        String separator = "";
        for (String given : cells) {
            String cell = Cells.isFormula(given) ? "'" + given : given;
            boolean quoted = NEEDS_QUOTES.matcher(cell).find() || (cell.isEmpty() && cells.size() == 1);
            out.append(separator).append(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
            separator = ",";
        }
        out.append('\n');
    }

    private record Parsed(Grid grid, Delimiter delimiter) {}

    /** A method of its own, so that the file's text can be freed before the table is built. */
    private static Parsed parse(Path file, Source source) throws IOException {
        DelimitedText text = new DelimitedText(Decoding.text(bytes(file, source), source), source);
        Delimiter delimiter =
                source.format().delimiter().or(text::declared).orElseGet(() -> DelimiterSearch.find(text, source));
        return new Parsed(text.read(delimiter), delimiter);
    }

    /** A pipe has no size to check beforehand. */
    private static byte[] bytes(Path file, Source source) throws IOException {
        if (Files.isRegularFile(file)) {
            return Files.readAllBytes(file);
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(Limit.FILE_BYTES.value() + 1);
            Limit.FILE_BYTES.check(source.name(), bytes.length);
            return bytes;
        }
    }

    private static boolean isWorkbook(Path file, Source source) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            String signature = HexFormat.of().formatHex(in.readNBytes(SIGNATURE_BYTES));
            if (signature.startsWith("d0cf11e0")) {
                throw source.refuse(
                        "is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without a password.");
            }
            if (signature.startsWith("1f8b")) {
                throw source.refuse(
                        "is compressed, or is one of R's own data files. Unpack it, or save the table as CSV.");
            }
            return signature.startsWith("504b0304");
        }
    }

    private static Optional<Matcher> withSheet(Path path) {
        return Optional.of(WITH_SHEET.matcher(String.valueOf(path.getFileName())))
                .filter(name -> name.matches() && !Files.exists(path));
    }
}
