package org.epabc.internal.cli.table;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;

/** A text file that can be cut into cells at any delimiter. */
final class DelimitedText {
    private static final Pattern DECLARATION =
            Pattern.compile("\"?sep=(.)\"?[,;\\t ]*(?=[\\r\\n])", Pattern.CASE_INSENSITIVE);
    private static final Pattern LINE = Pattern.compile("([^\\r\\n]*+)(\\r\\n|\\r|\\n)");

    private final Source source;
    private final String text;
    private final Optional<Delimiter> declared;
    private int start;
    private int skippedLines;

    DelimitedText(String text, Source source) {
        this.source = source;
        this.text = text;
        Matcher declaration = DECLARATION.matcher(text);
        declared = declaration.lookingAt() ? Delimiter.named(declaration.group(1)) : Optional.empty();
        skipPreamble();
    }

    /** The delimiter that a first line such as {@code sep=;} declares to Excel. */
    Optional<Delimiter> declared() {
        return declared;
    }

    /** Whether the delimiter occurs at all. */
    boolean mayHave(Delimiter delimiter) {
        return delimiter == Delimiter.NONE
                || text.indexOf(delimiter.character()) >= 0
                || (delimiter == Delimiter.SPACES && mayHave(Delimiter.TAB));
    }

    /** Every row. */
    Grid read(Delimiter delimiter) {
        Grid grid = new Grid(source.name());
        int brokenLine = fill(grid, delimiter, Integer.MAX_VALUE);
        if (brokenLine > 0) {
            throw source.refuse(
                    brokenLine,
                    "a quote is not closed, or text follows the closing quote. Write a quote inside"
                            + " a cell as two (\"\"). If this line is a title, give the line of the column names as tables.header."
                            + " If the delimiter is not '" + delimiter + "', set tables.delimiter.");
        }
        return grid;
    }

    /** The first rows, as far as they can be read with this delimiter. */
    Grid sample(Delimiter delimiter, int rows) {
        Grid grid = new Grid(source.name());
        fill(grid, delimiter, rows);
        return grid;
    }

    /** Passes over lines that need not be valid CSV. The last comment stays, since NumPy writes the column names so. */
    private void skipPreamble() {
        int header = source.format().header().orElse(TableFormat.NO_HEADER);
        Matcher line = LINE.matcher(text);
        while (line.region(start, text.length()).lookingAt()) {
            boolean skip = header != TableFormat.NO_HEADER
                    ? skippedLines + 1 < header
                    : (start == 0 && declared.isPresent())
                            || (text.startsWith("# ", start) && text.startsWith("# ", line.end()));
            if (!skip) {
                return;
            }
            start = line.end();
            Limit.ROWS.check(source.name(), ++skippedLines);
        }
    }

    /** Returns the line on which the quoting is broken, or 0. */
    private int fill(Grid grid, Delimiter delimiter, int maxRows) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter.character())
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true)
                .setQuoteMode(QuoteMode.ALL_NON_NULL) // so that an empty cell is null unless it is quoted
                .get();
        RowReader reader = new RowReader(delimiter);
        int line = skippedLines + 1;
        try (CSVParser parser = CSVParser.parse(reader, format)) {
            for (Iterator<CSVRecord> records = parser.iterator(); grid.size() < maxRows && records.hasNext(); ) {
                CSVRecord row = records.next();
                Limit.ROW_CHARACTERS.check(source.name(), reader.lengthOf(row));
                grid.add(line, fields(row, delimiter));
                line = skippedLines + (int) parser.getCurrentLineNumber() + 1;
            }
            return 0;
        } catch (IOException | UncheckedIOException e) {
            return line;
        }
    }

    private static List<String> fields(CSVRecord row, Delimiter delimiter) {
        List<String> fields = new ArrayList<>(row.size());
        for (String field : row.values()) {
            if (field != null || delimiter != Delimiter.SPACES) {
                fields.add(field == null ? "" : field);
            }
        }
        if (row.size() == 1 && row.get(0) != null) {
            if (row.get(0).isEmpty()) {
                return List.of("NA"); // pandas writes "" where a lone missing value would leave an empty line
            }
            if (row.get(0).startsWith("```")) {
                return List.of(); // the fence around a table that was copied from a page
            }
        }
        return fields;
    }

    /** Feeds the parser, and stops it in a row that never ends, which it would otherwise hold in memory. */
    private final class RowReader extends Reader {
        private static final int CHUNK = 8192;

        private final Delimiter delimiter;
        private int position = start;
        private int rowEnd = start;

        RowReader(Delimiter delimiter) {
            this.delimiter = delimiter;
        }

        /** Notes that a row has ended, and returns the length of its cells and delimiters. */
        long lengthOf(CSVRecord row) {
            rowEnd = position;
            long length = row.size() - 1L;
            for (String field : row.values()) {
                length += field == null ? 0 : field.length();
            }
            return length;
        }

        @Override
        public int read(char[] buffer, int offset, int length) {
            Limit.ROW_CHARACTERS.check(source.name(), (long) position - rowEnd - CHUNK);
            int count = Math.min(Math.min(length, CHUNK), text.length() - position);
            text.getChars(position, position + count, buffer, offset);
            position += count;
            for (int i = offset; delimiter == Delimiter.SPACES && i < offset + count; i++) {
                buffer[i] = buffer[i] == '\t' ? ' ' : buffer[i];
            }
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public void close() {}
    }
}
