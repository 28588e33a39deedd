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

    /** Four rows share a hidden level, so their mean of 1.675 tells the parameter with the variance 1.25, and the level with 0.25. */
    @Test
    void oneOfWholeSeriesGivesItsPosteriorAndForecastWithoutItsScript() throws IOException, URISyntaxException {
        Cli.run("run", stored("series/run.yaml"), "--out", folder).succeeded();

        JsonNode result = SmallRun.result(folder);
        double sd = Math.sqrt(1 / (0.25 + 0.8));
        assertThat(result.at("/parameters/0/mean").asDouble()).isCloseTo(0.8 * 1.675 * sd * sd, within(3 * 0.15 * sd));
        assertThat(result.at("/parameters/0/sd").asDouble()).isCloseTo(sd, within(2 * 0.15 * sd));
        assertThat(result.at("/forecast/1/mean").asDouble()).isCloseTo(4 * 1.675 / 4.2, within(0.2));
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
