package org.epabc.internal.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tries each limit just past its value, in a process with a small heap and a deadline. */
final class LimitTest {
    @TempDir
    Path folder;

    /** The process under test. It prints one line for each file. */
    public static void main(String[] files) {
        for (String file : files) {
            try {
                Table table = Tables.read(Path.of(file), TableFormat.AUTO);
                double sum =
                        Arrays.stream(table.numbers(table.columns().size() - 1)).sum();
                System.out.println(table.rows() + " by " + table.columns().size() + ", sum " + sum);
            } catch (InputException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void aMillionRowsAreReadAndEachLimitIsRefused() throws IOException, InterruptedException {
        Map<Path, String> outcomes = new LinkedHashMap<>();
        outcomes.put(text("million", "year;y\n" + "1990;0,5\n".repeat(1_000_000)), "1000000 by 2, sum 500000.0");
        outcomes.put(text("widest", wide(16_384)), "1 by 16384, sum 1.0");
        outcomes.put(text("columns", wide(16_385)), "more than 16,384 columns");
        outcomes.put(text("rows", "y\n" + "1\n".repeat(2_000_000)), "more than 2,000,000 rows");
        outcomes.put(text("cells", ("1,".repeat(99) + "1\n").repeat(100_000) + "1\n"), "more than 10,000,000 cells");
        outcomes.put(text("row", "y\n" + "1".repeat(1_000_001) + "\n"), "more than 1,000,000 characters in one row");
        outcomes.put(text("endless", ",".repeat(30_000_000)), "more than 1,000,000 characters in one row");
        outcomes.put(sparse(100_000_001), "more than 100,000,000 bytes");
        outcomes.put(archive(250_000_001), "more than 250,000,000 bytes once unpacked");

        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx300m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                LimitTest.class.getName()));
        outcomes.keySet().forEach(file -> command.add(file.toString()));
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(command)
                .redirectOutput(log.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(Files.readAllLines(log, UTF_8))
                .zipSatisfy(
                        List.copyOf(outcomes.values()),
                        (line, outcome) -> assertThat(line).contains(outcome));
    }

    private static String wide(int columns) {
        return IntStream.range(0, columns).mapToObj(i -> "s" + i).collect(Collectors.joining(",")) + "\n"
                + "1,".repeat(columns - 1) + "1\n";
    }

    private Path text(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path sparse(long length) throws IOException {
        Path path = folder.resolve("large");
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(length);
        }
        return path;
    }

    private Path archive(int unpacked) throws IOException {
        Path path = folder.resolve("packed.xlsx");
        byte[] zeros = new byte[1 << 20];
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(path))) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int left = unpacked; left > 0; left -= zeros.length) {
                zip.write(zeros, 0, Math.min(left, zeros.length));
            }
        }
        return path;
    }
}
