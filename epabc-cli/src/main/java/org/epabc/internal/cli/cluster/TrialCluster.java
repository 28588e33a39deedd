package org.epabc.internal.cli.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.epabc.api.InputException;

/** A standalone Spark cluster on this machine's loopback address, for trying things out and for the tests. */
final class TrialCluster implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int WORKERS = 2;
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final Path spark;
    private final Path folder = Files.createTempDirectory("epabc-spark-");
    private final Map<String, Process> daemons = new LinkedHashMap<>();

    /** {@code spark} is the add-on's folder, which is laid out as a Spark installation is. */
    TrialCluster(Path spark) throws IOException {
        this.spark = spark.toAbsolutePath();
    }

    Path folder() {
        return folder;
    }

    /** Gives the master's address once every worker has joined. Spark takes the next port if this one is in use. */
    String start(int port, BooleanSupplier cancelled) throws IOException, InterruptedException {
        launch("master", "master.Master", "--port", Integer.toString(port));
        String master = await("master", "Starting Spark master at (spark://\\S+)", cancelled);
        for (int k = 1; k <= WORKERS; k++) {
            String work = folder.resolve("worker-" + k).toString();
            launch("worker-" + k, "worker.Worker", "--cores", "1", "--memory", "2g", "--work-dir", work, master);
        }
        for (int k = 1; k <= WORKERS; k++) {
            await("worker-" + k, "(Successfully registered) with master", cancelled);
        }
        return master;
    }

    /** A worker may end: that is what a cluster is meant to survive. */
    void requireMaster() throws IOException {
        if (!Objects.requireNonNull(daemons.get("master")).isAlive()) {
            throw failure("master", "has ended");
        }
    }

    private void launch(String name, String main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-Dspark.log.structuredLogging.enabled=false",
                "-cp",
                spark.resolve("epabc-spark.jar") + File.pathSeparator + spark.resolve("jars") + File.separator + "*",
                "org.epabc.internal.spark.Daemon",
                "org.apache.spark.deploy." + main,
                "--host",
                LOOPBACK,
                "--webui-port",
                "0"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log(name).toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA_HOME", System.getProperty("java.home"),
                        "SPARK_HOME", spark.toString(),
                        "SPARK_CONF_DIR", folder.toString(),
                        "SPARK_SCALA_VERSION", "2.13",
                        "SPARK_LOCAL_IP", LOOPBACK,
                        "SPARK_LOCAL_HOSTNAME", LOOPBACK,
                        "SPARK_LOCAL_DIRS", folder.toString()));
        daemons.put(name, builder.start());
    }

    private String await(String name, String line, BooleanSupplier cancelled) throws IOException, InterruptedException {
        Pattern pattern = Pattern.compile(line);
        long start = System.nanoTime();
        while (Objects.requireNonNull(daemons.get(name)).isAlive() && System.nanoTime() - start < PATIENCE.toNanos()) {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException("interrupted while the cluster started");
            }
            Matcher found = pattern.matcher(read(name));
            if (found.find()) {
                return found.group(1);
            }
            Thread.sleep(100);
        }
        throw failure(name, "did not start");
    }

    private InputException failure(String name, String what) throws IOException {
        List<String> lines = read(name).lines().toList();
        return new InputException("Spark's " + name + " " + what + ". Its log ends:\n"
                + String.join("\n", lines.subList(Math.max(0, lines.size() - 20), lines.size())));
    }

    private String read(String name) throws IOException {
        return new String(Files.readAllBytes(log(name)), StandardCharsets.UTF_8);
    }

    private Path log(String name) {
        return folder.resolve(name + ".log");
    }

    /** Each daemon ends when its input closes, and a worker first ends its executors. */
    @Override
    public void close() throws IOException {
        for (Process daemon : daemons.values()) {
            daemon.getOutputStream().close();
        }
        daemons.values().forEach(TrialCluster::awaitEnd);
        try (Stream<Path> tree = Files.walk(folder)) {
            tree.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        }
    }

    private static void awaitEnd(Process daemon) {
        List<ProcessHandle> executors = daemon.descendants().toList();
        try {
            daemon.waitFor(3, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        daemon.destroyForcibly();
        executors.forEach(ProcessHandle::destroyForcibly);
    }
}
