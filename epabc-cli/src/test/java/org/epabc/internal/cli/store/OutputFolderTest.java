package org.epabc.internal.cli.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.internal.cli.store.OutputFolder.Mode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFolderTest {
    private static final List<String> OUTPUTS = List.of("draws.csv", "result.json");
    private static final RunIdentity RUN = new RunIdentity(Map.of("seed", "1"));

    @TempDir
    Path folder;

    @Test
    void aFolderThatHoldsARunNeedsAFlag() throws IOException {
        Files.writeString(folder.resolve("result.json"), "old");
        assertThatThrownBy(() -> open(Mode.NEW))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("result.json", "--resume", "--force");
        assertThat(contents()).containsExactly(Map.entry("result.json", "old"));
        assertThatThrownBy(() -> Mode.of(true, true)).hasMessageContaining("only one");
    }

    @Test
    void forceRemovesOnlyOurOwnFiles() throws IOException {
        for (String name :
                List.of("result.json", "draws.csv", Manifest.FILE, Journal.FILE, "notes.txt", "result.json.bak")) {
            Files.writeString(folder.resolve(name), "old");
        }
        try (OutputFolder out = open(Mode.FORCE)) {
            out.checkpoint(RUN).close();
        }
        assertThat(contents())
                .containsOnlyKeys(FolderLock.FILE, Manifest.FILE, Journal.FILE, "notes.txt", "result.json.bak")
                .containsEntry("notes.txt", "old")
                .containsEntry(Journal.FILE, "");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path data = Files.writeString(folder.resolve("draws.csv"), "y");
        assertThatThrownBy(() -> OutputFolder.open(folder, Mode.FORCE, OUTPUTS, List.of(data)))
                .hasMessageContaining("is an input");
    }

    @Test
    void aSecondRunIsKeptOutUntilTheFirstEnds() {
        OutputFolder first = open(Mode.NEW);
        assertThatThrownBy(() -> open(Mode.FORCE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Another run is using");
        first.close();
        open(Mode.NEW).close();
    }

    @Test
    void aFolderThatCannotBeMadeIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "mine");
        for (Path out : List.of(file, file.resolve("below"))) {
            assertThatThrownBy(() -> OutputFolder.open(out, Mode.FORCE, OUTPUTS, List.of()))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("Cannot write to the folder", "--out");
        }
        assertThat(file).hasContent("mine");
    }

    @Test
    void resultsAppearWholeOrNotAtAll() throws IOException {
        try (OutputFolder out = open(Mode.NEW)) {
            out.publish(Map.of("draws.csv", writer -> writer.write("é"), "result.json", writer -> writer.write("1")));
            Map<String, String> before = contents();
            assertThat(before).isEqualTo(Map.of("draws.csv", "é", "result.json", "1", FolderLock.FILE, ""));
            Map<String, OutputFolder.Content> failing = new TreeMap<>();
            failing.put("draws.csv", writer -> writer.write("new"));
            failing.put("result.json", writer -> {
                writer.append("half").flush();
                throw new IOException("No space left on device");
            });
            assertThatThrownBy(() -> out.publish(failing))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("result.json: No space left on device");
            assertThat(contents()).isEqualTo(before);
        }
    }

    @Test
    void aResumeKeepsEachDifferentResultThatItReplaces() throws IOException {
        assertThat(publish(Mode.NEW, "{\"mean\": 1, \"run\": 1}")).isEmpty();
        assertThat(publish(Mode.RESUME, "{\"mean\": 1, \"run\": 2}")).isEmpty();
        assertThat(publish(Mode.RESUME, "{\"mean\": 2}")).contains(folder.resolve("earlier-1"));
        Files.writeString(folder.resolve("earlier-9"), "the user's");
        Files.writeString(Files.createDirectory(folder.resolve(".earlier.part")).resolve("draws.csv"), "torn");
        assertThat(publish(Mode.RESUME, "not JSON")).contains(folder.resolve("earlier-10"));
        assertThat(publish(Mode.RESUME, "{\"mean\": 3}")).contains(folder.resolve("earlier-11"));
        assertThat(publish(Mode.FORCE, "{\"mean\": 4}")).isEmpty();

        assertThat(folder.resolve("earlier-1/result.json")).hasContent("{\"mean\": 1, \"run\": 2}");
        assertThat(folder.resolve("earlier-10/result.json")).hasContent("{\"mean\": 2}");
        assertThat(folder.resolve("earlier-10/draws.csv")).hasContent("draws of {\"mean\": 2}");
        assertThat(folder.resolve("earlier-9")).hasContent("the user's");
        assertThat(folder.resolve("result.json")).hasContent("{\"mean\": 4}");
        assertThat(folder.resolve(".earlier.part")).doesNotExist();
    }

    @Test
    void aResultThatCannotBeKeptIsNotReplaced() throws IOException {
        publish(Mode.NEW, "old");
        Files.createDirectories(folder.resolve(".earlier.part/in/the way"));
        assertThatThrownBy(() -> publish(Mode.RESUME, "new")).isInstanceOf(StoreException.class);
        assertThat(folder.resolve("result.json")).hasContent("old");
        assertThat(folder.resolve("draws.csv")).hasContent("draws of old");
    }

    private Optional<Path> publish(Mode mode, String result) {
        try (OutputFolder out = open(mode)) {
            return out.publish(Map.of(
                    "draws.csv", writer -> writer.write("draws of " + result),
                    "result.json", writer -> writer.write(result)));
        }
    }

    private OutputFolder open(Mode mode) {
        return OutputFolder.open(folder, mode, OUTPUTS, List.of());
    }

    private Map<String, String> contents() throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                contents.put(file.getFileName().toString(), Files.readString(file));
            }
        }
        return contents;
    }
}
