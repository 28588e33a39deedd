package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands that are made from what plugins declare. */
class CatalogueTest {
    @TempDir
    Path folder;

    static List<String> models() {
        try (Registry registry = Registry.load(List.of())) {
            return registry.list(Kind.MODEL).stream()
                    .map(entry -> entry.provider().name())
                    .filter(name -> !name.equals("external") && !name.equals("table"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyBundledModelHasAnExampleThatTheEngineAccepts(String model) throws IOException {
        Cli.run("init", model, folder).succeeded();
        String runFile = Files.readString(folder.resolve("run.yaml")).replaceAll("(?m)^#.*\n", "");
        assertThat(Cli.run("describe", model).succeeded().out()).contains("Parameters:", "Columns", runFile.indent(2));

        Cli cli = Cli.run("run", folder.resolve("run.yaml"), "--set", "max-simulations=1000", "--set", "max-passes=1");
        // A model that simulates nothing may settle in its one pass.
        assertThat(cli.code()).as(cli.err()).isIn(ExitCode.SHORT, model.endsWith("-pairwise") ? 0 : ExitCode.SHORT);
    }

    @Test
    void anExampleRecoversTheValuesThatItWasDrawnAt() throws IOException {
        Cli.run("init", "normal", folder, "--set", "model.column=no").succeeded();
        assertThat(Files.readString(folder.resolve("run.yaml"))).contains("simulated at mean = 0, sd = 1.");

        Cli.run("run", folder.resolve("run.yaml")).succeeded();

        var result = SmallRun.result(folder.resolve("run"));
        assertThat(result.at("/parameters/0/mean").asDouble()).isCloseTo(0, within(4 / Math.sqrt(100)));
        assertThat(result.at("/parameters/1/mean").asDouble()).isCloseTo(1, within(4 / Math.sqrt(200)));
    }

    @Test
    void aPluginsModelThatCannotSimulateGetsARunFileForTheUsersData() throws IOException {
        Path jar = OddPlugin.jar(folder.resolve("my jars"));
        assertThat(Cli.run("list", "--plugin", jar).succeeded().out())
                .containsPattern("odd +A shifted normal \\(from ");

        assertThat(Cli.run("init", "odd", folder, "--plugin", jar).succeeded().out())
                .contains("put your data in");
        Files.writeString(folder.resolve("data.csv"), SmallRun.DATA);

        Cli.run("run", folder.resolve("run.yaml"), "--set", "epsilon=0.3").succeeded();
    }

    @Test
    void initReplacesNothing() throws IOException {
        Files.writeString(folder.resolve("data.csv"), "mine");

        Cli.run("init", "normal", folder).refused("data.csv exists already");

        assertThat(folder.resolve("data.csv")).hasContent("mine");
        assertThat(folder.resolve("run.yaml")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"python, python-normal", "R, r-normal", "java, g-and-k-plugin"})
    void aStarterIsAWholeExample(String language, String example) throws IOException {
        Cli.run("init", language, folder).succeeded();

        Path original = Path.of("../examples", example);
        try (Stream<Path> files = Files.walk(original)) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(original::relativize)
                            .filter(file ->
                                    !file.toString().matches("(target|run|__pycache__)[/\\\\].*|README.md|\\..*")))
                    .isNotEmpty()
                    .allSatisfy(
                            file -> assertThat(folder.resolve(file)).hasSameBinaryContentAs(original.resolve(file)));
        }
    }

    @Test
    void describesOptionsOfAnyKindOfComponent() {
        assertThat(Cli.run("describe", "block-parallel").succeeded().out())
                .containsPattern("block +whole number.*default 10");
        assertThat(Cli.run("describe", "external").succeeded().out()).contains("required", "epabc init python");
        Cli.run("describe", "shlather").refused("Did you mean 'schlather'?");
    }

    @Test
    void helpAndCompletionKnowEveryCommand() {
        String[] commands = {"run", "calibrate", "compare", "simulate", "list", "describe", "init", "completion"};
        assertThat(Cli.run("--help").succeeded().out()).contains(commands);
        assertThat(Cli.run("completion").succeeded().out()).contains(commands).contains("--resume", "complete -F");
        for (String command : commands) {
            assertThat(Cli.run(command, "--help").succeeded().out()).startsWith("Usage: epabc " + command);
        }
        assertThat(Cli.run().err()).startsWith("Usage: epabc");
    }
}
