package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scripts that are no law, as their authors would run them. */
class ScriptSlipsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            py | false | np.random.default_rng(1).poisson(np.exp(theta["a"]), n)                  | different seeds
            py | false | copy.deepcopy(rng).normal(theta["a"], 1, n)                              | one call after another
            py | false | rng.normal(np.add(0.5 * LEVEL, theta["a"], out=LEVEL)[0], 1, n)          | carries state
            py | false | rng.binomial(n, 1 / (1 + np.exp(theta["a"])), n)                         | depends on n
            py | true  | rng.poisson(np.exp(theta["a"]) + covariates[0][0], n)                    | from one row
            py | true  | rng.normal(theta["a"] + covariates["x"] - covariates["x"].mean())        | no mean or sum
            R  | false | { set.seed(1); rbinom(n, 1, plogis(theta$a)) }                           | different seeds
            R  | true  | rnorm(n, theta$a[1] + covariates[, 1])                                   | from one row
            """)
    void aSlipThatMakesTheAnswerWrongEndsTheRun(String language, boolean vectorised, String draw, String message)
            throws IOException {
        Cli run = run(language, vectorised, draw, "max-simulations=20000");

        assertThat(run.code()).as(run.err()).isEqualTo(1);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }

    @Test
    void warningsReachTheResult() throws IOException {
        run("py", false, "np.random.default_rng().normal(theta['a'], 1, n)", "epsilon=1");

        assertThat(SmallRun.result(folder.resolve("out")).get("warningDetails").findValuesAsText("code"))
                .contains("simulator-unrepeatable");
    }

    private Cli run(String language, boolean vectorised, String draw, String setting) throws IOException {
        boolean r = language.equals("R");
        String python =
                "import copy, numpy as np\nLEVEL = np.zeros(1)\ndef simulate(theta, n, rng, covariates): return ";
        Files.writeString(
                folder.resolve("model." + language),
                (r ? "simulate <- function(theta, n, covariates) " : python) + draw);
        Files.writeString(
                folder.resolve("data.csv"),
                IntStream.range(0, 8).mapToObj(k -> k + "," + k % 2).collect(Collectors.joining("\n", "x,y\n", "\n")));
        Path runFile = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: external, script: model.%s, vectorised: %s, parameters: {a: real}, factor: conditional, covariates: [x]}
                data: data.csv
                prior: {a: "normal(0, 1)"}
                accuracy: 1
                """.formatted(language, vectorised));
        return ScriptExamplesTest.runOrSkip(
                runFile, r, "--out", folder.resolve("out"), "--threads", 1, "--set", setting);
    }
}
