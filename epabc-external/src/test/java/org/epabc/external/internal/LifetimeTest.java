package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.epabc.api.Model;
import org.epabc.api.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The scripts here hang, deaf to SIGTERM or not, after starting a process of their own. */
@EnabledOnOs(OS.LINUX)
class LifetimeTest extends ScriptTest {
    private static final String PYTHON = """
            import ctypes, signal, subprocess
            def simulate(theta, n, rng):
                signal.signal(signal.SIGTERM, signal.SIG_IGN)
                subprocess.Popen(["sleep", "120"])
                open("hanging", "w").close()
                ctypes.PyDLL(None).sleep(120)  # holds the interpreter's lock
            """;
    private static final String R = """
            simulate <- function(theta, n) system("touch hanging; sleep 120")
            """;

    /** A run in a JVM of its own. */
    public static void main(String[] arguments) {
        draw(simulator(open(Path.of(arguments[0]), Map.of("interpreter", List.of(arguments[1])))), 1, 1, at(0, 1));
    }

    @ParameterizedTest
    @EnumSource
    void nothingOutlivesAKilledJvm(Language language) throws Exception {
        Path script = write(language.fileName, language.pick(PYTHON, R));
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        LifetimeTest.class.getName(),
                        script.toString(),
                        language.interpreter())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD)
                .start();
        List<ProcessHandle> family;
        try {
            family = familyOnceHanging(jvm.toHandle(), script);
        } finally {
            jvm.destroyForcibly().waitFor();
        }
        await(() -> family.stream().noneMatch(LifetimeTest::runs));
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void closingEndsACallThatHangs() throws Exception {
        Model model = model(Language.PYTHON, PYTHON, R, Map.of());
        Simulator simulator = simulator(model);
        CompletableFuture<double[]> call = CompletableFuture.supplyAsync(() -> draw(simulator, 1, 1, at(0, 1)));
        List<ProcessHandle> family = familyOnceHanging(ProcessHandle.current(), write("beside", ""));
        model.close();
        await(() -> family.stream().noneMatch(LifetimeTest::runs));
        assertThatThrownBy(call::join).hasRootCauseInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> draw(simulator, 1, 1, at(0, 1))).isInstanceOf(CancellationException.class);
    }

    /** At least the reaper, the script and the script's child. */
    private static List<ProcessHandle> familyOnceHanging(ProcessHandle jvm, Path script) throws InterruptedException {
        await(() -> Files.exists(script.resolveSibling("hanging"))
                && jvm.descendants().anyMatch(p -> p.info().command().orElse("").endsWith("/sleep")));
        List<ProcessHandle> family = jvm.descendants().toList();
        assertThat(family).hasSizeGreaterThanOrEqualTo(3);
        return family;
    }

    /** In a container without an init process, an orphan that has ended stays listed as a zombie. */
    private static boolean runs(ProcessHandle process) {
        try {
            return process.isAlive()
                    && !Files.readString(Path.of("/proc/" + process.pid() + "/stat"))
                            .contains(") Z ");
        } catch (IOException gone) {
            return false;
        }
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        for (int step = 0; step < 1000 && !condition.getAsBoolean(); step++) {
            Thread.sleep(50);
        }
        assertThat(condition.getAsBoolean()).isTrue();
    }
}
