package org.epabc.internal.cli.runfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.internal.plugins.Kind;
import org.epabc.internal.plugins.Registry;
import org.epabc.internal.run.Choice;
import org.epabc.internal.run.Epsilon;
import org.epabc.internal.run.RunSpec;
import org.epabc.internal.run.Settings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunFileTest {
    private static final Registry REGISTRY = Registry.load(List.of());

    @TempDir
    Path folder;

    @AfterAll
    static void closeRegistry() {
        REGISTRY.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e6", "1_000_000", "1.0E+6", "'1000000'"})
    void numbersMayBeSpeltInSeveralWays(String million) throws IOException {
        assertThat(read("max-simulations: " + million).settings().maxSimulations())
                .isEqualTo(1_000_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"no", "on", "007", "1e3", "2024-01-01", "1:30"})
    void aNameStaysAsTyped(String name) throws IOException {
        RunSpec spec = read("model: {name: regression, response: " + name + ", covariates: [" + name + "]}\nprior:\n  "
                        + name + ": fixed(1)")
                .spec(REGISTRY, 1);
        assertThat(spec.model().options()).isEqualTo(Map.of("response", name, "covariates", List.of(name)));
        assertThat(spec.prior().laws()).containsOnlyKeys(name);
    }

    @Test
    void aNewerFormatIsRefusedBeforeItsUnknownKeys() throws IOException {
        RunFile current = read("format: 1\nseed: 3");
        assertThat(current.settings().seed()).isEqualTo(3);
        assertThatThrownBy(() -> read("novelty: 1\nformat: 2")).hasMessageContainingAll("line 2", "has format 2");
        assertThatThrownBy(() -> current.with("format=2", "--set")).hasMessageContaining("has format 2");
    }

    @Test
    void priorsMayStandBetweenBracesAndBeSharedByAnAlias() throws IOException {
        RunFile file = read("model: normal\nprior: {a: &wide normal(0, 1), b: truncnormal(0,1, -1, 1), c: *wide}");
        assertThat(file.spec(REGISTRY, 1).prior().laws())
                .isEqualTo(Map.of("a", "normal(0, 1)", "b", "truncnormal(0, 1, -1, 1)", "c", "normal(0, 1)"));
    }

    @Test
    void aCommaWithinParenthesesCutsNeitherAMapNorAList() {
        String yaml = "{a: f(g(0, 1), h(2), 3), b: [max(x, min(y, z)) > 0, 'f(', 'x)', rain (mm, wind]}";
        assertThat(YamlReader.read(yaml, line -> Origin.flag("")))
                .extracting(Node::plain)
                .isEqualTo(Map.of(
                        "a",
                        "f(g(0, 1), h(2), 3)",
                        "b",
                        List.of("max(x, min(y, z)) > 0", "f(", "x)", "rain (mm", "wind")));
    }

    @Test
    void aNameWithControlCharactersIsShownOnOneLine() {
        assertThatThrownBy(() -> read("\"se\\ned\\e\": 1")).hasMessageContaining("unknown key 'se ed '");
    }

    @Test
    void aMergeKeyGivesWayToOwnKeysAndToEarlierMaps() throws IOException {
        RunFile file = read("""
                x-first: &first {a: normal(1, 1), b: normal(1, 1), c: normal(1, 1), gone: fixed(1)}
                x-second: &second {c: normal(2, 1), d: normal(2, 1), dropped: fixed(2)}
                <<: {model: normal}
                prior:
                  a: normal(0, 1)
                  gone: null
                  <<: [*first, *second]
                  b: normal(0, 1)
                  dropped: null
                """);
        assertThat(file.spec(REGISTRY, 1).prior().laws())
                .isEqualTo(Map.of("a", "normal(0, 1)", "b", "normal(0, 1)", "c", "normal(1, 1)", "d", "normal(2, 1)"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "prior: {<<: wide} | the merge key << takes a map",
                "prior: {<<: {a: 1}, <<: {b: 1}} | as in <<: [*a, *b]",
                "common: &common {block: 2} | call it 'x-common'",
                "model: {covariates: a, b} | a comma starts the next key",
                "epsilon: {acceptance: 0,05} | The decimal mark is a point",
                "prior: {a: normal(0, 1, b: fixed(1)} | lacks its closing parenthesis"
            })
    void aSlipWithMergesOrCommasIsNamed(String yaml, String cause) {
        assertThatThrownBy(() -> read(yaml)).hasMessageContainingAll("line 1", cause);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true", "windows-1252, false"})
    void anyEditorsEncodingAndLineEndsAreRead(String charset, boolean marked) throws IOException {
        String text =
                (marked ? "\uFEFF" : "") + "# Zürich\r\nmodel:\r\n\u00a0 name:\tnormal\t# tabs\r\n  column: Höhe\r\n";
        Path file = Files.write(folder.resolve("run.yaml"), text.getBytes(Charset.forName(charset)));
        assertThat(RunFile.read(file).choice(Kind.MODEL, REGISTRY))
                .isEqualTo(new Choice("normal", Map.of("column", "Höhe")));
    }

    @Test
    void changingANameDropsTheOptionsOfTheFileOnly() throws IOException {
        RunFile file = read("scheduler: {name: block-parallel, block: 4}\nupdater: recycling");

        assertThat(set(file, "scheduler.name=parallel").choice(Kind.SCHEDULER, REGISTRY))
                .isEqualTo(Choice.of("parallel"));
        assertThat(set(file, "scheduler=parallel").choice(Kind.SCHEDULER, REGISTRY))
                .isEqualTo(Choice.of("parallel"));
        assertThat(set(file, "scheduler.name=block-parallel")
                        .choice(Kind.SCHEDULER, REGISTRY)
                        .options())
                .containsEntry("block", "4");
        assertThat(set(file, "updater.accepted=50", "updater.name=rejection").choice(Kind.UPDATER, REGISTRY))
                .isEqualTo(new Choice("rejection", Map.of("accepted", "50")));
    }

    @Test
    void overridesReachNestedKeysAndRestoreDefaults() throws IOException {
        RunFile file = set(
                read("model: normal\nepsilon: 0.5\ndamping: 0.2"),
                "epsilon.acceptance=0.05",
                "damping=null",
                "prior.Sepal.Length=normal(0, 1)",
                "model.column=a #1: b=c",
                "scheduler={block: 3}");

        assertThat(file.settings())
                .isEqualTo(
                        Settings.builder().epsilon(new Epsilon.Acceptance(0.05)).build());
        RunSpec spec = file.spec(REGISTRY, 1);
        assertThat(spec.prior().laws()).isEqualTo(Map.of("Sepal.Length", "normal(0, 1)"));
        assertThat(spec.model()).isEqualTo(new Choice("normal", Map.of("column", "a #1: b=c")));
        assertThat(spec.scheduler()).isEqualTo(new Choice("block-parallel", Map.of("block", "3")));
    }

    @Test
    void pathsAreRelativeToWhereTheyWereWritten() throws IOException {
        Path beside = Files.createFile(folder.resolve("pom.xml"));
        RunFile file = read("model: {name: schlather, stations: pom.xml}\ndata: pom.xml");

        assertThat(set(file, "data=pom.xml").data()).isEqualTo(Path.of("pom.xml"));
        assertThat(set(file, "data=pom.xml").choice(Kind.MODEL, REGISTRY).options())
                .containsEntry("stations", beside.toString());
        assertThat(set(file, "model.stations=pom.xml").data()).isEqualTo(beside);
        assertThat(set(file, "model.stations=pom.xml")
                        .choice(Kind.MODEL, REGISTRY)
                        .options())
                .containsEntry("stations", "pom.xml");
    }

    @ParameterizedTest
    @CsvSource({
        "90s, PT90S",
        "10m, PT10M",
        "1.5h, PT90M",
        "1h30m, PT90M",
        "2 Days, PT48H",
        "250ms, PT0.25S",
        "1e3 s, PT1000S"
    })
    void durationsAreReadAsPeopleWriteThem(String text, Duration expected) {
        assertThat(Durations.parse(text)).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "10", "0s", "-1m", "1h30", "1,5h", "1 fortnight", "1e999s", "36526d"})
    void otherTextsAreNoDurations(String text) {
        assertThat(Durations.parse(text)).isEmpty();
    }

    @Test
    void fuzzedDurationsAreUsableOrRefused() {
        SplittableRandom random = new SplittableRandom(1);
        List<Duration> accepted = Stream.generate(
                        () -> jumble(random, "0|1|25|9999999|.|e|-|+|_| |s|m|h|d|ms|min|\u0663|:", 5))
                .limit(20_000)
                .flatMap(text -> Durations.parse(text).stream())
                .toList();
        assertThat(accepted).hasSizeGreaterThan(100).allMatch(time -> time.toNanos() > 0);
    }

    @Test
    void fuzzedOverridesGiveARunOrAMessageWithItsPlace() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        RunFile file = read("model: normal\nprior: {mean: normal(0, 1)}\nscheduler: {block: 2}");
        String values = "1|0.5|-|e|null|auto|normal|(|)|{|}|[|]|,|: | |'|\"|\\|x|&a |*a|!|? |\n|\t|\0|name|#|%|=";
        int accepted = 0;
        for (int i = 0; i < 10_000; i++) {
            String assignment = RunFile.KEYS.get(random.nextInt(RunFile.KEYS.size()))
                    + (random.nextBoolean() ? "" : jumble(random, ".|.name|.block|.acceptance|.mean|=", 2))
                    + "=" + jumble(random, values, 6);
            try {
                RunFile changed = file.with(assignment, "--set");
                changed.describeSettings();
                changed.spec(REGISTRY, 1);
                changed.tableFormat();
                changed.plugins();
                accepted++;
            } catch (InputException refusal) {
                assertThat(refusal).as(assignment).hasMessageMatching("(?s)(--set|.*run\\.yaml.*): .+");
            }
        }
        assertThat(accepted).isBetween(100, 9_900);
    }

    private static String jumble(SplittableRandom random, String pieces, int most) {
        String[] choices = pieces.split("\\|", -1);
        return random.ints(1 + random.nextInt(most), 0, choices.length)
                .mapToObj(i -> choices[i])
                .collect(Collectors.joining());
    }

    private static RunFile set(RunFile file, String... assignments) {
        RunFile changed = file;
        for (String assignment : assignments) {
            changed = changed.with(assignment, "--set " + assignment);
        }
        return changed;
    }

    private RunFile read(String yaml) throws IOException {
        return RunFile.read(Files.writeString(folder.resolve("run.yaml"), yaml));
    }
}
