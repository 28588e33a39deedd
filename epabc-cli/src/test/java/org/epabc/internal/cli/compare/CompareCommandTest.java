package org.epabc.internal.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.epabc.internal.cli.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompareCommandTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int[] COUNTS = {5, 3, 0, 2, 0, 3, 2, 3, 6, 1, 2, 1, 2, 1, 3, 3, 3, 5, 2, 4};

    @TempDir
    static Path runs;

    @TempDir
    Path folder;

    @BeforeAll
    static void fitTwoConjugateModels() throws IOException {
        String rows = Arrays.stream(COUNTS).mapToObj(Integer::toString).collect(Collectors.joining("\n"));
        Files.writeString(runs.resolve("counts.csv"), "y\n" + rows + "\n");
        Files.writeString(
                runs.resolve("run.yaml"),
                "model: poisson\ndata: counts.csv\nprior: {rate: 'gamma(2, 1)'}\nepsilon: 0\nfamily: gamma\n");
        fit(runs.resolve("vague"));
        fit(runs.resolve("high"), "--set", "prior.rate=gamma(20, 4)", "--seed", "2");
    }

    @Test
    void theBayesFactorOfConjugateModelsIsWithinThreeErrors() throws IOException {
        Cli cli = compare(runs.resolve("high"), runs.resolve("vague")).succeeded();

        JsonNode high = comparison().at("/runs/0");
        double exact = logEvidence(20, 4) - logEvidence(2, 1);
        double error = high.get("logBayesFactorError").asDouble();
        assertThat(error).isBetween(1e-4, 0.25);
        assertThat(high.get("logBayesFactor").asDouble()).isCloseTo(exact, within(3 * error));
        assertThat(high.get("reference").asText()).endsWith("vague");
        assertThat(comparison().get("verdict").asText()).isEqualTo("favoured");
        assertThat(cli.out())
                .contains(ComparisonTable.decimals(high.get("logBayesFactor").asDouble()), "vague' leads");
    }

    @Test
    void runsOnOtherDataHaveNoBayesFactor() throws IOException {
        Path data = Files.writeString(
                folder.resolve("other.csv"),
                Files.readString(runs.resolve("counts.csv")).replace('6', '4'));
        fit(folder.resolve("other"), "--set", "data=" + data);

        assertIncomparable(runs.resolve("vague"), folder.resolve("other"), "other-observations");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            composite-evidence  | {"composite": true}
            unfinished-evidence | {"status": "budget-spent"}
            no-evidence         | {"logEvidence": null}
            other-epsilon       | {"epsilon": 0.25}
            other-norm          | {"run": {"settings": {"norm": "maximum"}}}
            other-scaling       | {"diagnostics": {"summaryScales": [2, 3]}}
            """)
    void saysWhyEvidencesCannotBeCompared(String code, String change) throws IOException {
        String ball = "{\"epsilon\": 0.5, \"diagnostics\": {\"summaryScales\": []}}";
        assertIncomparable(edited("a", ball), edited("b", ball, change), code);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void theNormDoesNotMatterForSingleNumbers(double epsilon) throws IOException {
        String ball = "{\"epsilon\": " + epsilon + "}";
        compare(edited("a", ball), edited("b", ball, "{\"run\": {\"settings\": {\"norm\": \"maximum\"}}}"))
                .succeeded();

        assertThat(comparison().at("/runs/1/logBayesFactor").doubleValue()).isZero();
        assertThat(comparison().get("verdict").asText()).isEqualTo("undecided");
    }

    @Test
    void runsAreComparedWithinTheirGroups() throws IOException {
        compare(
                        withEvidence("a", -5000, 0.3),
                        edited("odd", "{\"observations\": \"x\"}"),
                        withEvidence("b", -4998, 0.4))
                .succeeded();

        JsonNode first = comparison().at("/runs/0");
        assertThat(comparison().get("verdict").asText()).isEqualTo("partial");
        assertThat(first.get("logBayesFactor").asDouble()).isEqualTo(-2);
        assertThat(first.get("logBayesFactorError").asDouble()).isCloseTo(0.5, within(1e-12));
        assertThat(first.get("probability").asDouble()).isCloseTo(1 / (1 + Math.exp(2)), within(1e-12));
        assertThat(comparison().at("/runs/1").hasNonNull("probability")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"-12, 0.1, favoured", "-12, 0.8, undecided", "-10.5, 0.01, undecided", "-12, null, undecided"})
    void aLeadMustBeLargeAndBeyondItsError(double second, String error, String verdict) throws IOException {
        compare(withEvidence("a", -10, 0), withEvidence("b", second, error)).succeeded();

        assertThat(comparison().get("verdict").asText()).isEqualTo(verdict);
    }

    /** The best run has one parameter and a penalty of 40, so a lead needs 80. */
    @ParameterizedTest
    @CsvSource({"1100, favoured", "1050, undecided"})
    void compositeLikelihoodsAreRankedByTheirCriterion(double second, String verdict) throws IOException {
        Cli cli = compare(withCriterion("worse", second, "same"), withCriterion("better", 1000, "same"))
                .succeeded();

        assertThat(comparison().at("/ranking/0/name").asText()).endsWith("better");
        assertThat(comparison().at("/ranking/1/behind").asDouble()).isEqualTo(second - 1000);
        assertThat(comparison().get("verdict").asText()).isEqualTo(verdict);
        assertThat(cli.out()).contains("CLIC").doesNotContain("NA");
        assertThat(cli.err()).doesNotContain("composite-evidence");
    }

    @Test
    void likelihoodsUnderOtherMarginsAreNotRanked() throws IOException {
        assertIncomparable(withCriterion("a", 1000, "own"), withCriterion("b", 900, "surfaces"), "other-margins");
        assertThat(comparison().get("ranking")).isEmpty();
    }

    @Test
    void refusesWhatIsNotTwoRuns() throws IOException {
        Path vague = runs.resolve("vague");
        Path cut = Files.writeString(
                folder.resolve("cut.json"),
                Files.readString(vague.resolve("result.json")).substring(0, 200));

        compare(vague).refused("two or more");
        compare(vague, vague.resolve("result.json")).refused("the same run");
        compare(vague, folder).refused("result.json does not exist");
        compare(vague, cut).refused("cut.json", "damaged");
        compare(vague, runs.resolve("counts.csv")).refused("not a result");
        compare(vague, edited("empty", "{\"parameters\": []}")).refused("not a result");
        compare(vague, edited("newer", "{\"format\": 2}")).refused("format 2");
        compare(vague, edited("refined", "{\"refined\": {}}")).refused("draws.csv");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void replacesAComparisonButNeverARunsReport() throws IOException {
        Path vague = runs.resolve("vague");
        String report = Files.readString(vague.resolve("report.html"));

        compare(vague, runs.resolve("high")).succeeded();
        compare(runs.resolve("high"), vague).succeeded();
        Cli.run("compare", vague, runs.resolve("high"), "--out", vague).refused("--out");

        assertThat(comparison().at("/runs/0/name").asText()).endsWith("high");
        assertThat(Files.readString(vague.resolve("report.html"))).isEqualTo(report);
    }

    private void assertIncomparable(Path a, Path b, String code) throws IOException {
        Cli cli = compare(a, b).succeeded();

        assertThat(cli.err()).contains("Warning (" + code + ")");
        assertThat(cli.out()).contains("No two of these runs have a Bayes factor");
        assertThat(comparison().findValues("logBayesFactor")).hasSize(2).allMatch(JsonNode::isNull);
    }

    /** The closed form for Poisson counts under a Gamma prior. */
    private static double logEvidence(double shape, double rate) {
        double total = Arrays.stream(COUNTS).sum();
        return shape * Math.log(rate)
                - Gamma.logGamma(shape)
                + Gamma.logGamma(shape + total)
                - (shape + total) * Math.log(rate + COUNTS.length)
                - Arrays.stream(COUNTS).mapToDouble(y -> Gamma.logGamma(y + 1)).sum();
    }

    private static void fit(Path out, String... flags) {
        Cli.run(Stream.concat(Stream.of("run", runs.resolve("run.yaml"), "--out", out), Stream.of(flags))
                        .toArray())
                .succeeded();
    }

    private Cli compare(Path... folders) {
        return Cli.run(Stream.concat(Stream.of("compare", "--out", folder.resolve("out")), Stream.of(folders))
                .toArray());
    }

    private JsonNode comparison() throws IOException {
        return JSON.readTree(folder.resolve("out/comparison.json").toFile());
    }

    private Path withEvidence(String name, double log, Object error) throws IOException {
        return edited(name, "{\"logEvidence\": " + log + ", \"logEvidenceError\": " + error + "}");
    }

    private Path withCriterion(String name, double value, String margins) throws IOException {
        return edited(name, """
                {"composite": true,
                 "notes": {"clic": {"value": %s, "logLikelihood": %s, "penalty": 40}, "margins": {"digest": "%s"}}}
                """.formatted(value, 40 - value / 2, margins));
    }

    /** A copy of a real result with some top-level fields replaced. */
    private Path edited(String name, String... changes) throws IOException {
        ObjectNode result =
                (ObjectNode) JSON.readTree(runs.resolve("vague/result.json").toFile());
        for (String change : changes) {
            result.setAll((ObjectNode) JSON.readTree(change));
        }
        Path copy = Files.createDirectory(folder.resolve(name));
        Files.writeString(copy.resolve("result.json"), result.toString());
        return copy;
    }
}
