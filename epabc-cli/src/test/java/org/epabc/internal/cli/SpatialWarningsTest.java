package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.cli.console.ExitCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a run of a spatial model says of the guesses and the fallbacks that it made. */
class SpatialWarningsTest {
    @TempDir
    Path folder;

    /** The fresh JVM lacks the vector module, and the table has two columns that could hold the maxima. */
    @Test
    void theScalarKernelAndTheChosenColumnAreNamed() throws IOException, InterruptedException {
        Random random = new Random(1);
        Files.writeString(folder.resolve("stations.csv"), "station,x,y\ns0,0,0\ns1,1,0\ns2,0,2\ns3,3,3\ns4,4,1\n");
        Files.writeString(
                folder.resolve("data.csv"),
                IntStream.range(0, 150)
                        .mapToObj(k -> "s" + k % 5 + "," + (1980 + k / 5) + ","
                                + (30 - 8 * Math.log(random.nextExponential())) + "," + random.nextDouble(5, 9) + "\n")
                        .collect(Collectors.joining("", "station,year,maximum,wind\n", "")));
        Path run = Files.writeString(folder.resolve("run.yaml"), """
                model: {name: schlather, stations: stations.csv}
                data: data.csv
                prior: {smoothness: fixed(1), range: "lognormal(0, 1)"}
                max-simulations: 100
                """);

        Cli cli = Cli.finish(Cli.process(List.of(), "run", run), folder);

        assertThat(cli.code()).as(cli.err()).isEqualTo(ExitCode.SHORT);
        assertThat(cli.err()).contains("Warning (scalar-kernel)", "Warning (column-chosen)", "'maximum' was taken");
    }
}
