package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
    @TempDir
    Path folder;

    @Test
    void drawsAtTheGivenValuesInAnyOrder() {
        Cli cli = Cli.run("simulate", "normal", "sd=0.5", "mean=-3", "--size", "1e4")
                .succeeded();

        double[] values =
                cli.out().lines().skip(1).mapToDouble(Double::parseDouble).toArray();
        assertThat(values).hasSize(10_000);
        assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(-3, within(4 * 0.5 / 100));
    }

    @Test
    void theSeedSettlesTheData() {
        String first = Cli.run("simulate", "poisson", "rate=3").succeeded().out();
        assertThat(Cli.run("simulate", "poisson", "rate=3", "--seed", 1).out()).isEqualTo(first);
        assertThat(Cli.run("simulate", "poisson", "rate=3", "--seed", 2)
                        .succeeded()
                        .out())
                .isNotEqualTo(first);
    }

    @Test
    void takesTheModelFromARunFileAndTheShapeFromATable() throws IOException {
        Path run = SmallRun.write(folder, SmallRun.YAML);
        Path like = Files.writeString(folder.resolve("like.csv"), "height\n1\n2\n3\n");

        Cli cli = Cli.run("simulate", run, "mean=0", "sd=1", "--like", like).succeeded();

        assertThat(cli.out()).startsWith("height\n").hasLineCount(4);
    }

    @Test
    void replacesAFileOnlyUnderForce() throws IOException {
        Path out = Files.writeString(folder.resolve("data.csv"), "mine");

        Cli.run("simulate", "poisson", "rate=3", "--out", out).refused("--force");
        Cli.run("simulate", "poisson", "rate=-3", "--out", out, "--force").refused("rate must be a number in");
        assertThat(out).hasContent("mine");

        Cli.run("simulate", "poisson", "rate=3", "--out", out, "--force").succeeded();
        assertThat(Files.readAllLines(out)).hasSize(101);
        Cli.run("simulate", "poisson", "rate=3", "--out", out.resolve("below.csv"))
                .refused("cannot be written");
    }

    @Test
    void refusesWhatItCannotDraw() throws IOException {
        Cli.run("simulate", "normal", "mean=0").refused("'sd' has no value");
        Cli.run("simulate", "normal", "maen=0", "sd=1").refused("Did you mean 'mean'?");
        Cli.run("simulate", "normal", "sd=1", "sd=2").refused("twice");
        Cli.run("simulate", "normal", "0", "1").refused("NAME=VALUE");
        Cli.run("simulate", "poisson", "rate=3", "--size", "1_000_001").refused("--size");
        Cli.run("simulate", "odd", OddPlugin.NAME + "=0", "--plugin", OddPlugin.jar(folder))
                .refused("cannot simulate");
    }
}
