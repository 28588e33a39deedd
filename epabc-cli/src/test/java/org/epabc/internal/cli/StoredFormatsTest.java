package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The files in {@code format-1} stand for those that users keep, so they are never regenerated. Long lists are cut short.
 * The journal holds only batches that no engine asks for, as after a new revision, so the engine is free to change.
 */
class StoredFormatsTest {
    @TempDir
    static Path folder;

    private static Path stored;
    private static Cli resumed;

    @BeforeAll
    static void resumeTheStoredRun() throws IOException, URISyntaxException {
        stored = Path.of(StoredFormatsTest.class.getResource("format-1").toURI());
        resumed = SmallRun.resume(stored, folder);
    }

    @Test
    void theResumeNamesTheReleaseAndWhatItCouldReuse() {
        assertThat(resumed.err())
                .contains("The checkpoint was written by epabc 0.1.0")
                .containsPattern("Resumed: 0 of \\d+ batches came from the checkpoint, which held 2 from epabc 0.1.0");
    }

    @Test
    void theRunFileKeepsItsMeaning() throws IOException {
        JsonNode then = SmallRun.result(stored);
        JsonNode now = SmallRun.result(folder);
        for (int j = 0; j < 2; j++) {
            String error = "/posterior/monteCarloError/" + j;
            double tolerance =
                    4 * Math.hypot(now.at(error).asDouble(), then.at(error).asDouble());
            assertThat(now.at("/posterior/mean/" + j).asDouble())
                    .isCloseTo(then.at("/posterior/mean/" + j).asDouble(), within(tolerance));
        }
    }

    @Test
    void aResultKeepsEveryFieldAndColumn() throws IOException {
        assertHasEveryField(SmallRun.result(folder), SmallRun.result(stored), "");
        assertThat(SmallRun.result(folder).get("format").asInt()).isEqualTo(1);
        for (String name : List.of("draws.csv", "trace.csv")) {
            assertThat(Files.readString(folder.resolve(name)))
                    .startsWith(Files.readAllLines(stored.resolve(name)).get(0));
        }
    }

    @Test
    void theStoredResultCanBeComparedWithANewOne(@TempDir Path out) throws IOException {
        Cli.run("compare", stored, folder, "--out", out).succeeded();

        JsonNode comparison =
                new ObjectMapper().readTree(out.resolve("comparison.json").toFile());
        assertThat(comparison.get("verdict").asText()).isEqualTo("undecided");
    }

    static void assertHasEveryField(JsonNode now, JsonNode then, String path) {
        assertThat(now.getNodeType()).as(path).isEqualTo(then.getNodeType());
        if (path.equals("/run/inputs")) {
            return;
        }
        then.properties()
                .forEach(field ->
                        assertHasEveryField(now.path(field.getKey()), field.getValue(), path + "/" + field.getKey()));
        if (then.isArray() && !then.isEmpty()) {
            assertHasEveryField(now.path(0), then.get(0), path + "/0");
        }
    }
}
