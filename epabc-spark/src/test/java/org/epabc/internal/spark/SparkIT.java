package org.epabc.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.internal.spark.Installation.Command;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The installed product on a real standalone cluster: a master and two workers, started once, on 127.0.0.1. Each run
 * there starts three JVMs of Spark's, so a run proves several things, and what needs no second process uses local[2].
 */
@DisabledOnOs(OS.WINDOWS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkIT {
    private static final String LOCAL = "local[2]";
    private static final List<String> COARSE = List.of("--set", "accuracy=0.5");
    private static final ObjectMapper JSON = new ObjectMapper();

    /** How long one script would take for a whole run while it is slowed down. */
    private static final double SLOW_SECONDS = 60;

    /** Files in the folder of signals make it fail, take some seconds for each draw, or hold still and say so. */
    private static final String SCRIPT = """
            import os, time
            from beside import draw
            signals = r"%s/"
            def simulate(theta, n, rng):
                for signal in os.listdir(signals):
                    if signal == "fail":
                        raise ValueError("asked to fail")
                    if signal.startswith("slow-"):
                        time.sleep(n * float(signal[5:]))
                    while signal == "hold" and os.path.exists(signals + signal):
                        open(f"{signals}../held/{os.getpid()}", "w").close()
                        time.sleep(0.1)
                return draw(theta, n, rng)
            """;

    @TempDir
    static Path folder;

    private static Installation epabc;
    private static Command cluster;
    private static Path signals;
    private static Path python;
    private static Path pythonOnThreads;
    private static int runs;

    /** A run that is under way, and the folder that it writes. */
    private record Run(Command command, Path out) {
        Path finished() throws InterruptedException {
            command.endsWith(0, 3);
            return out;
        }
    }

    @BeforeAll
    static void install() throws Exception {
        epabc = new Installation(folder);
        epabc.addSpark();
        cluster = epabc.start("spark-cluster", "--port", 0);
        signals = Files.createDirectory(folder.resolve("signals"));
        Files.createDirectory(folder.resolve("held"));
        python = epabc.home.resolve("examples/python-normal/run.yaml");
        Files.writeString(python.resolveSibling("model.py"), SCRIPT.formatted(signals));
        Files.writeString(
                python.resolveSibling("beside.py"), "def draw(t, n, rng): return rng.normal(t['mean'], t['sd'], n)");
        if (Files.exists(Path.of("/usr/bin/python3"))) {
            Files.writeString(
                    python,
                    Files.readString(python).replace("  script:", "  interpreter: /usr/bin/python3\n  script:"));
        }
        // Counting has many small tasks, which the tests of lost workers need. The rainfall is learned.
        Files.writeString(python, Files.readString(python) + "epsilon: 10\n");
        pythonOnThreads = run(python, COARSE).finished();
    }

    @AfterEach
    void tidy() throws IOException {
        epabc.killAllBut(cluster);
        release();
    }

    @AfterAll
    static void stop() throws InterruptedException {
        try {
            List<ProcessHandle> family = cluster.process().descendants().toList();
            cluster.process().destroy();
            cluster.endsWith(130);
            assertThat(family).isNotEmpty();
            assertAllEnd(family);
        } finally {
            epabc.close();
        }
    }

    @Test
    void theArchiveHasNoSparkAndSaysHowToAddIt(@TempDir Path other) throws Exception {
        try (Installation plain = new Installation(other);
                Stream<Path> jars = Files.list(plain.home.resolve("lib"))) {
            assertThat(jars)
                    .isNotEmpty()
                    .noneMatch(jar -> jar.getFileName().toString().contains("spark"));
            assertThat(plain.start("calibrate", python, on(LOCAL)).endsWith(2).err())
                    .contains(
                            "has no Spark",
                            "mvn -Pspark",
                            plain.home.toRealPath().toString());
        }
    }

    @Test
    void aMasterThatCannotBeReachedIsNamed() throws Exception {
        // Bound, so that nothing else takes the port, but not listening.
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            String master = "spark://127.0.0.1:" + reserved.getLocalPort();
            Path out = fresh();
            assertThat(epabc.start("run", python, "--out", out, on(master))
                            .endsWith(2)
                            .err())
                    .contains("cannot reach the Spark master " + master)
                    .doesNotContain("\tat ");
            assertThat(out).doesNotExist();
        }
    }

    @Test
    void theRainfallRunsOnTheWorkersVectorKernel() throws Exception {
        List<Object> rainfall = List.of(epabc.home.resolve("examples/rainfall/run.yaml"), COARSE);
        Run threads = runOptimised(rainfall);
        Run spark = runOptimised(rainfall, onOptimised(master()));
        assertSameBits(spark.finished(), threads.finished());
        assertThat(result(spark.out()).at("/notes/workers/kernel"))
                .singleElement()
                .satisfies(kernel -> assertThat(kernel.asText()).startsWith("vector"));
    }

    @Test
    void aPluginJarIsRefinedOnTheClusterUnderSparkSubmit() throws Exception {
        // Two free parameters keep the refinement short.
        List<Object> refined = List.of(gAndK(), "--set", "prior.g=fixed(2)", "--set", "prior.k=fixed(0.5)", "--refine");
        Run threads = run(refined);
        Path submitted = fresh();
        epabc.startProgram(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        List.of(org.apache.spark.launcher.JavaModuleOptions.defaultModuleOptionArray()),
                        "-cp",
                        epabc.home.resolve("spark/jars") + "/*",
                        Installation.QUICK,
                        "org.apache.spark.deploy.SparkSubmit",
                        "--master",
                        master(),
                        "--conf",
                        "spark.executor.extraJavaOptions=" + Installation.QUICK,
                        "--jars",
                        epabc.home.resolve("spark/epabc-spark.jar"),
                        epabc.home.resolve("lib/epabc-cli.jar"),
                        "run",
                        refined,
                        "--set",
                        "executor=spark",
                        "--out",
                        submitted)
                .endsWith(0, 3);
        assertSameBits(submitted, threads.finished());
        assertThat(result(submitted).hasNonNull("refinement")).as("refined").isTrue();
    }

    @Test
    void aPluginJarRunsWithRejection() throws Exception {
        List<Object> rejection =
                List.of(gAndK(), "--set", "updater={name: rejection, accepted: 200}", "--set", "max-passes=2");
        Run threads = run(rejection);
        assertSameBits(run(rejection, on(LOCAL)).finished(), threads.finished());
    }

    /** The two tests that kill a process run it on the cluster. */
    @Test
    void aPythonSimulatorGivesTheSameBits() throws Exception {
        assertSameBits(run(python, COARSE, withScripts(LOCAL)).finished(), pythonOnThreads);
    }

    @Test
    void aCalibrationGivesTheSameBits() throws Exception {
        Path poisson = epabc.home.resolve("examples/poisson/run.yaml");
        List<Object> calibrate =
                List.of("calibrate", poisson, "--datasets", 2, COARSE, "--set", "max-passes=2", "--out");
        Path threads = fresh();
        Path spark = fresh();
        for (Command command : List.of(epabc.start(calibrate, threads), epabc.start(calibrate, spark, on(LOCAL)))) {
            command.endsWith(0, 3);
        }
        assertThat(Installation.answer(spark.resolve("calibration.json")))
                .isEqualTo(Installation.answer(threads.resolve("calibration.json")));
    }

    @Test
    void aSimulatorsExceptionReadsAsItDoesOnThreads() throws Exception {
        signal("fail");
        Run spark = run(python, withScripts(LOCAL));
        String onThreads = message(run(python).command().endsWith(1));
        assertThat(onThreads).contains("mean = ", "ValueError: asked to fail");
        assertThat(message(spark.command().endsWith(1))).isEqualTo(onThreads);
    }

    @Test
    void aRunWhoseDriverIsKilledGoesOnWithThreads() throws Exception {
        Path out = fresh();
        Command driver = heldInMidRun(out, withScripts(master()));
        ProcessHandle script = heldScript(driver);
        kill(driver, out);
        assertAllEnd(List.of(script));
        release();
        assertResumed(epabc.start("run", python, COARSE, "--out", out, "--resume"), out);
    }

    /** Last, since it costs the cluster a worker. */
    @Test
    @Order(Integer.MAX_VALUE)
    void aRunFromThreadsGoesOnWithSparkAndSurvivesAKilledWorker() throws Exception {
        Path out = fresh();
        kill(heldInMidRun(out), out);
        release();

        Command driver = heldInMidRun(out, "--resume", withScripts(master()));
        ProcessHandle executor = heldScript(driver).parent().orElseThrow();
        ProcessHandle worker = executor.parent().orElseThrow();
        assertThat(cluster.process().children()).contains(worker);
        worker.destroyForcibly();
        executor.destroyForcibly();
        assertAllEnd(List.of(worker, executor));
        assertThat(out.resolve("result.json")).doesNotExist();
        release();
        assertResumed(driver, out);
        assertThat(driver.err()).contains("Lost executor");
    }

    private static String master() throws Exception {
        cluster.await(() -> cluster.out().endsWith("\n"));
        assertThat(cluster.out()).startsWith("spark://127.0.0.1:");
        return cluster.out().strip();
    }

    private static List<Object> on(String master) {
        return List.of(
                onOptimised(master), "--set", "executor.conf.spark.executor.extraJavaOptions=" + Installation.QUICK);
    }

    private static List<String> onOptimised(String master) {
        return List.of(
                "--set",
                "executor.name=spark",
                "--set",
                "executor.master=" + master,
                "--set",
                "executor.conf.spark.executor.memory=600m");
    }

    private static List<Object> withScripts(String master) {
        return List.of(on(master), "--set", "executor.include=[beside.py]");
    }

    private static Path fresh() {
        return folder.resolve("out-" + runs++);
    }

    private static Run run(Object... arguments) throws IOException {
        Path out = fresh();
        return new Run(epabc.start("run", arguments, "--out", out), out);
    }

    private static Run runOptimised(Object... arguments) throws IOException {
        Path out = fresh();
        return new Run(epabc.startWith("", "run", arguments, "--out", out), out);
    }

    private static void signal(String name) throws IOException {
        Files.createFile(signals.resolve(name));
    }

    private static void release() throws IOException {
        try (Stream<Path> files = Files.list(signals)) {
            for (Path signal : files.toList()) {
                Files.delete(signal);
            }
        }
    }

    /**
     * Starts the Python run, and has its scripts hold still once it has saved new results. Until then they are slow, so
     * that most of the run is still ahead, whatever the number of its draws and the speed of the machine.
     */
    private static Command heldInMidRun(Path out, Object... arguments) throws Exception {
        long before = committed(out);
        signal("slow-"
                + SLOW_SECONDS / result(pythonOnThreads).required("simulations").asLong());
        Command driver = epabc.start("run", python, COARSE, "--out", out, arguments);
        driver.await(() -> committed(out) > before);
        signal("hold");
        return driver;
    }

    /** How many bytes of results a checkpoint has on the disk. */
    private static long committed(Path out) {
        Path manifest = out.resolve("checkpoint.json");
        return Files.exists(manifest) ? read(manifest).required("committed").asLong() : 0;
    }

    /** Waits for a script on the cluster to hold still, which it does within a task. */
    private static ProcessHandle heldScript(Command driver) throws InterruptedException {
        Supplier<Optional<ProcessHandle>> held = () -> cluster.process()
                .descendants()
                .filter(process -> Files.exists(folder.resolve("held/" + process.pid())))
                .findFirst();
        driver.await(() -> held.get().isPresent());
        return held.get().orElseThrow();
    }

    private static void kill(Command driver, Path out) throws InterruptedException {
        List<ProcessHandle> family = driver.process().descendants().toList();
        driver.process().destroyForcibly();
        driver.endsWith(137);
        assertThat(out.resolve("result.json")).doesNotExist();
        assertAllEnd(family);
    }

    /** An orphan that nobody reaps counts as alive, but has no command. */
    private static void assertAllEnd(List<ProcessHandle> processes) throws InterruptedException {
        assertThat(Installation.eventually(() -> processes.stream()
                        .allMatch(process -> process.info().command().isEmpty())))
                .as("%s have ended", processes)
                .isTrue();
    }

    /** Some results came from the checkpoint, and some were still to compute. */
    private static void assertResumed(Command resumed, Path out) throws Exception {
        Matcher line = Pattern.compile("Resumed: (\\d+) of (\\d+)")
                .matcher(resumed.endsWith(0, 3).err());
        assertThat(line.find()).as(resumed::err).isTrue();
        assertThat(Long.parseLong(line.group(1))).isStrictlyBetween(0L, Long.parseLong(line.group(2)));
        assertSameBits(out, pythonOnThreads);
    }

    private static void assertSameBits(Path actual, Path expected) throws IOException {
        assertThat(Installation.answer(actual.resolve("result.json")))
                .isEqualTo(Installation.answer(expected.resolve("result.json")));
        assertThat(actual.resolve("draws.csv")).hasSameBinaryContentAs(expected.resolve("draws.csv"));
        assertThat(actual.resolve("trace.csv")).hasSameBinaryContentAs(expected.resolve("trace.csv"));
    }

    /** The final message, with the script's path cut to its name: each worker has a copy of its own. */
    private static String message(Command failed) {
        return failed.err().substring(failed.err().lastIndexOf("epabc: ")).replaceAll("\"[^\"]*model.py", "\"model.py");
    }

    /** With an epsilon so wide that every site is soon matched, as the refinement needs. */
    private static List<Object> gAndK() throws IOException {
        Path run = Path.of("../examples/g-and-k-plugin/run.yaml").toAbsolutePath();
        Path jar = build(epabc.home.resolve("examples/g-and-k-plugin"));
        return List.of(run, "--set", "plugins=null", "--plugin", jar, "--set", "epsilon=1", COARSE);
    }

    /** The sample plugin's jar, from its sources. */
    private static Path build(Path project) throws IOException {
        Path classes = fresh();
        Path jar = Files.createDirectory(fresh()).resolve("g-and-k.jar");
        try (Stream<Path> files = Files.walk(project.resolve("src/main/java"))) {
            String sources = files.map(Path::toString)
                    .filter(file -> file.endsWith(".java"))
                    .collect(Collectors.joining("\n"));
            tool(
                    "javac",
                    "-proc:none\n-d\n" + classes + "\n-cp\n" + epabc.home.resolve("lib/epabc-cli.jar") + "\n"
                            + sources);
        }
        tool("jar", "cf\n" + jar + "\n-C\n" + classes + "\n.\n-C\n" + project.resolve("src/main/resources") + "\n.");
        return jar;
    }

    private static void tool(String name, String argumentLines) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, argumentLines.split("\n")))
                .isZero();
    }

    private static JsonNode result(Path out) {
        return read(out.resolve("result.json"));
    }

    private static JsonNode read(Path file) {
        try {
            return JSON.readTree(file.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
