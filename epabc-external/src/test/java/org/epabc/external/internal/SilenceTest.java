package org.epabc.external.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.epabc.library.EpAbc;
import org.junit.jupiter.api.Test;

class SilenceTest extends ScriptTest {
    /** A library user's program. */
    public static void main(String[] arguments) {
        EpAbc.model("external")
                .option("model.script", Path.of(arguments[0]))
                .option("model.interpreter", List.of(arguments[1]))
                .option("model.parameters", Map.of("mean", "real"))
                .prior("mean", "normal(0, 1)")
                .epsilon(0.5)
                .accuracy(0.5)
                .threads(1)
                .fit(0.3, -0.2);
    }

    @Test
    void aFitWithoutALoggingProviderPrintsNothing() throws Exception {
        Path script = write("model.py", """
                print("loading")
                def simulate(theta, n, rng): return rng.normal(theta["mean"], 1, n)
                """);
        String[] all = System.getProperty("java.class.path").split(File.pathSeparator);
        List<String> kept = Arrays.stream(all)
                .filter(entry -> !entry.contains("slf4j-simple"))
                .toList();
        assertThat(kept).hasSize(all.length - 1);
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        String.join(File.pathSeparator, kept),
                        SilenceTest.class.getName(),
                        script.toString(),
                        Language.PYTHON.interpreter())
                .redirectErrorStream(true);
        // The JVM itself announces these.
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process jvm = builder.start();
        String printed = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int code = jvm.waitFor();
        assertThat(printed).isEmpty();
        assertThat(code).isZero();
    }
}
