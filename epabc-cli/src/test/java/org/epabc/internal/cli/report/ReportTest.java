package org.epabc.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.epabc.internal.cli.Cli;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

/** Opens reports in one headless Chromium and reads what a user would see. */
class ReportTest {
    private static final String NAME = "<b>a</b> & \"b\"";
    private static final String HOSTILE = "</script><!--<img src=x> {{contents}} {a|b} $& \u00e9";
    private static final int WIDE = 1100;
    private static final int NARROW = 375;

    /** For each panel, whether some mark has a size and lies within its axes. */
    private static final String PANELS_DRAWN = """
            Array.from(document.querySelectorAll(".panel"), (panel) => {
              const frame = panel.querySelector("clipPath rect");
              return Array.from(panel.querySelectorAll(".mark"), (mark) => mark.getBBox()).some((box) =>
                box.width + box.height > 0 && box.x + box.width > 0 && box.y + box.height > 0
                  && box.x < frame.width.baseVal.value && box.y < frame.height.baseVal.value);
            })""";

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
    void groupsAreShownInOrderWithTheirNamesAsTyped() throws Exception {
        Files.writeString(folder.resolve("data.csv"), "site,y\n<i>c</i>,6\nb,-5\na],0.5\n");
        Path run = Files.writeString(folder.resolve("run.yaml"), """
                model: normal
                data: data.csv
                group: site
                prior: {mean: {mean: 'normal(0, 5)', sd: 'fixed(5)'}, sd: 'fixed(1)'}
                accuracy: 0.5
                """);
        Cli.run("run", run, "--out", folder.resolve("out")).succeeded();

        browser.open(folder.resolve("out/report.html"), WIDE);
        assertThat(browser.console()).isEmpty();
        assertThat(browser.evaluate(PANELS_DRAWN)).allMatch(JsonNode::asBoolean);
        assertThat(browser.texts("#groups text")).containsSubsequence("b", "a]", "<i>c</i>");
        assertThat(browser.texts("#posterior td:last-child")).containsExactly("normal(0, 5)");
    }

    @Test
    void aRealRunShowsAColumnsNameAsTyped() throws Exception {
        Files.writeString(folder.resolve("data.csv"), "y,\"<b>a</b> & \"\"b\"\"\"\n0.9,1\n2.2,2\n-1.1,-1\n0.2,0\n");
        Path run = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: regression, response: y, covariates: ['NAME']}
                data: data.csv
                prior: {intercept: 'normal(0, 1)', 'NAME': 'normal(0, 1)', sd: 'fixed(1)'}
                epsilon: 0.3
                """.replace("NAME", NAME));
        Cli.run("run", run, "--out", folder.resolve("out")).succeeded();

        // Two marginals, a pair, two traces, the errors, the acceptance rates, two views of the residuals, and
        // the quantiles over all rows and along the covariate.
        assertSound(folder.resolve("out/report.html"), 11);
        assertThat(browser.texts("#checks-of-fit h3")).contains("Observed and predicted, along " + NAME);
        assertThat(browser.texts(".verdict h2")).singleElement().asString().startsWith("Converged");
        assertThat(browser.texts("#posterior td:first-child")).containsExactly("intercept", NAME);
        assertThat(browser.texts("#marginals text")).contains(NAME);
        assertThat(browser.texts("#pairs text")).contains(NAME);
        assertThat(browser.texts("#posterior strong")).containsExactly("EP's approximation. ");
        JsonNode slope = new ObjectMapper()
                .readTree(folder.resolve("out/result.json").toFile())
                .at("/parameters/1");
        assertThat(shown("#posterior tr:last-child td:nth-child(2)"))
                .isCloseTo(slope.get("mean").asDouble(), within(0.005));
        assertThat(shown("#posterior tr:last-child td:nth-child(6)"))
                .isCloseTo(slope.at("/quantiles/97.5").asDouble(), within(0.005));
    }

    @Test
    void choicesWithTimesAreCheckedByConditionAndCompared() throws Exception {
        String run = "../examples/subjects/one.yaml";
        Path out = folder.resolve("out");
        Cli.run(
                        "run",
                        run,
                        "--out",
                        out,
                        "--set",
                        "likelihood=learned",
                        "--set",
                        "title=<b>mine</b>",
                        "--set",
                        "derived.effect=drift[easy] - drift[hard]")
                .succeeded();

        browser.open(out.resolve("report.html"), WIDE);
        assertThat(browser.console()).isEmpty();
        assertThat(browser.evaluate(PANELS_DRAWN)).allMatch(JsonNode::asBoolean);
        assertThat(browser.texts("h1")).containsExactly("<b>mine</b> on one.csv");
        assertThat(browser.texts("#derived-quantities td")).contains("effect", "drift[easy] - drift[hard]");
        assertThat(browser.texts("#checks-of-fit h3"))
                .contains("Quantile-probability plot, by difficulty", "Observed and predicted, by difficulty");
        assertThat(browser.texts("#checks-of-fit text"))
                .contains("choice = 1", "rt", "easy", "hard")
                .noneMatch(text -> text.contains("summary"));
        List<String[]> easy = Files.readAllLines(Path.of("../examples/subjects/one.csv")).stream()
                .map(line -> line.split(","))
                .filter(cells -> cells[1].equals("easy"))
                .toList();
        assertThat(browser.evaluate(
                                "embedded('checks').plots.find((plot) => plot.kind === 'shares' && plot.by).points[0].observed[1]")
                        .asDouble())
                .isCloseTo(
                        easy.stream()
                                .mapToInt(cells -> Integer.parseInt(cells[2]))
                                .average()
                                .orElseThrow(),
                        within(1e-6));

        Path pooled = folder.resolve("pooled");
        Cli.run("run", run, "--out", pooled, "--set", "likelihood=known", "--set", "prior.drift=normal(0, 2)")
                .succeeded();
        Cli.run("compare", out, pooled, "--out", folder.resolve("both")).succeeded();
        browser.open(folder.resolve("both/report.html"), WIDE);
        assertThat(browser.console()).isEmpty();
        assertThat(browser.texts("#prediction td:nth-child(2)")).containsExactly("<b>mine</b>", "diffusion");
    }

    @Test
    void spatialRunsShowTheirStationsAndRisksAndAreComparedByTheirCurves() throws Exception {
        Files.writeString(
                folder.resolve("stations.csv"), "station,lon,lat\n<b>a</b>,179.9,-17\nb,-179.9,-17\nc,179.8,-17.3\n");
        Path run = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: brown-resnick-pairwise, stations: stations.csv, margins: gumbel, return-periods: [100, 2.5]}
                data: data.csv
                prior: {smoothness: 'fixed(1)', range: 'lognormal(3, 0.5)'}
                """);
        Files.writeString(
                folder.resolve("data.csv"),
                Cli.run("simulate", run, "smoothness=1", "range=20", "--size", "30")
                        .succeeded()
                        .out());
        Cli.run("run", run, "--out", folder.resolve("one")).succeeded();

        // The marginal, the trace, the errors, the extremal coefficients, the map and the joint risk.
        assertSound(folder.resolve("one/report.html"), 6);
        assertThat(browser.texts("main b")).isEmpty();
        assertThat(browser.texts("#stations-and-risk circle title")).anyMatch(tip -> tip.startsWith("<b>a</b>: "));
        assertThat(browser.texts("#stations-and-risk th")).contains("2.5-year level", "100-year level");
        assertThat(browser.texts("#stations-and-risk text")).contains("180");

        Cli.run("run", run, "--out", folder.resolve("two"), "--seed", "2").succeeded();
        Cli.run("compare", folder.resolve("one"), folder.resolve("two"), "--out", folder.resolve("both"))
                .succeeded();
        assertSound(folder.resolve("both/report.html"), 3);
        assertThat(browser.texts("#checks-of-fit h3")).containsExactly("Extremal coefficient against distance");
        assertThat(browser.texts("th")).contains("CLIC");
    }

    @Test
    void surfacesAreMappedAndSetBesideEachStationsOwnFit() throws Exception {
        Path out = folder.resolve("out");
        Cli.run("run", "../examples/rainfall/surfaces.yaml", "--out", out, "--set", "accuracy=0.3")
                .succeeded();

        // Seven of any such fit; the level and its interval's width; the joint risk; three parameters of the GEV.
        assertSound(out.resolve("report.html"), 13);
        assertThat(browser.texts("#stations-and-risk td")).contains("Town (no gauge)", "E0N0 (extrapolated)");
        assertThat(browser.texts("#surfaces circle title")).hasSize(3 * 40).contains("R01");
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 4500", "11, 1500"})
    void everyChartIsDrawnAtEverySize(int parameters, int sites) throws Exception {
        MadeUpRun run = new MadeUpRun(
                IntStream.range(0, parameters).mapToObj(j -> "p" + j).toList(), sites, "text");
        int paired = Math.min(parameters, 10);
        // Marginals, traces and pairs; then errors, acceptance, two views of two summaries, and the model's curve.
        assertSound(write(run.json(), run.draws(), run.checks()), 2 * parameters + paired * (paired - 1) / 2 + 7);
        assertThat(browser.texts("#posterior strong")).containsExactly("Adjusted. ", "Refined, unadjusted. ");
    }

    @Test
    void usersTextIsNeverMarkup() throws Exception {
        MadeUpRun run = new MadeUpRun(List.of(NAME, HOSTILE), 20, HOSTILE);
        assertSound(write(run.json(), run.draws(), run.checks()), 12);

        assertThat(browser.texts("main b, main img, main script")).isEmpty();
        for (String place :
                List.of("h1", ".verdict li", "#posterior td", "#acceptance td", "figure h3", "#model-notes td")) {
            assertThat(browser.texts(place)).as(place).contains(HOSTILE);
        }
        assertThat(browser.texts("#acceptance circle title")).contains(HOSTILE + ": 0 of 100,000");
        assertThat(browser.texts("#model-notes details details th")).containsExactly("station", "shape");
        assertThat(browser.texts("#repeat-this-run td")).contains(Long.toString(Long.MAX_VALUE));
    }

    @Test
    void aShellSplitsTheRepeatCommandIntoTheRunsArguments() throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a"), 5, NAME);
        browser.open(write(run.json(), run.draws(), run.checks()), WIDE);
        String script = "printf '%s\\0' " + browser.texts("pre.command").get(0);

        byte[] words = new ProcessBuilder("sh", "-c", script)
                .directory(folder.toFile())
                .start()
                .getInputStream()
                .readAllBytes();

        assertThat(new String(words, StandardCharsets.UTF_8)).isEqualTo(String.join("\0", run.command()) + "\0");
    }

    @Test
    void aSavedFigureIsAWholeSvgFile() throws Exception {
        MadeUpRun run = new MadeUpRun(List.of(NAME, "bell\u0007"), 5, "text");
        browser.open(write(run.json(), run.draws(), run.checks()), WIDE);

        Path saved = browser.download("#marginals button", folder);

        Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(saved.toFile())
                .getDocumentElement();
        assertThat(saved).hasFileName("posterior-and-prior-densities.svg");
        assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        assertThat(svg.getTextContent()).contains(NAME, "Prior", "Refined");
        assertThat(svg.getElementsByTagName("path").getLength())
                .isEqualTo(browser.texts("#marginals path").size());
    }

    @Test
    void aRunStoppedBeforeItsFirstPassSaysSo() throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a", "b"), 0, "text");
        ObjectNode result = (ObjectNode) new ObjectMapper().readTree(run.json());
        result.put("status", "budget-spent")
                .putNull("logEvidence")
                .putNull("epsilon")
                .remove(List.of("refined", "refinement", "adjusted"));
        result.withObject("/posterior").putArray("monteCarloError").addNull().addNull();
        result.withObject("/parameters/0").putNull("mean").putNull("sd");
        result.withObject("/diagnostics").putArray("passes");

        assertSound(write(result.toString(), new double[0][], "null"), 4);
        assertThat(browser.texts(".verdict.bad h2")).containsExactly("Stopped early: the budget ran out");
        assertThat(browser.texts(".facts dd")).startsWith("unknown");
    }

    @Test
    void aComparisonOverlaysPosteriors() throws Exception {
        Path other = folder.resolve("<b>a & \"b\"");
        Cli.run("run", poisson(), "--out", folder.resolve("first"), "--refine").succeeded();
        Cli.run("run", poisson(), "--out", other, "--set", "prior.rate=gamma(8, 1)")
                .succeeded();
        Cli.run("compare", folder.resolve("first"), other, "--out", folder.resolve("both"))
                .succeeded();

        assertSound(folder.resolve("both/report.html"), 1);
        assertThat(browser.texts("#evidence td:first-child"))
                .containsExactly(folder.resolve("first").toString(), other.toString());
        assertThat(browser.texts("#posteriors .mark[stroke][d]")).hasSize(2);
    }

    @Test
    void aCalibrationShowsRanksAndCoverage() throws Exception {
        Cli.run("calibrate", poisson(), "--out", folder.resolve("out"), "--datasets", 20);

        assertSound(folder.resolve("out/report.html"), 2);
        JsonNode calibration = new ObjectMapper()
                .readTree(folder.resolve("out/calibration.json").toFile());
        assertThat(browser.texts(".verdict > p"))
                .contains(calibration.get("message").asText());
    }

    @Test
    void theScriptsAgreeWithClosedForms() throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a", "b"), 5, "text");
        browser.open(write(run.json(), run.draws(), run.checks()), WIDE);
        NormalDistribution normal = new NormalDistribution();
        BinomialDistribution binomial = new BinomialDistribution(15_000, 0.05);
        String probit = "workingScale('probit', {working: [0, 1], x: [1, %s]})"
                .formatted(-1 + 4 * normal.cumulativeProbability(1));
        String below = "workingScale('log', {working: [0, 1], x: [4, 5 - Math.E]})";

        assertThat(value(probit + ".natural(-2)")).isCloseTo(-1 + 4 * normal.cumulativeProbability(-2), within(1e-5));
        assertThat(value(probit + ".working(0)")).isCloseTo(normal.inverseCumulativeProbability(0.25), within(1e-5));
        assertThat(value(below + ".working(-5)")).isCloseTo(Math.log(10), within(1e-12));
        assertThat(value("binomialRange(15000, 0.05)[0]")).isEqualTo(binomial.inverseCumulativeProbability(0.005));
        assertThat(value("binomialRange(15000, 0.05)[1]")).isEqualTo(binomial.inverseCumulativeProbability(0.995));
    }

    /** Draws of correlation 0.9. A share near one half of 4,000 has a standard error of 0.008. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.95})
    void regionsHoldTheMassTheyClaim(double mass) throws Exception {
        MadeUpRun run = new MadeUpRun(List.of("a", "b"), 5, "text");
        browser.open(write(run.json(), run.draws(), run.checks()), WIDE);
        browser.evaluate("""
                var gauss = d3.randomNormal.source(d3.randomLcg(1))();
                var cloud = d3.range(4000).map(() => gauss()).map((z) => [1 + 2 * z, 0.9 * z + Math.sqrt(0.19) * gauss()]);
                var inside = (rings) => d3.mean(cloud, (p) => rings.filter((ring) => d3.polygonContains(ring, p)).length % 2);
                """);

        assertThat(value("inside([ellipse({mean: 1, sd: 2}, {mean: 0, sd: 1}, 0.9, %s)])".formatted(mass)))
                .isCloseTo(mass, within(0.024));
        assertThat(value("inside(contourRings(cloud, [%s], 4000)[0])".formatted(mass)))
                .isCloseTo(mass, within(0.024));
    }

    /** Every panel is drawn, wide and narrow, with no hole in the text, no console message and no request. */
    private static void assertSound(Path report, int panels) throws Exception {
        browser.open(report, NARROW);
        for (int width : new int[] {NARROW, WIDE}) {
            browser.resize(width);
            assertThat(browser.console()).isEmpty();
            assertThat(browser.evaluate(PANELS_DRAWN)).hasSize(panels).allMatch(JsonNode::asBoolean);
            assertThat(value("document.documentElement.scrollWidth")).isLessThanOrEqualTo(width);
        }
        String html =
                browser.evaluate("document.querySelector('main').innerHTML").asText();
        assertThat(html.replace("held NaN", "")).doesNotContain("NaN", "undefined", "Infinity", "[object", ">null<");
        assertThat(browser.requests()).containsExactly(report.toUri().toString());
        assertThat(Files.readString(report)).contains("Copyright 2010-2023 Mike Bostock", "Permission to use");
    }

    private static double value(String script) throws Exception {
        return browser.evaluate(script).asDouble(Double.NaN);
    }

    private static double shown(String selector) throws Exception {
        return Double.parseDouble(browser.texts(selector).get(0).replace('\u2212', '-'));
    }

    private Path write(String json, double[][] draws, String checks) throws Exception {
        return Files.writeString(folder.resolve("report.html"), Report.run(json, draws, "[]", checks));
    }

    private Path poisson() throws Exception {
        Files.writeString(folder.resolve("counts.csv"), "y\n2\n1\n3\n2\n0\n2\n");
        return Files.writeString(
                folder.resolve("poisson.yaml"),
                "model: poisson\ndata: counts.csv\nprior: {rate: 'gamma(4, 2)'}\nepsilon: 0\n");
    }
}
