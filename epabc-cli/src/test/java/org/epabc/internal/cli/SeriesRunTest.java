package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole series from the command line. */
class SeriesRunTest {
    @TempDir
    Path folder;

    @Test
    void eachGroupGetsItsForecastAndAResumeRepeatsIt() throws IOException {
        Files.writeString(
                folder.resolve("data.csv"),
                "town,cases\nnorth,9\nnorth,22\nnorth,61\nsouth,11\nsouth,\nsouth,70\nsouth,121\n");
        Path runFile = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: sir, infected: 5}
                data: data.csv
                group: town
                prior: {infection: "lognormal(0.4, 0.2)", recovery: fixed(0.4), report: fixed(0.6)}
                forecast: 2
                accuracy: 0.5
                """);
        Path out = folder.resolve("run");
        assertThat(Cli.run("run", runFile).succeeded().out()).contains("cases[south][2]");

        JsonNode forecast = SmallRun.result(out).get("forecast");
        assertThat(forecast.findValuesAsText("group")).containsExactly("north", "north", "south", "south");
        assertThat(forecast.findValuesAsText("step")).containsExactly("1", "2", "1", "2");
        // The north is a step behind, so its next row is like the south's last.
        assertThat(forecast.at("/0/mean").asDouble()).isBetween(90.0, 160.0);
        List<String> paths = Files.readAllLines(out.resolve("forecast.csv"));
        assertThat(paths.get(0)).isEqualTo("cases[north][1],cases[north][2],cases[south][1],cases[south][2]");
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("One step ahead: cases, north", "Forecast: cases, south");

        String answer = SmallRun.answer(out);
        assertThat(Cli.run("run", runFile, "--resume").succeeded().err()).contains("Resumed");
        assertThat(SmallRun.answer(out)).isEqualTo(answer);

        Cli.run("run", runFile, "--force", "--set", "forecast=0", "--set", "accuracy=1")
                .succeeded();
        assertThat(out.resolve("forecast.csv")).doesNotExist();
    }

    /** The starters' data were simulated at an R0 of 2.67, and their next row was 81. */
    @ParameterizedTest
    @ValueSource(strings = {"python-series", "r-series"})
    void aStarterFindsItsOutbreak(String name) throws IOException {
        Cli.run("init", name, folder).succeeded();
        ScriptExamplesTest.runOrSkip(folder.resolve("run.yaml"), name.startsWith("r-"), "--set", "accuracy=0.4")
                .succeeded();

        JsonNode result = SmallRun.result(folder.resolve("run"));
        assertCovers(result.at("/derived/0"), 2.67);
        assertCovers(result.at("/forecast/0"), 81);
        assertThat(result.at("/forecast/0/sd").asDouble()).isLessThan(40);
    }

    private static void assertCovers(JsonNode law, double truth) {
        assertThat(truth)
                .isBetween(
                        law.at("/quantiles/2.5").asDouble(),
                        law.at("/quantiles/97.5").asDouble());
    }
}
