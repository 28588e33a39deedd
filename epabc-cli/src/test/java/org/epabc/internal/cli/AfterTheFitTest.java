package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leave-one-out and derived quantities, in a run's files and in a comparison. */
class AfterTheFitTest {
    private static final String YAML = SmallRun.YAML.replace("epsilon: 0.3", "likelihood: known");
    private static final double[] Y =
            SmallRun.DATA.lines().skip(1).mapToDouble(Double::parseDouble).toArray();

    @TempDir
    Path folder;

    @Test
    void theLogLikelihoodIsThatOfTheFirstDraws() throws IOException {
        Path out = run("run");

        assertThat(Files.readAllLines(out.resolve("loo.csv")).get(0))
                .isEqualTo("label,row,elpd,pareto_k,reliable,residual_y");
        assertThat(column(out, "loo.csv", 1))
                .containsExactly(IntStream.rangeClosed(1, 12).asDoubleStream().toArray());
        assertThat(Arrays.stream(column(out, "loo.csv", 2)).sum())
                .isCloseTo(SmallRun.result(out).at("/loo/elpd").asDouble(), within(1e-9));
        byte[] file = Files.readAllBytes(out.resolve("log-likelihood.npy"));
        assertThat(file).hasSize(128 + 4 * 1000 * 12);
        assertThat(new String(file, 0, 128, StandardCharsets.ISO_8859_1))
                .startsWith(
                        "\u0093NUMPY\u0001\u0000v\u0000{'descr': '<f4', 'fortran_order': True, 'shape': (1000, 12), }")
                .endsWith(" \n");
        double sd = column(out, "draws.csv", 1)[41];
        double z = (Y[5] - column(out, "draws.csv", 0)[41]) / sd;
        assertThat((double) ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getFloat(128 + 4 * (5 * 1000 + 41)))
                .isCloseTo(-z * z / 2 - Math.log(sd * Math.sqrt(2 * Math.PI)), within(1e-5));
    }

    @Test
    void aComparisonTakesTheErrorFromTheChunksOwnDifferences() throws IOException {
        Path free = run("free", "derived.twice=2 * mean");
        Path far = run("far", "prior.mean=fixed(4)");
        Path counted = run("counted", "likelihood=counted", "epsilon=0.3");
        Path blurred = run("blurred", "likelihood=learned", "epsilon=0.3");

        Cli cli = compare(far, free, counted, blurred).succeeded();

        double[] ofFree = column(free, "loo.csv", 2);
        double[] differences = column(far, "loo.csv", 2);
        Arrays.setAll(differences, i -> differences[i] - ofFree[i]);
        double sum = Arrays.stream(differences).sum();
        double squares =
                Arrays.stream(differences).map(x -> Math.pow(x - sum / 12, 2)).sum();
        JsonNode loo = new ObjectMapper()
                .readTree(folder.resolve("both/comparison.json").toFile())
                .get("loo");
        assertThat(loo.at("/0/reference").asText()).endsWith("free");
        assertThat(loo.at("/0/difference").asDouble()).isCloseTo(sum, within(1e-9));
        assertThat(loo.at("/0/differenceError").asDouble()).isCloseTo(Math.sqrt(12 * squares / 11), within(1e-9));
        assertThat(loo.at("/2/reason").asText()).contains("counted likelihood");
        assertThat(loo.at("/3/reason").asText()).contains("different epsilons");
        assertThat(cli.out()).contains("so it predicts better", "No difference in elpd for");

        Files.writeString(far.resolve("loo.csv"), "label\nrow 1\n");
        compare(far, free).refused("loo.csv is missing or damaged");
    }

    @Test
    void aDerivedQuantityIsInTheTableTheResultAndTheDraws() throws IOException {
        Path file = SmallRun.write(folder, YAML + "derived:\n  ratio: mean / sd\n  '=odd, name': log(ratio)\n");

        Cli cli = Cli.run("run", file).succeeded();

        Path out = folder.resolve("run");
        assertThat(Files.readAllLines(out.resolve("draws.csv")).get(0)).isEqualTo("mean,sd,ratio,\"'=odd, name\"");
        double[] ratios = column(out, "draws.csv", 2);
        assertThat(ratios[9]).isEqualTo(column(out, "draws.csv", 0)[9] / column(out, "draws.csv", 1)[9]);
        JsonNode result = SmallRun.result(out);
        assertThat(result.at("/derived/0/mean").asDouble())
                .isCloseTo(Arrays.stream(ratios).average().orElseThrow(), within(1e-9));
        assertThat(result.at("/derived/1/mean").isNull()).isTrue();
        assertThat(result.at("/run/settings/derived/ratio").asText()).isEqualTo("mean / sd");
        assertThat(cli.out()).contains("\nratio ");
        assertThat(cli.err()).contains("Warning (derived-undefined)");
    }

    @Test
    void aBadQuantityIsRefusedWithItsLineBeforeAnyWork() throws IOException {
        Cli.run("run", SmallRun.write(folder, YAML + "derived:\n  a: mean\n  b: maen / sd\n"))
                .refused("line 9", "derived.b", "Did you mean 'mean'?");
        assertThat(folder.resolve("run")).doesNotExist();
    }

    private Path run(String name, String... overrides) throws IOException {
        Path out = folder.resolve(name);
        Cli.run(Stream.concat(
                                Stream.of("run", SmallRun.write(folder, YAML), "--out", out),
                                Arrays.stream(overrides).flatMap(each -> Stream.of("--set", each)))
                        .toArray())
                .succeeded();
        return out;
    }

    private Cli compare(Path... runs) {
        return Cli.run(Stream.concat(Stream.of("compare", "--out", folder.resolve("both")), Arrays.stream(runs))
                .toArray());
    }

    private static double[] column(Path out, String file, int column) throws IOException {
        List<String> lines = Files.readAllLines(out.resolve(file));
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
                .toArray();
    }
}
