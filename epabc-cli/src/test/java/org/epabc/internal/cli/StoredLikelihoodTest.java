package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The likelihood in {@code trained-1} stands for those of format 1 that users keep. Once released, it is never trained anew. */
class StoredLikelihoodTest {
    @TempDir
    Path folder;

    /** Ten counts that sum to 25 make the prior Gamma(2, 1) a Gamma(27, 11). The tolerance is three times the accuracy. */
    @ParameterizedTest
    @ValueSource(strings = {"seed=1", "model=poisson"})
    void itGivesTheConjugatePosteriorWithOrWithoutItsModel(String change) throws IOException, URISyntaxException {
        Cli.run("run", stored("run.yaml"), "--out", folder, "--set", change).succeeded();

        JsonNode rate = SmallRun.result(folder).at("/parameters/0");
        double sd = Math.sqrt(27) / 11;
        assertThat(rate.get("mean").asDouble()).isCloseTo(27.0 / 11, within(3 * 0.3 * sd));
        assertThat(Math.log(rate.get("sd").asDouble() / sd)).isCloseTo(0, within(3 * 0.3 / Math.sqrt(2)));
    }

    @Test
    void itIsDescribed() throws URISyntaxException {
        assertThat(Cli.run("describe", stored("poisson.epabc")).succeeded().out())
                .contains("format 1", "poisson", "rate", "On 10 chunks");
    }

    private static Path stored(String name) throws URISyntaxException {
        return Path.of(
                StoredLikelihoodTest.class.getResource("trained-1/" + name).toURI());
    }
}
