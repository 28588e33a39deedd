package org.epabc.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The default archive, unpacked as a user would, and the commands that it runs. */
final class Installation implements AutoCloseable {
    /** Halves the cost of a short run. The vector kernel needs the compiler that this turns off. */
    static final String QUICK = "-XX:TieredStopAtLevel=1";

    /** For every JVM, the cluster's too. Loading Spark's classes is most of what these tests cost. */
    private static final String LEAN =
            "-XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    /** Only a failure waits this long. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private static final String VERSION = System.getProperty("epabc.version");

    final Path home;
    private final Path folder;
    private final List<Process> started = new ArrayList<>();

    Installation(Path folder) throws IOException {
        this.folder = folder;
        Path archive = Path.of("../epabc-cli/target/epabc-" + VERSION + ".zip");
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
                Path file = folder.resolve("with a space").resolve(entry.getName());
                if (!entry.isDirectory()) {
                    Files.createDirectories(file.getParent());
                    Files.copy(zip, file);
                }
            }
        }
        home = folder.resolve("with a space/epabc-" + VERSION);
    }

    void addSpark() throws IOException {
        Files.createSymbolicLink(home.resolve("spark"), Path.of("target/spark").toAbsolutePath());
    }

    Command start(Object... arguments) throws IOException {
        return startWith(QUICK, arguments);
    }

    Command startWith(String javaOptions, Object... arguments) throws IOException {
        return startProgram(
                List.of("env", "JAVA_OPTS=-Xshare:auto " + javaOptions, "sh", home.resolve("bin/epabc")), arguments);
    }

    /** Arguments may be lists of arguments. */
    Command startProgram(Object... arguments) throws IOException {
        Path logs = Files.createTempDirectory(folder, "command");
        ProcessBuilder builder = new ProcessBuilder(flatten(List.of(arguments)).toList())
                .redirectOutput(logs.resolve("out").toFile())
                .redirectError(logs.resolve("err").toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "XDG_CACHE_HOME",
                        folder.resolve("cache").toString(),
                        "JAVA_TOOL_OPTIONS",
                        LEAN + " -Djava.io.tmpdir=" + Files.createDirectory(logs.resolve("tmp")),
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME",
                        "127.0.0.1"));
        Process process = builder.start();
        started.add(process);
        return new Command(process, logs);
    }

    private static Stream<String> flatten(Object argument) {
        if (argument instanceof Object[] array) {
            return flatten(List.of(array));
        }
        return argument instanceof List<?> list
                ? list.stream().flatMap(Installation::flatten)
                : Stream.of(argument.toString());
    }

    /** A result file without the parts that say where it was computed. */
    static JsonNode answer(Path file) throws IOException {
        ObjectNode result = (ObjectNode) new ObjectMapper().readTree(file.toFile());
        result.remove("run");
        if (result.get("notes") instanceof ObjectNode notes) {
            notes.remove("workers");
        }
        return result;
    }

    /** Kills every command but this one, so that a test that failed leaves the cluster free for the next. */
    void killAllBut(Command kept) {
        started.stream().filter(process -> !process.equals(kept.process())).forEach(Process::destroyForcibly);
    }

    @Override
    public void close() {
        started.forEach(Process::destroyForcibly);
    }

    /** Whether the condition came to hold in time. */
    static boolean eventually(BooleanSupplier condition) throws InterruptedException {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                return false;
            }
            Thread.sleep(100);
        }
        return true;
    }

    record Command(Process process, Path logs) {
        Command endsWith(Integer... codes) throws InterruptedException {
            assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as(this::err)
                    .isTrue();
            assertThat(process.exitValue()).as(this::err).isIn(List.of(codes));
            return this;
        }

        /** Waits for something that has to happen while the command runs. */
        void await(BooleanSupplier condition) throws InterruptedException {
            eventually(() -> !process.isAlive() || condition.getAsBoolean());
            assertThat(condition.getAsBoolean()).as(this::err).isTrue();
        }

        String out() {
            return read(logs.resolve("out"));
        }

        String err() {
            return read(logs.resolve("err"));
        }

        private static String read(Path file) {
            try {
                return Files.readString(file);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
