package org.epabc.internal.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Seeded properties: a table survives any dialect, and no text gives anything but a table or a clear refusal. */
class RandomDialectTest {
    private static final List<String> IDS =
            List.of("007", "7", "Zürich", "De Kooy", "a,b", "c;d", "say \"hi\"", "1.070", "S12");
    private static final List<String> NAMES =
            List.of("level", "no", "on", "Höhe", "wind speed", "x1", "rain, mm", "a;b");

    @TempDir
    Path folder;

    @Test
    void aTableSurvivesAnyDialect() throws IOException {
        int trials = 1500;
        int asked = 0;
        List<String> faults = new ArrayList<>();
        for (int seed = 0; seed < trials; seed++) {
            Sample sample = new Sample(new SplittableRandom(seed));
            Path file = write(sample.bytes());
            try {
                Table table;
                try {
                    table = Tables.read(file, TableFormat.AUTO);
                } catch (InputException e) {
                    assertThat(e).hasMessageContaining("tables.");
                    asked++;
                    table = Tables.read(file, sample.format());
                }
                sample.verify(table);
            } catch (AssertionError | InputException e) {
                faults.add("seed " + seed + ": " + e.getMessage() + "\n" + sample.text);
            }
        }
        assertThat(faults.stream()
                        .sorted(Comparator.comparingInt(String::length))
                        .limit(6))
                .isEmpty();
        assertThat(asked).as("files that needed an option").isLessThan(trials / 50);
    }

    @Test
    void anyTextGivesATableOrAClearRefusal() throws IOException {
        readSpoiltTexts(0, 600);
    }

    @Test
    @Tag("sweep")
    void soDoThousandsMore() throws IOException {
        readSpoiltTexts(600, 6000);
    }

    private void readSpoiltTexts(int from, int to) throws IOException {
        List<String> pieces = List.of(
                ",", ";", "\t", " ", "|", "\n", "\n", "\r", "\"", "\"\"", "#", "# ", "1", "2", "007", "1.5", ".", "-",
                "e", "1,234", "NA", "a", "year", "Total", "sep=", "\0", "é", "\ufeff", "(m)", "'", "=");
        List<Map<String, String>> options = List.of(
                Map.of(),
                Map.of(),
                Map.of(),
                Map.of("header", "none"),
                Map.of("header", "2"),
                Map.of("decimal", "comma"),
                Map.of("delimiter", "spaces"),
                Map.of("empty-rows", "missing"),
                Map.of("missing", "1,234"));
        int read = 0;
        for (int seed = from; seed < to; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder text = new StringBuilder(seed % 2 == 0 ? new Sample(random).text : "");
            for (int edits = random.nextInt(1, seed % 2 == 0 ? 5 : 14); edits > 0; edits--) {
                int at = random.nextInt(text.length() + 1);
                text.replace(at, at + random.nextInt(2), pick(random, pieces));
            }
            byte[] bytes = text.toString().getBytes(UTF_8);
            if (seed % 10 == 0) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            try {
                Table table = Tables.read(write(bytes), TableFormat.parse(pick(random, options)));
                assertThat(table.rows()).isPositive();
                read++;
                table.numbers(table.columns().size() - 1);
            } catch (InputException e) {
                assertThat(e.getMessage())
                        .contains("t.csv")
                        .doesNotContain("Exception", "\n")
                        .endsWith(".");
            } catch (RuntimeException e) {
                throw new AssertionError("seed " + seed + ":\n" + text, e);
            }
        }
        assertThat(read).isGreaterThan((to - from) / 6);
    }

    /** A new file each time, since some file systems wait for the disk when one is overwritten. */
    private Path write(byte[] bytes) throws IOException {
        Path file = folder.resolve("t.csv");
        Files.deleteIfExists(file);
        return Files.write(file, bytes);
    }

    private static <T> T pick(SplittableRandom random, List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    /** A random table, written in a random dialect. */
    private static final class Sample {
        private final SplittableRandom random;
        private final List<String> names = new ArrayList<>();
        private final List<List<String>> rows = new ArrayList<>();
        private final String delimiter;
        private final boolean decimalComma;
        private final boolean quoteAll;
        private final boolean ids;
        private final String text;
        private int headerLine;
        private boolean lone;

        Sample(SplittableRandom random) {
            this.random = random;
            delimiter = pick(random, List.of(",", ", ", ";", "\t", " ", "   ", "|"));
            decimalComma = random.nextInt(3) == 0;
            quoteAll = random.nextInt(5) == 0;
            ids = random.nextInt(3) == 0;
            if (ids) {
                names.add("station");
            }
            random.ints(0, NAMES.size()).distinct().limit(random.nextInt(1, 6)).forEach(i -> names.add(NAMES.get(i)));
            int count = random.nextInt(20) == 0 ? 300 : random.nextInt(3, 12);
            for (int row = 0; row < count; row++) {
                List<String> cells = new ArrayList<>();
                for (int column = 0; column < names.size(); column++) {
                    cells.add(ids && column == 0 ? pick(random, IDS) : value());
                }
                rows.add(cells);
            }
            text = write();
        }

        private String value() {
            return switch (random.nextInt(12)) {
                case 0 ->
                    pick(
                            random,
                            List.of("NA", "NaN", "#N/A", "null", names.size() > 1 && !rows.isEmpty() ? "." : "n/a"));
                case 1, 2 -> Integer.toString(random.nextInt(-50, 3000));
                case 3 -> String.format(Locale.ROOT, "%.4e", random.nextGaussian());
                default -> String.format(Locale.ROOT, "%." + random.nextInt(1, 6) + "f", 100 * random.nextGaussian());
            };
        }

        private String write() {
            List<String> lines = new ArrayList<>(pick(
                    random,
                    List.of(
                            List.of(),
                            List.of(),
                            List.of("Rain in summer, 1962 to 2008", ""),
                            List.of("# made in 2020", "# by a script; do not edit"),
                            List.of("", "Measurements of the year"))));
            int index = random.nextInt(6); // 0 is as pandas writes, 1 as R does
            lone = names.size() == 1 && index > 1;
            String trailer = index != 1 && !lone && random.nextInt(5) == 0 ? delimiter : "";
            lines.add((index == 0 ? "\"\"" + delimiter : "")
                    + names.stream().map(this::quoted).collect(Collectors.joining(delimiter))
                    + trailer);
            headerLine = lines.size();
            for (int row = 0; row < rows.size(); row++) {
                List<String> cells = new ArrayList<>(
                        index > 1 ? List.of() : List.of(index == 0 ? "" + row : "\"" + (row + 1) + "\""));
                for (int column = 0; column < names.size(); column++) {
                    String cell = rows.get(row).get(column);
                    cells.add(quoted(
                            decimalComma && !(ids && column == 0) && cell.length() > 1
                                    ? cell.replace('.', ',')
                                    : cell));
                }
                lines.add(String.join(delimiter, cells) + trailer);
                if (names.size() > 1 && random.nextInt(15) == 0) {
                    lines.add("");
                }
            }
            String end = pick(random, List.of("\n", "\r\n", "\r"));
            return String.join(end, lines) + end.repeat(random.nextInt(3));
        }

        private String quoted(String cell) {
            boolean needed = cell.contains(delimiter.substring(0, 1)) || cell.contains("\"");
            return quoteAll || needed ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
        }

        byte[] bytes() {
            String encoding = pick(random, List.of("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"));
            String mark = encoding.startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
            return (mark + text).getBytes(Charset.forName(encoding));
        }

        TableFormat format() {
            String name = delimiter.startsWith(" ") ? "spaces" : delimiter.substring(0, 1);
            return TableFormat.parse(Map.of(
                    "delimiter",
                    lone ? "none" : name,
                    "decimal",
                    decimalComma ? "comma" : "point",
                    "header",
                    headerLine));
        }

        void verify(Table table) {
            assertThat(table.columns()).isEqualTo(names);
            assertThat(table.rows()).isEqualTo(rows.size());
            for (int row = 0; row < rows.size(); row++) {
                List<String> cells = new ArrayList<>();
                for (int column = 0; column < names.size(); column++) {
                    cells.add(table.text(row, column));
                }
                assertThat(cells).isEqualTo(rows.get(row));
            }
        }
    }
}
