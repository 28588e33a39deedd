package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples in Python and R, and the scripts on their page of the manual. */
class ScriptExamplesTest {
    private static final String PYTHON = Files.exists(Path.of("/usr/bin/python3")) ? "/usr/bin/python3" : "python3";

    @TempDir
    Path folder;

    /** The references are the data's mean, and the least-squares slope, each with its standard error. */
    @ParameterizedTest
    @CsvSource({"python-normal, 0, 852.4, 7.9, 10", "r-normal, 0, 852.4, 7.9, 10", "python-ar1, 1, 0.836, 0.056, 0.3"})
    void anExampleFindsItsKnownAnswer(String example, int index, double estimate, double error, double epsilon)
            throws IOException {
        run(Path.of("../examples", example, "run.yaml"), example.startsWith("r-"), "epsilon=" + epsilon, 2);
        JsonNode parameter =
                SmallRun.result(folder.resolve("out-2")).get("parameters").get(index);
        // Three Monte Carlo errors: 0.25 sd in the mean, and 0.25 / sqrt(2) in the log of the sd.
        assertThat(parameter.get("mean").asDouble()).isCloseTo(estimate, within(0.75 * error));
        assertThat(parameter.get("sd").asDouble()).isBetween(error / 1.7, error * 1.7);
    }

    @ParameterizedTest
    @CsvSource({
        "python, py, 'rng.normal(theta[\"mean\"], theta[\"sd\"], (n, 3))'",
        "r, R, 'matrix(rnorm(3 * n, theta$mean, theta$sd), n)'"
    })
    void theManualsSummaryGivesTheSameBitsOnOneAndTwoThreads(String language, String extension, String draw)
            throws IOException {
        String page = Files.readString(Path.of("../docs/python-and-r.md"));
        int start = page.indexOf('\n', page.indexOf("```" + language, page.indexOf("## Summaries")));
        String head = language.equals("r") ? "simulate <- function(theta, n) " : "def simulate(theta, n, rng): return ";
        Files.writeString(
                folder.resolve("model." + extension), head + draw + page.substring(start, page.indexOf("```", start)));
        Path runFile = SmallRun.write(
                folder,
                SmallRun.YAML.replace(
                        "model: normal",
                        "model: {name: external, script: model." + extension
                                + ", columns: [a, b, c], parameters: {mean: real, sd: positive}}"));
        Files.writeString(folder.resolve("data.csv"), "a,b,c\n0.3,-1.1,1.9\n0.8,NA,1.2\n-0.2,0.5,2.1\n");
        run(runFile, language.equals("r"), "epsilon=0.8", 1);
        run(runFile, language.equals("r"), "epsilon=0.8", 2);
        assertThat(SmallRun.answer(folder.resolve("out-1"))).isEqualTo(SmallRun.answer(folder.resolve("out-2")));
    }

    private void run(Path runFile, boolean r, String epsilon, int threads) {
        runOrSkip(
                        runFile,
                        r,
                        "--out",
                        folder.resolve("out-" + threads),
                        "--threads",
                        threads,
                        "--set",
                        epsilon,
                        "--set",
                        "accuracy=0.25")
                .succeeded();
    }

    /** Skips the test where the interpreter is absent, unless CI=true. */
    static Cli runOrSkip(Path runFile, boolean r, Object... flags) {
        Cli run = Cli.run(Stream.concat(
                        Stream.of("run", runFile, "--set", "model.interpreter=" + (r ? "Rscript" : PYTHON)),
                        Stream.of(flags))
                .toArray());
        boolean absent = run.err().contains("cannot start") || run.err().contains("cannot import numpy");
        if (absent && !"true".equals(System.getenv("CI"))) {
            System.err.println("SKIPPED: " + runFile + ". " + run.err());
            assumeTrue(false, run.err());
        }
        return run;
    }
}
