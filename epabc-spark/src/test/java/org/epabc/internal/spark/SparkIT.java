package org.epabc.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.internal.spark.Installation.Command;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The installed product on a real standalone cluster: a master and two workers, started once, on 127.0.0.1. */
@DisabledOnOs(OS.WINDOWS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SparkIT {
    private static final List<String> COARSE = List.of("--set", "accuracy=0.5");

    /** It holds still from its 1,500th call on while the file 'hold' exists, so that a kill lands in mid-run. */
    private static final String SCRIPT = """
            import os, time
            from beside import draw
            signals, calls = r"%s", 0
            def simulate(theta, n, rng):
                global calls
                calls += 1
                if os.path.exists(signals + "/fail"):
                    raise ValueError("asked to fail")
                while calls > 1500 and os.path.exists(signals + "/hold"):
                    open(f"{signals}/held/{os.getpid()}", "w").close()
                    time.sleep(0.1)
                return draw(theta, n, rng)
            """;

    @TempDir
    static Path folder;

    private static Installation epabc;
    private static Command cluster;
    private static Path python;
    private static Path pythonOnThreads;
    private static int runs;

    @BeforeAll
    static void install() throws Exception {
        epabc = new Installation(folder);
        epabc.addSpark();
        python = epabc.home.resolve("examples/python-normal/run.yaml");
        Files.writeString(python.resolveSibling("model.py"), SCRIPT.formatted(folder));
        Files.writeString(
                python.resolveSibling("beside.py"), "def draw(t, n, rng): return rng.normal(t['mean'], t['sd'], n)");
        if (Files.exists(Path.of("/usr/bin/python3"))) {
            Files.writeString(
                    python,
                    Files.readString(python).replace("  script:", "  interpreter: /usr/bin/python3\n  script:"));
        }
    }

    @AfterAll
    static void stop() throws InterruptedException {
        try {
            if (cluster != null) {
                List<ProcessHandle> family = cluster.process().descendants().toList();
                cluster.process().destroy();
                cluster.endsWith(130);
                assertThat(family)
                        .isNotEmpty()
                        .noneMatch(process ->
                                process.isAlive() && process.info().command().isPresent());
            }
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
            assertThat(plain.start("calibrate", python, on("local[2]"))
                            .endsWith(2)
                            .err())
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
        Path threads = runOptimised(rainfall);
        for (String master : List.of("local[2]", master())) {
            Path spark = runOptimised(rainfall, onOptimised(master));
            assertSameBits(spark, threads);
            assertThat(new ObjectMapper()
                            .readTree(spark.resolve("result.json").toFile())
                            .at("/notes/workers/kernel"))
                    .singleElement()
                    .satisfies(kernel -> assertThat(kernel.asText()).startsWith("vector"));
        }
    }

    @Test
    void aPluginJarRunsWithRejectionAndRefinementAndUnderSparkSubmit() throws Exception {
        Path example = epabc.home.resolve("examples/g-and-k-plugin");
        List<Object> gAndK = List.of(
                Path.of("../examples/g-and-k-plugin/run.yaml").toAbsolutePath(),
                "--set",
                "plugins=null",
                "--plugin",
                build(example),
                "--refine",
                COARSE);
        Path threads = run(gAndK);
        assertSameBits(run(gAndK, on("local[2]")), threads);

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
                        "--jars",
                        epabc.home.resolve("spark/epabc-spark.jar"),
                        epabc.home.resolve("lib/epabc-cli.jar"),
                        "run",
                        gAndK,
                        "--set",
                        "executor=spark",
                        "--out",
                        submitted)
                .endsWith(0, 3);
        assertSameBits(submitted, threads);

        List<String> rejection = List.of("--set", "updater={name: rejection, accepted: 200}", "--set", "max-passes=2");
        assertSameBits(run(gAndK, rejection, on(master())), run(gAndK, rejection));
    }

    @Test
    void aPythonSimulatorGivesTheSameBits() throws Exception {
        assertSameBits(run(python, COARSE, withScripts("local[2]")), pythonOnThreads());
        assertSameBits(run(python, COARSE, withScripts(master())), pythonOnThreads());
    }

    @Test
    void aCalibrationGivesTheSameBits() throws Exception {
        Path demo = fresh();
        epabc.start("init", "poisson", demo).endsWith(0);
        List<Object> calibrate =
                List.of("calibrate", demo.resolve("run.yaml"), "--datasets", 2, "--set", "max-passes=2", "--out");
        Path threads = fresh();
        Path spark = fresh();
        epabc.start(calibrate, threads).endsWith(0, 3);
        epabc.start(calibrate, spark, on(master())).endsWith(0, 3);
        assertThat(Installation.answer(spark.resolve("calibration.json")))
                .isEqualTo(Installation.answer(threads.resolve("calibration.json")));
    }

    @Test
    void aSimulatorsExceptionReadsAsItDoesOnThreads() throws Exception {
        Path fail = Files.createFile(folder.resolve("fail"));
        try {
            String local = message(epabc.start("run", python, "--out", fresh()).endsWith(1));
            assertThat(local).contains("mean = ", "ValueError: asked to fail");
            assertThat(message(epabc.start("run", python, "--out", fresh(), withScripts(master()))
                            .endsWith(1)))
                    .isEqualTo(local);
        } finally {
            Files.delete(fail);
        }
    }

    @Test
    void aRunWhoseDriverIsKilledGoesOnWithThreads() throws Exception {
        Path out = fresh();
        Command driver = held("run", python, COARSE, "--out", out, withScripts(master()));
        ProcessHandle script = heldScript();
        kill(driver);
        cluster.await(() -> script.info().command().isEmpty());
        Files.delete(folder.resolve("hold"));
        assertResumed(epabc.start("run", python, COARSE, "--out", out, "--resume"), out);
    }

    /** Last, since it costs the cluster a worker. */
    @Test
    @Order(Integer.MAX_VALUE)
    void aRunFromThreadsGoesOnWithSparkAndSurvivesAKilledWorker() throws Exception {
        Path out = fresh();
        kill(held("run", python, COARSE, "--out", out));
        Command driver = held("run", python, COARSE, "--out", out, "--resume", withScripts(master()));
        ProcessHandle executor = heldScript().parent().orElseThrow();
        ProcessHandle worker = executor.parent().orElseThrow();
        assertThat(cluster.process().children()).contains(worker);
        worker.destroyForcibly();
        executor.destroyForcibly();
        Files.delete(folder.resolve("hold"));
        assertResumed(driver, out);
        assertThat(driver.err()).contains("Lost executor");
    }

    private static String master() throws Exception {
        if (cluster == null) {
            cluster = epabc.start("spark-cluster", "--port", 0);
        }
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

    private static Path run(Object... arguments) throws Exception {
        Path out = fresh();
        epabc.start("run", arguments, "--out", out).endsWith(0, 3);
        return out;
    }

    private static Path runOptimised(Object... arguments) throws Exception {
        Path out = fresh();
        epabc.startWith("", "run", arguments, "--out", out).endsWith(0, 3);
        return out;
    }

    private static Path pythonOnThreads() throws Exception {
        if (pythonOnThreads == null) {
            pythonOnThreads = run(python, COARSE);
        }
        return pythonOnThreads;
    }

    /** Starts a command, and returns once its script holds still. */
    private static Command held(Object... arguments) throws Exception {
        Path held = Files.createDirectories(folder.resolve("held"));
        for (Path old : list(held)) {
            Files.delete(old);
        }
        Files.writeString(folder.resolve("hold"), "");
        Command command = epabc.start(arguments);
        command.await(() -> !list(held).isEmpty());
        return command;
    }

    /** A script that holds still on the cluster. */
    private static ProcessHandle heldScript() {
        return cluster.process()
                .descendants()
                .filter(process -> Files.exists(folder.resolve("held/" + process.pid())))
                .findFirst()
                .orElseThrow();
    }

    /** The checkpoint is committed once a second, and the scripts need a moment to end. */
    private static void kill(Command driver) throws InterruptedException {
        Thread.sleep(3000);
        List<ProcessHandle> family = driver.process().descendants().toList();
        driver.process().destroyForcibly().waitFor();
        for (int step = 0;
                step < 100 && family.stream().anyMatch(p -> p.info().command().isPresent());
                step++) {
            Thread.sleep(100);
        }
    }

    private static void assertResumed(Command resumed, Path out) throws Exception {
        assertThat(resumed.endsWith(0, 3).err()).containsPattern("Resumed: [1-9]");
        assertSameBits(out, pythonOnThreads());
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

    /** The sample plugin's jar, from its sources. */
    private static Path build(Path project) throws IOException {
        Path classes = fresh();
        Path jar = folder.resolve("g-and-k.jar");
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

    private static List<Path> list(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
