package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrateCommandTest {
    /** A normal model whose sd is near 1. */
    private static final String YAML =
            SmallRun.YAML.replace("lognormal(0, 0.5)", "lognormal(0, 0.2)") + "accuracy: 0.3\n";

    @TempDir
    Path folder;

    @Test
    void passesANarrowEpsilon() throws IOException {
        Cli run = calibrate("--set", "epsilon=0.05", "--datasets", 50).succeeded();

        assertThat(run.out()).contains("90% interval", "50 fitted");
        assertThat(json().path("verdict").asText()).isEqualTo("calibrated");
        assertThat(json().at("/answers/0/parameters/1/ranks")).hasSize(50);
        assertThat(folder.resolve("run-calibration/report.html")).content().contains("histogramBand");
    }

    @Test
    @Tag("sweep")
    void flagsAWideEpsilon() throws IOException {
        Cli run = calibrate("--set", "epsilon=1.5", "--datasets", 50);

        assertThat(run.code()).isEqualTo(ExitCode.SHORT);
        assertThat(run.out()).contains("miscalibrated", "too low for sd");
    }

    @Test
    void resumesToTheBitsOfAnUnbrokenCalibration() throws IOException {
        calibrate("--datasets", 2);
        String ofTwo = Files.readString(folder.resolve("run-calibration/calibration.json"));
        calibrate("--datasets", 4).refused("--resume");
        Cli resumed = calibrate("--datasets", 4, "--resume", "--threads", 1);
        JsonNode answers = json().path("answers");

        assertThat(resumed.err()).containsPattern("Resumed: [1-9]").contains("earlier-1");
        assertThat(folder.resolve("run-calibration/earlier-1/calibration.json")).hasContent(ofTwo);
        assertThat(calibrate("--datasets", 4, "--force", "--threads", 3).out()).isEqualTo(resumed.out());
        assertThat(json().path("answers")).hasSize(1).isEqualTo(answers);
    }

    @Test
    void refusesBadInputAndWritesNothing() throws IOException {
        calibrate("--datasets", 0).refused("--datasets must be from 1");
        calibrate("--set", "model.column=z").refused("no column 'z'");

        assertThat(folder.resolve("run-calibration")).doesNotExist();
    }

    private Cli calibrate(Object... flags) throws IOException {
        return Cli.run(Stream.concat(Stream.of("calibrate", SmallRun.write(folder, YAML)), Arrays.stream(flags))
                .toArray());
    }

    private JsonNode json() throws IOException {
        return new ObjectMapper()
                .readTree(folder.resolve("run-calibration/calibration.json").toFile());
    }
}
