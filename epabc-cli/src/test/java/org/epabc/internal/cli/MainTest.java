package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show. */
@Timeout(300)
class MainTest {
    @TempDir
    Path folder;

    @Test
    void twoFreshJvmsGiveTheSameBitsWhateverTheirLocale() throws Exception {
        Path run = SmallRun.write(folder, SmallRun.YAML);
        List<String> turkish = List.of("-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-9");

        Cli first = Cli.finish(Cli.process(List.of(), "run", run, "--out", folder.resolve("a")), folder);
        Cli second = Cli.finish(Cli.process(turkish, "run", run, "--out", folder.resolve("b")), folder);

        assertThat(second.succeeded().out()).isEqualTo(first.succeeded().out());
        assertThat(SmallRun.answer(folder.resolve("b"))).isEqualTo(SmallRun.answer(folder.resolve("a")));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void sigtermSavesAndExitsWith130() throws Exception {
        Path run = SmallRun.write(folder, SmallRun.YAML);
        Process process = Cli.process(
                        List.of("-Depabc.terminal=true"),
                        "run",
                        run,
                        "--set",
                        "accuracy=1e-5",
                        "--set",
                        "max-simulations=1e15")
                .start();
        try (BufferedReader err = process.errorReader(StandardCharsets.UTF_8)) {
            assertThat(err.lines().filter(line -> line.contains("pass")).findFirst())
                    .hasValueSatisfying(bar -> assertThat(bar).startsWith("["));
            process.toHandle().destroy();
            assertThat(err.lines().toList()).last().asString().contains("interrupted", "--resume");
            assertThat(process.waitFor()).isEqualTo(ExitCode.INTERRUPTED);
        } finally {
            process.destroyForcibly();
        }
        assertThat(folder.resolve("run/result.json")).doesNotExist();
        assertThat(Cli.run("run", run, "--resume").succeeded().err()).containsPattern("Resumed: [1-9]");
    }

    @Test
    void anInstalledPluginIsFoundAndWhatItPrintsStaysOutOfTheResult() throws Exception {
        Cli cli = runOdd("print").succeeded();
        assertThat(cli.out()).startsWith("Posterior").doesNotContain("chatter");
        assertThat(cli.err()).contains("chatter");
    }

    @Test
    void runningOutOfMemoryGetsAdviceAndNoTrace() throws Exception {
        Cli cli = runOdd("memory");
        assertThat(cli.code()).isEqualTo(ExitCode.FAILED);
        assertThat(cli.err()).contains("out of memory", "-Xmx").doesNotContain("\tat ");
    }

    @Test
    void aPluginThatExitsDoesNotPassForSuccess() throws Exception {
        Cli cli = runOdd("exit");
        assertThat(cli.code()).isEqualTo(ExitCode.FAILED);
        assertThat(cli.err()).contains("System.exit");
    }

    private Cli runOdd(String fault) throws IOException, InterruptedException {
        OddPlugin.jar(folder.resolve("plugins"));
        Path run = SmallRun.write(folder, OddPlugin.YAML);
        List<String> options = List.of("-Xmx128m", "-Depabc.home=" + folder);
        return Cli.finish(Cli.process(options, "run", run, "--set", "model.fault=" + fault), folder);
    }
}
