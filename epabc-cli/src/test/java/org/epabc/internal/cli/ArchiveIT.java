package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packaged archive, installed as awkwardly as users do. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    @TempDir
    Path folder;

    @Test
    void runsThroughALinkFromAPathWithASpaceOnTheVectorKernelAndWithoutAWarning() throws Exception {
        String version = System.getProperty("epabc.version");
        Path programs = Files.createDirectory(folder.resolve("my programs"));
        Cli.finish(
                        new ProcessBuilder(
                                "tar", "xzf", "target/epabc-" + version + ".tar.gz", "-C", programs.toString()),
                        folder)
                .succeeded();
        Path home = programs.resolve("epabc-" + version);
        Files.createSymbolicLink(folder.resolve("link"), folder.relativize(home.resolve("bin/epabc")));
        OddPlugin.jar(home.resolve("plugins"));

        assertThat(epabc("--version")).isEqualTo(new Cli(0, "epabc " + version + "\n", ""));
        assertThat(epabc("list").succeeded().out()).contains("schlather", "odd");
        Cli run = epabc(
                "run",
                home.resolve("examples/rainfall/run.yaml").toString(),
                "--out",
                "my result",
                "--set",
                "max-simulations=5000");

        assertThat(run.code()).as(run.err()).isEqualTo(ExitCode.SHORT);
        assertThat(run.err()).doesNotContain("WARNING", "incubator");
        assertThat(SmallRun.result(folder.resolve("my result"))
                        .at("/notes/kernel")
                        .asText())
                .startsWith("vector");
        assertThat(folder.resolve("cache/epabc"))
                .isDirectoryContaining(file -> file.toFile().length() > 1_000_000);
        assertThat(home.resolve("bin/epabc.cmd")).exists();
    }

    private Cli epabc(String... arguments) throws IOException, InterruptedException {
        ProcessBuilder command = new ProcessBuilder(
                Stream.concat(Stream.of(folder.resolve("link").toString()), Arrays.stream(arguments))
                        .toList());
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        return Cli.finish(command.directory(folder.toFile()), folder);
    }
}
