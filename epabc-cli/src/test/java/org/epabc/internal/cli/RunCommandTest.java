package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
    @TempDir
    Path folder;

    @Test
    void writesTheResultBesideTheRunFileAndTheTableToStandardOutput() throws IOException {
        Cli cli = Cli.run("run", SmallRun.write(folder, SmallRun.YAML)).succeeded();

        Path out = folder.resolve("run");
        JsonNode result = SmallRun.result(out);
        assertThat(result.get("status").asText()).isEqualTo("converged");
        assertThat(cli.out()).startsWith("Posterior (EP's approximation)").doesNotContain(folder.toString());
        String[] row = cli.out()
                .lines()
                .filter(line -> line.startsWith("mean "))
                .findFirst()
                .orElseThrow()
                .split(" +", -1);
        double mean = result.at("/parameters/0/mean").asDouble();
        assertThat(Double.parseDouble(row[1])).isCloseTo(mean, within(0.001));
        assertThat(out.resolve("report.html")).isNotEmptyFile();

        List<String> draws = Files.readAllLines(out.resolve("draws.csv"));
        assertThat(draws.get(0)).isEqualTo("mean,sd");
        double standardError = result.at("/parameters/0/sd").asDouble() / Math.sqrt(draws.size() - 1);
        assertThat(draws.stream()
                        .skip(1)
                        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[0]))
                        .average()
                        .orElseThrow())
                .isCloseTo(mean, within(4 * standardError));

        List<String> trace = Files.readAllLines(out.resolve("trace.csv"));
        assertThat(trace.get(0)).isEqualTo("pass,updates,simulations,mean_mean,mean_sd,sd_mean,sd_sd");
        assertThat(trace.get(1)).startsWith("0,0,").endsWith(",2.0,0.5");
    }

    @Test
    void theNumberOfThreadsChangesNoBit() throws IOException {
        Path run = SmallRun.write(folder, SmallRun.YAML);
        Set<String> answers = new HashSet<>();
        for (int threads : new int[] {1, 2, 8}) {
            Path out = folder.resolve("threads-" + threads);
            Cli cli = Cli.run("run", run, "--threads", threads, "--out", out).succeeded();
            answers.add(cli.out() + SmallRun.answer(out));
        }
        assertThat(answers).hasSize(1);
    }

    @Test
    void theRecordedSettingsAreARunFileThatRepeatsTheRunFromAnotherFolder() throws IOException {
        Path run = SmallRun.write(folder, SmallRun.YAML + "max-time: 1h 30m\nscheduler: {block: 3}\n");
        Cli.run("run", run, "--seed", "9007199254740993", "--set", "norm=maximum")
                .succeeded();
        JsonNode settings = SmallRun.result(folder.resolve("run")).at("/run/settings");
        assertThat(settings.get("seed").asLong()).isEqualTo(9007199254740993L);

        Path again = Files.createDirectory(folder.resolve("elsewhere")).resolve("again.json");
        Cli.run("run", Files.writeString(again, settings.toString())).succeeded();

        assertThat(SmallRun.answer(again.resolveSibling("again"))).isEqualTo(SmallRun.answer(folder.resolve("run")));
    }

    @Test
    void aSpentBudgetStillGivesAResultWhichALargerOneResumes() throws IOException {
        Path run = SmallRun.write(folder, SmallRun.YAML);
        Cli stopped = Cli.run("run", run, "--set", "max-passes=1");
        assertThat(stopped.code()).isEqualTo(ExitCode.SHORT);
        assertThat(stopped.out()).contains("budget-spent");
        assertThat(stopped.err())
                .contains(
                        SmallRun.result(folder.resolve("run")).at("/warnings/0").asText());

        Path moved = Files.move(folder.resolve("data.csv"), folder.resolve("moved.csv"));
        Cli resumed = Cli.run("run", run, "--resume", "--set", "data=" + moved, "--set", "scheduler.block=10");
        assertThat(resumed.succeeded().err()).containsPattern("Resumed: [1-9]");
    }

    @Test
    void namesStayText() throws IOException {
        OddPlugin.jar(folder.resolve("jars"));
        Cli cli = Cli.run("run", SmallRun.write(folder, OddPlugin.YAML + "plugins: jars\n"))
                .succeeded();

        assertThat(cli.out()).contains(OddPlugin.NAME);
        assertThat(SmallRun.result(folder.resolve("run"))
                        .at("/parameters/0/name")
                        .asText())
                .isEqualTo(OddPlugin.NAME);
        assertThat(Files.readString(folder.resolve("run/draws.csv"))).startsWith("\"'=a, \"\"b\"\"\"\n");
    }

    @Test
    void aSimulatorThatThrowsGivesExitCodeOneAndNoResult() throws IOException {
        Path run = SmallRun.write(folder, OddPlugin.YAML);
        Cli cli = Cli.run("run", run, "--plugin", OddPlugin.jar(folder), "--set", "model.fault=throw");

        assertThat(cli.code()).isEqualTo(ExitCode.FAILED);
        assertThat(cli.err())
                .contains("no draw today", "seed", "OddPlugin.draw")
                .doesNotContain("java.util.concurrent");
        assertThat(folder.resolve("run/result.json")).doesNotExist();
    }
}
