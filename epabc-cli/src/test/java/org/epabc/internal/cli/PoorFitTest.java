package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoorFitTest {
    @Test
    void overdispersedCountsGetTheWarningWithAdvice(@TempDir Path folder) throws IOException {
        Path file =
                SmallRun.write(folder, "{model: poisson, data: data.csv, prior: {rate: 'gamma(4, 1)'}, epsilon: 0}");
        Files.writeString(folder.resolve("data.csv"), "y\n" + "0\n9\n4\n".repeat(6));

        assertThat(Cli.run("run", file).succeeded().err()).contains("Warning (poor-fit)");

        assertThat(SmallRun.result(folder.resolve("run")).get("warningDetails").findValuesAsText("code"))
                .contains("poor-fit");
    }
}
