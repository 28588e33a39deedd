package org.epabc.internal.cli.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.internal.run.Choice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
    private static final RunIdentity RUN = new RunIdentity(Map.of("seed", "1", "model", "normal"));

    @TempDir
    Path folder;

    private final List<String> computed = new ArrayList<>();
    private final List<String> delivered = new ArrayList<>();
    private final Executor.Job job = task -> {
        String name = new String(task, UTF_8);
        if (name.equals("!")) {
            throw new ArithmeticException();
        }
        computed.add(name);
        return name.toUpperCase(Locale.ROOT).getBytes(UTF_8);
    };
    private final Executor inOrder = (given, tasks, receiver) -> {
        for (int i = 0; i < tasks.size(); i++) {
            receiver.accept(i, given.run(tasks.get(i)));
        }
    };

    @Test
    void computesOnlyWhatIsNotSavedAndDeliversInOrder() throws IOException {
        run("b", "c", "e");
        assertThat(run("a", "b", "c", "d", "e")).containsExactly("0A", "1B", "2C", "3D", "4E");
        assertThat(computed).containsExactly("a", "d");
        assertThat(run("e", "d", "a")).containsExactly("0E", "1D", "2A");
        assertThat(computed).isEmpty();
    }

    @Test
    void findsEachOfManyResults() throws IOException {
        String[] tasks = IntStream.range(0, 1000).mapToObj(i -> "t" + i).toArray(String[]::new);
        assertThat(run(tasks)).isEqualTo(run(tasks));
        assertThat(computed).isEmpty();
    }

    @Test
    void aFailureComesAfterEveryEarlierResultAndLosesNone() throws IOException {
        run("b");
        assertThatThrownBy(() -> run("a", "b", "!", "c")).isInstanceOf(ArithmeticException.class);
        assertThat(delivered).containsExactly("0A", "1B");
        run("a", "b");
        assertThat(computed).isEmpty();
    }

    @Test
    void eachJobIsPassedOnAsItIsAndHasResultsOfItsOwn() throws IOException {
        List<Executor.Job> jobs = List.of(task -> new byte[] {1}, task -> new byte[] {2});
        List<Executor.Job> seen = new ArrayList<>();
        for (int attempt = 0; attempt < 2; attempt++) {
            List<Byte> results = new ArrayList<>();
            try (Checkpoint checkpoint = Checkpoint.open(folder, RUN)) {
                Executor executor = checkpoint.around((given, tasks, receiver) -> {
                    seen.add(given);
                    inOrder.run(given, tasks, receiver);
                });
                jobs.forEach(
                        each -> executor.run(each, List.of(new byte[0]), (task, result) -> results.add(result[0])));
                assertThat(checkpoint.reused()).isEqualTo(2L * attempt);
            }
            assertThat(results).containsExactly((byte) 1, (byte) 2);
        }
        assertThat(seen).isEqualTo(jobs);
    }

    @Test
    @Timeout(60)
    void commitsWhileALaterTaskHangs() throws IOException, InterruptedException {
        try (Checkpoint checkpoint = Checkpoint.open(folder, RUN)) {
            checkpoint.around(inOrder).run(job, List.of(new byte[] {'a'}), (task, result) -> {});
            while (Manifest.read(folder).committed() == 0) {
                Thread.sleep(20);
            }
            assertThat(Manifest.read(folder).committed())
                    .isEqualTo(25)
                    .isEqualTo(Files.size(folder.resolve(Journal.FILE)));
        }
    }

    @Test
    void aFailedCommitIsReportedAndLeavesTheLastOne() throws IOException {
        run("a");
        Path obstacle = Files.createDirectories(folder.resolve(".checkpoint.json.part/full"));
        assertThatThrownBy(() -> run("a", "b"))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("--resume");
        Files.delete(obstacle);
        Files.delete(obstacle.getParent());
        run("a", "b");
        assertThat(computed).containsExactly("b");
    }

    @Test
    void aTornTailIsIgnored() throws IOException {
        run("a");
        Files.writeString(folder.resolve(Journal.FILE), "half a record", StandardOpenOption.APPEND);
        run("b");
        assertThat(run("a", "b")).containsExactly("0A", "1B");
        assertThat(computed).isEmpty();
    }

    @Test
    void anotherRunIsRefusedWithWhatChanged() throws IOException {
        Checkpoint.open(folder, RUN.with("data", Table.ofColumn("y", 1, 23)).with("summary", "mean"))
                .close();
        RunIdentity other =
                RUN.with("data", Table.ofColumn("y", 12, 3)).with("seed", "2").with("model.block", "3");
        assertThatThrownBy(() -> Checkpoint.open(folder, other))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(
                        "the contents of data changed; model.block was the default and is now 3; seed was 1 and is now 2;"
                                + " summary was mean and is now the default.");
    }

    @Test
    void aChangedDefaultIsRefusedUntilTheOldValueIsGiven() throws IOException {
        runAs(withDefaults(RUN, Map.of("block", 2)), "a");

        assertThatThrownBy(() -> runAs(withDefaults(RUN, Map.of("block", 3)), "a"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model.block was 2 by default, which is no longer its default");
        assertThatThrownBy(() -> run("a")).hasMessageContaining("model.block was 2 by default");
        runAs(RUN.with("model.block", "2"), "a", "b");
        assertThat(computed).containsExactly("b");
        assertThatThrownBy(() -> runAs(withDefaults(RUN, Map.of("block", 3)), "a"))
                .hasMessageContaining("model.block was 2 by default");
    }

    @Test
    void aNewOptionIsNoChangeAndIsWatchedFromThenOn() throws IOException {
        run("a");
        runAs(withDefaults(RUN, Map.of("lags", 1, "timeout", 5)), "a", "b");
        assertThat(computed).containsExactly("b");
        runAs(withDefaults(RUN, Map.of("lags", 1, "timeout", 6)), "a");
        assertThatThrownBy(() -> runAs(withDefaults(RUN, Map.of("lags", 2)), "a"))
                .hasMessageContaining("model.lags was 1 by default");
    }

    @Test
    void namesTheReleaseThatLastAddedToIt() throws IOException {
        run("a", "b");
        new Manifest(RUN, "7.0", Manifest.read(folder).committed()).write(folder);
        try (Checkpoint checkpoint = Checkpoint.open(folder, RUN)) {
            assertThat(checkpoint.otherRelease()).contains("7.0");
            assertThat(checkpoint.held()).isEqualTo(2);
        }
        run("c");
        try (Checkpoint checkpoint = Checkpoint.open(folder, RUN)) {
            assertThat(checkpoint.otherRelease()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"block", "22", "defaults", "release\"", "releaseChecksum"})
    void damageToTheReleaseOrItsDefaultsIsSeen(String part) throws IOException {
        runAs(withDefaults(RUN, Map.of("block", 22)), "a");
        Path manifest = folder.resolve(Manifest.FILE);
        Files.writeString(manifest, Files.readString(manifest).replace(part, "1" + part));
        assertThatThrownBy(() -> Manifest.read(folder)).hasMessageContaining("is damaged");
    }

    private static RunIdentity withDefaults(RunIdentity identity, Map<String, Object> options) {
        return identity.withDefaults("model", new Choice("normal", options));
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        Files.writeString(folder.resolve(Manifest.FILE), "{\"format\": 2, \"parts\": [{\"format\": 1}]}");
        assertThatThrownBy(() -> run("a"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("format 2, which is newer");
    }

    @ParameterizedTest
    @ValueSource(strings = {Manifest.FILE, Journal.FILE})
    void halfACheckpointIsRefused(String name) throws IOException {
        run("a");
        Files.delete(folder.resolve(name));
        assertThatThrownBy(() -> run("a"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name + ": it is missing");
    }

    /** The fixture was made from the description in docs/checkpoints.md, not by this code. */
    @Test
    void readsFormatOne() throws IOException {
        for (String name : List.of(Manifest.FILE, Journal.FILE)) {
            try (InputStream in = CheckpointTest.class.getResourceAsStream("format-1/" + name)) {
                Files.copy(in, folder.resolve(name));
            }
        }
        assertThat(run("a", "b", "c")).containsExactly("0saved a", "1B", "2");
    }

    @Test
    void damageGivesTheRightResultsOrARefusalThatChangesNothing() throws IOException {
        List<String> right = run("alpha", "beta", "gamma");
        List<Path> files = List.of(folder.resolve(Manifest.FILE), folder.resolve(Journal.FILE));
        List<byte[]> whole = List.of(Files.readAllBytes(files.get(0)), Files.readAllBytes(files.get(1)));
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 2000; trial++) {
            int which = trial % 2;
            byte[] bytes = damage(whole.get(which), random);
            replace(files.get(which), bytes);
            try {
                assertThat(run("alpha", "beta", "gamma")).isEqualTo(right);
                assertThat(files.get(which))
                        .as("only the manifest has bytes that do not matter")
                        .hasFileName(Manifest.FILE);
            } catch (InputException e) {
                assertThat(e.getMessage())
                        .containsAnyOf("is damaged", "is newer")
                        .contains("--force");
            }
            assertThat(files.get(which)).hasBinaryContent(bytes);
            replace(files.get(which), whole.get(which));
        }
    }

    /** By a new file, since some file systems wait for the disk when one is overwritten. */
    private static void replace(Path file, byte[] bytes) throws IOException {
        Files.delete(file);
        Files.write(file, bytes);
    }

    private static byte[] damage(byte[] whole, SplittableRandom random) {
        int at = random.nextInt(whole.length);
        if (random.nextInt(4) == 0) {
            return Arrays.copyOf(whole, at);
        }
        byte[] bytes = whole.clone();
        for (int i = at, end = Math.min(whole.length, at + random.nextInt(1, 4)); i < end; i++) {
            bytes[i] ^= (byte) random.nextInt(1, 256);
        }
        return bytes;
    }

    private List<String> run(String... tasks) throws IOException {
        return runAs(RUN, tasks);
    }

    private List<String> runAs(RunIdentity identity, String... tasks) throws IOException {
        computed.clear();
        delivered.clear();
        try (Checkpoint checkpoint = Checkpoint.open(folder, identity)) {
            checkpoint
                    .around(inOrder)
                    .run(
                            job,
                            Arrays.stream(tasks)
                                    .map(task -> task.getBytes(UTF_8))
                                    .toList(),
                            (task, result) -> delivered.add(task + new String(result, UTF_8)));
        }
        return List.copyOf(delivered);
    }
}
