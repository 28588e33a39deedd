package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.api.Model;
import org.epabc.api.Plugin;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.plugins.Resources;
import org.epabc.internal.plugins.Wiring;
import org.epabc.internal.run.Choice;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;

/** Third parties' jars, sound and faulty, through the command line. */
class PluginJarsTest {
    private static final String EXTRA = "public class Extra { public static String text() { return \"\"; } }";

    @TempDir
    Path folder;

    private Path runFile;

    @BeforeEach
    void writeRun() throws IOException {
        Files.writeString(folder.resolve("data.csv"), "y\n1.3\n0.2\n2.1\n0.9\n");
        runFile = Files.writeString(folder.resolve("run.yaml"), """
                model: jar-model
                data: data.csv
                prior:
                  mean: normal(0, 2)
                epsilon: 0.5
                """);
    }

    @Test
    void everyKindIsLoadedFromAJarChosenInARunFileAndUsed() throws IOException {
        Path marks = folder.resolve("marks");
        try (InputStream text = PluginJarsTest.class.getResourceAsStream("EveryKind.java.txt")) {
            String source = new String(text.readAllBytes(), StandardCharsets.UTF_8)
                    .replace("\"MARKS\"", '"' + marks.toString().replace('\\', '/') + '"');
            JarBuilder.compile(folder, source).providing("EveryKind").writeTo(folder.resolve("my plugins/every.jar"));
        }
        Files.writeString(runFile, Files.readString(runFile) + """
                plugins: [my plugins]
                summary: {name: jar-summary, times: 2}
                family: jar-family
                scheduler: jar-scheduler
                updater: jar-updater
                executor: jar-executor
                """);
        assertThatThrownBy(() -> Class.forName("EveryKind")).isInstanceOf(ClassNotFoundException.class);

        Cli outcome = run();

        assertThat(outcome.code()).as(outcome.err()).isZero();
        assertThat(marks.toFile().list())
                .containsExactlyInAnyOrder("factor", "summary", "family", "scheduler", "updater", "executor");
        JsonNode mean = new ObjectMapper()
                .readTree(folder.resolve("run/result.json").toFile())
                .at("/parameters/0");
        assertThat(mean.get("mean").asDouble()).isCloseTo(4.5 / 4.25, within(0.1));
        assertThat(mean.get("sd").asDouble()).isCloseTo(1 / Math.sqrt(4.25), within(0.1));
    }

    @Test
    void twoPluginsKeepTheirOwnVersionsOfAClassThatEpabcUsesToo() throws IOException {
        List<String> arguments = new ArrayList<>(List.of("list"));
        for (String version : List.of("one", "two")) {
            String library =
                    "package org.apache.commons.math3.special; public class Gamma { public static String version() { return \"version "
                            + version + "\"; } }";
            JarBuilder jar = JarBuilder.compile(
                    folder, library, plugin(version, "org.apache.commons.math3.special.Gamma.version()", "0", ""));
            jar.take("org/apache/commons/math3/special/Gamma.class").writeTo(folder.resolve(version + "/library.jar"));
            jar.providing("Sample").writeTo(folder.resolve(version + "/plugin.jar"));
            arguments.addAll(List.of("--plugin", folder.resolve(version).toString()));
        }
        assertThat(Cli.run(arguments.toArray()).out())
                .containsPattern("one +version one")
                .containsPattern("two +version two");
    }

    @Test
    void aPluginSharesOnlyTheApiAndSlf4j() throws IOException {
        Path jar = sound().writeTo(folder.resolve("sound.jar"));
        try (Registry registry = Registry.load(List.of(jar, folder.resolve("./sound.jar")));
                Model model = Wiring.model(Choice.of("jar-model"), registry, Resources.in(folder))) {
            ClassLoader loader = model.getClass().getClassLoader();
            assertThat(List.of(Plugin.class, Logger.class))
                    .allSatisfy(shared ->
                            assertThat(loader.loadClass(shared.getName())).isSameAs(shared));
            assertThat(List.of(Registry.class, ObjectMapper.class))
                    .allSatisfy(own -> assertThatThrownBy(() -> loader.loadClass(own.getName()))
                            .isInstanceOf(ClassNotFoundException.class));
        }
    }

    @Test
    void whatIsNoPluginIsRefused() throws IOException {
        assertRefused(folder.resolve("absent.jar"), "absent.jar");
        assertRefused(Files.createDirectory(folder.resolve("empty")), "the folder holds no jar");
        assertRefused(Files.writeString(folder.resolve("text.jar"), "no jar"), "cannot be read as a jar");
        assertRefused(JarBuilder.compile(folder, EXTRA), "it has no provider");
        assertRefused(JarBuilder.compile(folder, EXTRA).providing("Extra"), "implements Plugin");
        assertRefused(
                JarBuilder.compile(folder, "public class Idle implements org.epabc.api.Plugin {}")
                        .providing("Idle"),
                "no provider of any kind");
    }

    @Test
    void aNameTakenTwiceIsRefused() throws IOException {
        assertRefused(jar(plugin("normal", "\"\"", "0", "")), "the model name 'normal' is already taken (built in)");
        Path first = sound().writeTo(folder.resolve("target/sample-1.0.jar"));
        Path second = Files.copy(first, folder.resolve("target/sample-1.1.jar"));
        assertThat(run("--plugin", first.toString(), "--plugin", second.toString())
                        .err())
                .contains(first.toString(), second.toString(), "already taken");
        assertRefused(first.getParent(), "Remove the older jar");
    }

    @Test
    void aMissingClassIsRefusedWheneverItIsFirstNeeded() throws IOException {
        assertRefused(sound().providing("Smaple"), "the class Smaple, which META-INF/services names, is missing");
        for (String source : List.of(
                plugin("jar-model", "Extra.text()", "0", ""),
                plugin("jar-model", "\"\"", "Extra.text().length()", ""))) {
            JarBuilder jar = jar(source, EXTRA);
            jar.take("Extra.class");
            assertRefused(jar, "the class Extra is missing");
        }
    }

    @Test
    void aProviderThatThrowsIsRefused() throws IOException {
        assertRefused(
                jar(plugin(
                        "jar-model",
                        "\"\"",
                        "0",
                        "public Sample() { throw new IllegalStateException(\"no licence\"); }")),
                "IllegalStateException: no licence in Sample.java");
        assertRefused(
                jar(plugin("jar-model", "\"\"", "0", "static int size = Integer.parseInt(\"x\");")),
                "NumberFormatException");
        assertRefused(
                jar(plugin("jar-model", "\"\"", "0", "")
                        .replace(
                                "options -> new Model() {",
                                "options -> new Model() { int size = options.integer(\"size\");")),
                "the option 'size' holds no Number");
    }

    @Test
    void aJarForANewerJavaOrApiIsRefused() throws IOException {
        assertRefused(sound().forJava(99), "it was built for Java 99");
        assertRefused(
                jar(plugin("jar-model", "\"\"", "0", "public int apiVersion() { return 99; }")),
                "newer API: revision 99");
        assertRefused(
                jar(plugin("jar-model", "org.epabc.api.Extra.text()", "0", ""), "package org.epabc.api; " + EXTRA),
                "newer API, and needs org.epabc.api.Extra");
    }

    private void assertRefused(JarBuilder jar, String cause) throws IOException {
        assertRefused(jar.writeTo(Files.createTempFile(folder, "faulty", ".jar")), cause);
    }

    private void assertRefused(Path plugin, String cause) {
        Cli outcome = run("--plugin", plugin.toString(), "--force");
        assertThat(outcome.code()).as(outcome.err()).isEqualTo(2);
        assertThat(outcome.err()).contains(plugin.toString(), cause).doesNotContain("\tat ");
        assertThat(folder.resolve("run/result.json")).doesNotExist();
    }

    private Cli run(String... flags) {
        return Cli.run(Stream.concat(Stream.of("run", runFile.toString()), Stream.of(flags))
                .toArray());
    }

    private JarBuilder sound() throws IOException {
        return jar(plugin("jar-model", "\"\"", "0", ""));
    }

    private JarBuilder jar(String... sources) throws IOException {
        return JarBuilder.compile(folder, sources).providing("Sample");
    }

    /** A plugin with one model. {@code help} is evaluated when it loads, and {@code shift} in each simulation. */
    private static String plugin(String name, String help, String shift, String members) {
        return """
                import java.util.List;
                import org.epabc.api.*;
                public class Sample implements Plugin {
                    %s
                    public List<Provider<Model>> models() {
                        return List.of(Provider.of("%s", %s, options -> new Model() {
                            public List<Parameter> parameters() { return List.of(Parameter.of("mean", Range.REAL, "")); }
                            public List<Factor> factors(Table data, Context context) {
                                return Factors.of(data, context).iid((theta, random) -> random.nextGaussian(theta[0] + %s, 1));
                            }
                        }));
                    }
                }
                """.formatted(members, name, help, shift);
    }
}
