package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Bad input gets exit code 2 and one message that says where, and nothing is written. */
class BadInputTest {
    private static final String GOOD = SmallRun.YAML;

    private static final String RAINFALL = """
            model: {name: schlather, stations: stations.csv, margins: frechet}
            data: rain.csv
            prior: {smoothness: lognormal(0, 1), range: lognormal(0, 1)}
            epsilon: 0.2
            """;

    @TempDir
    Path folder;

    static Stream<Arguments> runFiles() {
        return Stream.of(
                arguments("", "run.yaml: ", "empty"),
                arguments("y\n1\n2\n", "run.yaml: ", "not a run file"),
                arguments(GOOD.replace("model: normal\n", ""), "run.yaml: ", "'model' is missing"),
                arguments(GOOD.replace("data: data.csv\n", ""), "run.yaml: ", "'data' is missing"),
                arguments(GOOD.replace("data.csv", "gone.csv"), "line 2: ", "there is no file"),
                arguments(GOOD + "acuracy: 0.1\n", "line 7: ", "Did you mean 'accuracy'?"),
                arguments(GOOD + "max_time: 1h\n", "line 7: ", "Did you mean 'max-time'?"),
                arguments(GOOD.replace("model: normal", "model: norml"), "line 1: ", "Did you mean 'normal'?"),
                arguments(GOOD.replace("model: normal", "model: {column: y}"), "line 1: ", "needs a name"),
                arguments(GOOD + "scheduler: paralel\n", "line 7: ", "Did you mean 'parallel'?"),
                arguments(
                        GOOD + "scheduler:\n  name: block-parallel\n  blok: 2\n", "line 9: ", "Did you mean 'block'?"),
                arguments(GOOD + "scheduler:\n  name: block-parallel\n  block: 0\n", "line 9: ", "scheduler.block"),
                arguments(GOOD.replace("  mean:", "  maen:"), "line 4: ", "Did you mean 'mean'?"),
                arguments(GOOD.replace("  sd: lognormal(0, 0.5)\n", ""), "line 3: ", "no prior for 'sd'"),
                arguments(
                        GOOD.replace("lognormal(0, 0.5)", "normal(1, 1)"), "line 5: ", "outside the parameter's range"),
                arguments(GOOD.replace("normal(0, 2)", "[0, 2]"), "line 4: ", "takes one prior"),
                arguments(GOOD + "epsilon: 0.5\n", "line 7: ", "'epsilon' is given twice (first on line 6)"),
                arguments(GOOD.replace("  sd:", "  mean:"), "line 5: ", "'mean' is given twice"),
                arguments(GOOD.replace("  sd:", "\tsd:"), "line 5: ", "Indent with spaces"),
                arguments(GOOD.replace("  sd:", " sd:"), "line 5: ", "not valid YAML"),
                arguments(GOOD.replace("model: normal", "model: {name: normal"), "line 1: ", "bracket"),
                arguments(GOOD.replace("data: data", "data:data"), "line 2: ", "a space follows each colon"),
                arguments(GOOD.replace("model: normal", "model: {name:normal}"), "line 1: ", "space after the colon"),
                arguments(GOOD.replace("\n  ", "\n"), "line 3: ", "indent the lines"),
                arguments(GOOD + "seed: \1\n", "line 7: ", "U+0001"),
                arguments(GOOD + "seed: !include other.yaml\n", "line 7: ", "!include"),
                arguments("```yaml\n" + GOOD + "```", "line 1: ", "Remove it, or put the text in quotes"),
                arguments(GOOD + "---\n" + GOOD, "line 7: ", "second document"),
                arguments(GOOD.replace("0.3", "0,3"), "line 6: ", "epsilon must be a number"),
                arguments(GOOD.replace("0.3", "-1"), "line 6: ", "epsilon must be 0 or more"),
                arguments(GOOD.replace("0.3", "{acceptance: 5}"), "line 6: ", "must lie in (0, 1)"),
                arguments(GOOD.replace("0.3", "{accept: 0.1}"), "line 6: ", "Did you mean 'acceptance'?"),
                arguments(GOOD + "accuracy: .nan\n", "line 7: ", "must be a number"),
                arguments(GOOD + "damping: 2\n", "line 7: ", "damping must lie in (0, 1]"),
                arguments(GOOD + "seed: 1.5\n", "line 7: ", "whole number"),
                arguments(GOOD + "max-passes: 1e10\n", "line 7: ", "whole number from 1 to 2147483647"),
                arguments(GOOD + "max-time: 10\n", "line 7: ", "with its unit"),
                arguments(GOOD + "norm: max\n", "line 7: ", "Did you mean 'maximum'?"),
                arguments(GOOD + "refine: maybe\n", "line 7: ", "true or false"),
                arguments(GOOD + "plugins: [gone.jar]\n", "line 7: ", "there is no file"),
                arguments(GOOD + "tables: {delimter: ';'}\n", "line 7: ", "delimter"),
                arguments(GOOD + "seed: " + "[".repeat(20) + "]".repeat(20), "line 7: ", "more than 20 deep"),
                arguments(GOOD + "plugins: [" + "a, ".repeat(100_000) + "a]", "line 7: ", "more than 100000 values"),
                arguments(GOOD + aliasesOfAliases(), "line ", "more than 100000 values"),
                arguments(GOOD + "#".repeat(1 << 20), "run.yaml ", "larger than 1 MB"));
    }

    private static String aliasesOfAliases() {
        return "a0: &a0 x\n"
                + IntStream.range(0, 40)
                        .mapToObj(i -> "a" + (i + 1) + ": &a" + (i + 1) + " [*a" + i + ", *a" + i + "]\n")
                        .collect(Collectors.joining());
    }

    @ParameterizedTest(name = "{1}{2}")
    @MethodSource("runFiles")
    void aBadRunFileIsRefusedAtItsLine(String yaml, String place, String cause) throws IOException {
        refused(Cli.run("run", SmallRun.write(folder, yaml)), "run.yaml", place, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --set     | epsilon           | --set epsilon: write KEY=VALUE
            --set     | epsilon=          | the value is empty
            --set     | epsilom=null      | Did you mean 'epsilon'?
            --set     | prior..=1         | unknown parameter
            --set     | accuracy=2        | --set accuracy=2: accuracy must lie in (0, 1]
            --set     | scheduler.block=x | --set scheduler.block=x: scheduler.block
            --set     | data=data.csv     | relative to the working directory
            --seed    | one               | --seed one: seed must be a whole number
            --threads | 0                 | --threads must be from 1
            --threads | many              | 'many' is not an int
            --plugin  | gone.jar          | gone.jar
            --thread  | 2                 | Did you mean --threads?
            --resume  | --force           | --resume
            """)
    void aBadFlagIsRefusedByName(String flag, String value, String cause) throws IOException {
        refused(Cli.run("run", SmallRun.write(folder, GOOD), flag, value), cause);
    }

    @Test
    void aMissingRunFileOrCommand() {
        refused(Cli.run("run", folder.resolve("run.yaml")), "run.yaml: there is no such file");
        refused(Cli.run("run", folder), "is a folder");
        refused(Cli.run("run"), "RUN.yaml", "epabc run --help");
        refused(Cli.run("rnu"), "Did you mean 'run'?");
    }

    @Test
    void aCellThatIsNoNumber() throws IOException {
        Path run = SmallRun.write(folder, GOOD);
        Files.writeString(folder.resolve("data.csv"), "y\n1.5\n2.5\nabout 3\n0.5\n");
        refused(Cli.run("run", run), "data.csv, line 4", "column 'y'", "'about 3'");
    }

    @Test
    void aStationWithoutCoordinates() throws IOException {
        Path run = SmallRun.write(folder, RAINFALL);
        Files.writeString(folder.resolve("rain.csv"), "a,b,c,lake\n1.5,2,3,4\n2,3.5,1,7\n4,1,2.5,3\n");
        Files.writeString(folder.resolve("stations.csv"), "station,x,y\na,0,0\nb,1,0\nc,0,1\n");
        refused(Cli.run("run", run), "stations.csv", "lake");
        Files.writeString(folder.resolve("stations.csv"), "station,x,y\na,0,0\nb,1,0\nc,0,1\nlake,,\n");
        refused(Cli.run("run", run), "stations.csv", "lake");
    }

    @Test
    void badInputLeavesAnEarlierResultAloneEvenUnderForce() throws IOException {
        Path run = SmallRun.write(folder, GOOD);
        Cli.run("run", run).succeeded();
        String earlier = SmallRun.answer(folder.resolve("run"));

        Cli.run("run", run).refused("--resume", "--force");
        Cli.run("run", run, "--resume", "--seed", 2).refused("seed");
        Files.writeString(folder.resolve("data.csv"), "y\n1\nx\n");
        Cli.run("run", run, "--force").refused("'x'");

        assertThat(SmallRun.answer(folder.resolve("run"))).isEqualTo(earlier);
    }

    private void refused(Cli cli, String... parts) {
        cli.refused(parts);
        assertThat(folder.resolve("run")).doesNotExist();
    }
}
