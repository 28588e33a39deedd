package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The files in {@code release-0.2.0} are a learned, grouped run of that release, so they are never regenerated. Long lists
 * are cut short, and the journal is cut to two batches of draws and one training.
 */
class StoredGroupsTest {
    @TempDir
    static Path folder;

    private static Path stored;
    private static Cli resumed;

    @BeforeAll
    static void resumeTheStoredRun() throws IOException, URISyntaxException {
        stored = Path.of(StoredGroupsTest.class.getResource("release-0.2.0").toURI());
        resumed = SmallRun.resume(stored, folder);
    }

    @Test
    void theResumeMixesInNoDrawAndNoTrainingOfTheRelease() {
        assertThat(resumed.err())
                .contains("The checkpoint was written by epabc 0.2.0")
                .containsPattern("Resumed: 0 of \\d+ batches came from the checkpoint, which held 3 from epabc 0.2.0");
    }

    @Test
    void theRunFileKeepsItsMeaning() throws IOException {
        JsonNode then = SmallRun.result(stored);
        JsonNode now = SmallRun.result(folder);

        for (int j = 0; j < then.get("parameters").size(); j++) {
            String error = "/refined/monteCarloError/" + j;
            double tolerance =
                    4 * Math.hypot(now.at(error).asDouble(), then.at(error).asDouble());
            assertThat(now.at("/refined/mean/" + j).asDouble())
                    .isCloseTo(then.at("/refined/mean/" + j).asDouble(), within(tolerance));
        }
        // A group's value has no stated error. Both runs asked for an accuracy of 0.2 sd.
        for (int k = 0; k < then.get("groups").size(); k++) {
            JsonNode own = then.at("/groups/" + k);
            assertThat(now.at("/groups/" + k + "/mean").asDouble())
                    .isCloseTo(
                            own.get("mean").asDouble(),
                            within(3 * 0.2 * own.get("sd").asDouble()));
        }
        double error = Math.hypot(
                now.get("logEvidenceError").asDouble(),
                then.get("logEvidenceError").asDouble());
        assertThat(now.get("logEvidence").asDouble())
                .isCloseTo(then.get("logEvidence").asDouble(), within(4 * error));
    }

    @Test
    void aResultKeepsEveryFieldNameAndColumn() throws IOException {
        JsonNode then = SmallRun.result(stored);
        JsonNode now = SmallRun.result(folder);

        // A number that is unknown is null in any release. Markov chains have no Pareto k, and a pass on a learned
        // density has no error of its own.
        ((ObjectNode) then.get("refinement")).putNull("paretoK");
        ((ObjectNode) then.at("/diagnostics/passes/0")).putNull("error");
        StoredFormatsTest.assertHasEveryField(now, then, "");
        for (String list : List.of("parameters", "groups")) {
            assertThat(now.get(list).findValuesAsText("name"))
                    .isEqualTo(then.get(list).findValuesAsText("name"));
            assertThat(now.get(list).findValuesAsText("scale"))
                    .isEqualTo(then.get(list).findValuesAsText("scale"));
        }
        for (String name : List.of("draws.csv", "groups.csv", "trace.csv")) {
            assertThat(Files.readAllLines(folder.resolve(name)).get(0))
                    .isEqualTo(Files.readAllLines(stored.resolve(name)).get(0));
        }
    }

    @Test
    void theStoredResultCanBeComparedWithANewOne(@TempDir Path out) throws IOException {
        Cli.run("compare", stored, folder, "--out", out).succeeded();

        JsonNode comparison =
                new ObjectMapper().readTree(out.resolve("comparison.json").toFile());
        assertThat(comparison.get("verdict").asText()).isEqualTo("undecided");
    }

    @Test
    void dataCanBeSimulatedFromTheStoredResult() {
        assertThat(Cli.run("simulate", "--from", stored, "--datasets", 2)
                        .succeeded()
                        .out())
                .startsWith("dataset,site,dose,y\n1,north,low,")
                .hasLineCount(1 + 2 * 24);
    }

    @Test
    void theStoredRunIsSaidToHoldNoLikelihood(@TempDir Path out) {
        Cli.run("run", stored.resolve("run.yaml"), "--out", out, "--set", "trained=" + stored)
                .refused("holds no likelihood.epabc");
    }
}
