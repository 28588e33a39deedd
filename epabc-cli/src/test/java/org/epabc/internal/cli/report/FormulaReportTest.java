package org.epabc.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.cli.Cli;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user sees of formulas, of many parameters, and of an answer in doubt. */
class FormulaReportTest {
    private static Chromium browser;

    @TempDir
    Path folder;

    @BeforeAll
    static void startBrowser(@TempDir Path profile) throws Exception {
        browser = Chromium.start(profile);
    }

    @AfterAll
    static void closeBrowser() {
        Optional.ofNullable(browser).ifPresent(Chromium::close);
    }

    @Test
    void aFormulaAndAPopulationEachShowTheirOwnGroups() throws Exception {
        RandomGenerator random = new SplittableRandom(1);
        StringBuilder data = new StringBuilder("y,x,dose,subject,site\n");
        for (int row = 0; row < 60; row++) {
            double x = random.nextGaussian();
            double y = 2 * (row % 3) + x + random.nextGaussian();
            data.append(y + "," + x + "," + (row < 30 ? "none" : "<b>high</b>") + ",<i>" + row % 3 + "</i>],t"
                            + row % 2)
                    .append('\n');
        }
        Files.writeString(folder.resolve("data.csv"), data);
        Path run = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: normal, column: y}
                data: data.csv
                likelihood: known
                accuracy: 0.5
                group: site
                prior:
                  mean:
                    formula: 1 + x + dose + (1 + x | subject)
                    intercept: normal(0, 5)
                    slopes: {x: 'normal(0, 2)', dose: 'normal(0, 3)'}
                    sd: {subject: 'halfnormal(2)'}
                  sd: {mean: 'normal(0, 1)', sd: 'fixed(0.2)'}
                """);

        Cli fit = Cli.run("run", run, "--out", folder.resolve("out")).succeeded();

        assertThat(fit.out())
                .contains("corrected by Markov chains")
                .containsPattern("likelihood +known")
                .doesNotContain("[subject=");
        open(folder.resolve("out/report.html"));
        assertThat(browser.texts("main b, main i")).isEmpty();
        assertThat(browser.texts("#posterior").get(0)).contains("Markov chains").doesNotContain("Pareto");
        assertThat(browser.texts("#posterior td:last-child"))
                .containsExactly(
                        "normal(0, 5)",
                        "normal(0, 2)",
                        "normal(0, 3)",
                        "halfnormal(2)",
                        "halfnormal(2)",
                        "lkj(1)",
                        "normal(0, 1)");
        assertThat(browser.texts("#coefficients text")).contains("intercept", "dose[<b>high</b>]", "x.sd[subject]");
        assertThat(browser.texts("#correlations text")).contains("mean, by subject", "intercept with x");
        assertThat(browser.texts("#groups h3")).containsExactly("Effects by subject", "Each group's own value");
        assertThat(browser.texts("#groups figure:first-of-type text"))
                .containsSubsequence("mean.intercept", "<i>0</i>]", "<i>1</i>]", "<i>2</i>]", "mean.x")
                .doesNotContain("t0");
        assertThat(browser.texts("#groups figure:last-of-type text")).contains("sd", "t0", "t1");
    }

    @Test
    void manyParametersAreIntervalsAndOnlyAFewHavePanels() throws Exception {
        MadeUpRun run = new MadeUpRun(
                IntStream.range(0, 60)
                        .mapToObj(j -> j < 59 ? "beta[" + j + "]" : "sd")
                        .toList(),
                5,
                "text");

        open(write(run.json(), run));

        assertThat(browser.texts("#intervals circle")).hasSize(60);
        assertThat(browser.texts("#marginals .panel")).hasSize(12);
        assertThat(browser.texts("#marginals text")).contains("sd");
        assertThat(browser.texts("#pairs .panel")).hasSize(10);
        assertThat(browser.texts("#convergence .panel")).hasSize(13);
    }

    @ParameterizedTest
    @CsvSource({
        "converged, censoring, bad",
        "converged, simulator-dependent, bad",
        "converged, epsilon-wide, bad",
        "converged, prior-conflict, bad",
        "not-converged, outside-training, bad",
        "not-converged, extrapolated, bad",
        "converged, missing-values, caution"
    })
    void anAnswerInDoubtOpensInRed(String status, String code, String tone) throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a"), 5, "text");
        ObjectNode result = (ObjectNode) new ObjectMapper().readTree(run.json());
        result.put("status", status).withObject("/warningDetails/0").put("code", code);

        open(write(result.toString(), run));

        assertThat(browser.texts(".verdict." + tone)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 2"})
    void passesOverALearnedDensityShowNoError(int passes, int figures) throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a"), 5, "text");
        ObjectNode result = (ObjectNode) new ObjectMapper().readTree(run.json());
        List<ObjectNode> kept = IntStream.range(0, passes)
                .mapToObj(n -> result.withObject("/diagnostics/passes/" + n).putNull("error"))
                .toList();
        result.put("likelihood", "learned")
                .withObject("/diagnostics")
                .putArray("passes")
                .addAll(kept);

        open(write(result.toString(), run));

        assertThat(browser.texts("#convergence figure")).hasSize(figures);
        assertThat(browser.texts("#convergence").get(0)).doesNotContain("error", "Accuracy asked for");
    }

    private Path write(String json, MadeUpRun run) throws Exception {
        return Files.writeString(folder.resolve("report.html"), Report.run(json, run.draws(), "[]", run.checks()));
    }

    private static void open(Path report) throws Exception {
        browser.open(report, 1100);
        assertThat(browser.console()).isEmpty();
        String html =
                browser.evaluate("document.querySelector('main').innerHTML").asText();
        assertThat(html.replace("held NaN", "")).doesNotContain("NaN", "undefined", "[object", ">null<");
    }
}
