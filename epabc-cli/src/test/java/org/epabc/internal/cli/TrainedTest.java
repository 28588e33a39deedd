package org.epabc.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.cli.console.ExitCode;
import org.epabc.internal.family.StandardNormal;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One training of the normal model serves other runs. With the sd fixed at 1, the mean's posterior has a closed form. */
class TrainedTest {
    private static final double ACCURACY = 0.2;
    private static final String TRAINING = SmallRun.YAML.replace("epsilon: 0.3", "accuracy: " + ACCURACY);
    private static final String PRIOR = "prior: {mean: 'normal(0, 1)', sd: fixed(1)}\n";

    @TempDir
    static Path shared;

    private static Path file;
    private static Cli training;

    @TempDir
    Path folder;

    @BeforeAll
    static void train() throws IOException {
        file = shared.resolve("normal.epabc");
        training = Cli.run("train", SmallRun.write(shared, TRAINING), "--out", file, "--rows", 50)
                .succeeded();
    }

    @Test
    void describePrintsWhatTheFileIsValidFor() {
        String description = Cli.run("describe", file).succeeded().out();

        assertThat(description)
                .isEqualTo(training.out())
                .contains("format 1", "On 50 chunks")
                .containsPattern("model +normal")
                .containsPattern("columns +y")
                .containsPattern("mean +-[\\d.]+ to [\\d.]+")
                .containsPattern("sd +0\\.\\d+ to [\\d.]+");
    }

    @Test
    void theFileServesOtherDataAndAnotherPriorWithoutTheModel() throws IOException {
        run(trained(file) + PRIOR, sample(30, 1.5)).succeeded();

        assertThat(result().get("simulations").asLong()).isZero();
        assertThat(result().get("likelihood").asText()).isEqualTo("learned");
        assertPosterior(30 * 1.5, 31);
    }

    @Test
    void withTheModelTheFileIsOnlyTested() throws IOException {
        run("model: normal\nlikelihood: learned\n" + PRIOR, sample(30, 1.5)).succeeded();
        long afresh = result().get("simulations").asLong();

        run("model: normal\n" + trained(file) + PRIOR, sample(30, 1.5)).succeeded();

        assertThat(result().get("simulations").asLong()).isPositive().isLessThan(afresh);
        assertPosterior(30 * 1.5, 31);
    }

    @Test
    void theFolderOfALearnedRunServesNearItsPosterior() throws IOException {
        run("model: normal\nlikelihood: learned\n" + PRIOR, sample(30, 1.5)).succeeded();
        Path first = Files.move(folder.resolve("run"), folder.resolve("first"));

        run(trained(first) + PRIOR.replace("(0, 1)", "(0, 2)"), sample(20, 1.4)).succeeded();

        assertThat(result().get("simulations").asLong()).isZero();
        assertPosterior(20 * 1.4, 20.25);
        assertOutside(
                run(trained(first) + PRIOR.replace("fixed(1)", "fixed(2)"), sample(20, 1.4)), "held sd fixed at 1");
    }

    /** A bias in each row's score moves the mean by the root of the rows, in posterior sds. Sampling adds an error of its own. */
    @Test
    void theStatedErrorGrowsWithTheRowsUntilTheFileFallsShort() throws IOException {
        run(trained(file) + PRIOR + "accuracy: 1\n", sample(200, 0.5)).succeeded();
        double few = statedError();
        run(trained(file) + PRIOR + "accuracy: 1\n", sample(16 * 200, 0.5)).succeeded();
        double many = statedError();

        Cli fine = run(trained(file) + PRIOR + "accuracy: " + many / 2 + "\n", sample(16 * 200, 0.5));

        assertThat(many / few).isBetween(3.0, 5.0);
        assertThat(fine.code()).isEqualTo(ExitCode.SHORT);
        assertThat(fine.err()).contains("Warning (learned-imprecise)", "for more rows");
    }

    @Test
    void beyondItsRegionTheFileIsUsedOnlyWithAWarningOrWithMoreSimulations() throws IOException {
        String wide = trained(file) + PRIOR.replace("(0, 1)", "(0, 100)");

        assertOutside(run(wide, sample(30, 40)), "does not reach as far");
        run("model: normal\n" + wide, sample(30, 40)).succeeded();

        assertPosterior(30 * 40, 30 + 1e-4);
    }

    @Test
    void anotherModelOrToleranceIsRefused() throws IOException {
        run("model: poisson\n" + trained(file) + "prior: {rate: 'gamma(2, 1)'}\n", new double[] {1, 2, 3})
                .refused("line 2", "trained with model 'normal'", "'poisson'");
        run("model: normal\nepsilon: 0.5\n" + trained(file) + PRIOR, sample(5, 0))
                .refused("trained with no epsilon");
        run("model: normal\nlikelihood: known\n" + trained(file) + PRIOR, sample(5, 0))
                .refused("no use for a trained one");
    }

    @ParameterizedTest
    @CsvSource({"flipped, damaged", "truncated, cut short", "oversized, too large", "empty, no trained likelihood"})
    void aSpoiltFileGetsOneMessage(String how, String message) throws IOException {
        Path spoilt = Files.copy(file, folder.resolve("spoilt.epabc"));
        try (RandomAccessFile bytes = new RandomAccessFile(spoilt.toFile(), "rw")) {
            switch (how) {
                case "flipped" -> {
                    bytes.seek(bytes.length() / 2);
                    bytes.write(~Files.readAllBytes(file)[(int) bytes.getFilePointer()]);
                }
                case "truncated" -> bytes.setLength(bytes.length() / 2);
                case "oversized" -> bytes.setLength(300L << 20);
                default -> bytes.setLength(0);
            }
        }

        run(trained(spoilt) + PRIOR, sample(5, 0)).refused("line 1", "spoilt.epabc", message);
        Cli.run("describe", spoilt).refused("spoilt.epabc", message);
        assertThat(folder.resolve("run")).doesNotExist();
    }

    @Test
    void aTrainingReplacesOnlyALikelihoodAndOnlyIfForced() throws IOException {
        Path run = SmallRun.write(folder, TRAINING);
        Path copy = Files.copy(file, folder.resolve("copy.epabc"));

        Cli.run("train", run, "--out", copy).refused("--force");
        Cli.run("train", run, "--out", folder.resolve("data.csv"), "--force").refused("is no trained likelihood");
        Cli.run("train", run, "--out", copy, "--force", "--rows", 0).refused("--rows must be at least 1");
        Cli starved = Cli.run("train", run, "--out", copy, "--force", "--set", "max-simulations=100");

        assertThat(starved.code()).isEqualTo(ExitCode.SHORT);
        assertThat(starved.err()).contains("Warning (budget-spent)", "Nothing was written.");
        assertThat(copy).hasSameBinaryContentAs(file);
        assertThat(folder.resolve("data.csv")).hasContent(SmallRun.DATA);
    }

    @Test
    void aTrainingHasTheSameBitsOnAnyNumberOfThreads() throws IOException {
        Path run = SmallRun.write(folder, TRAINING);
        Path again = folder.resolve("again.epabc");

        for (int threads : new int[] {1, 3}) {
            Cli.run("train", run, "--out", again, "--rows", 50, "--threads", threads, "--force")
                    .succeeded();
            assertThat(again).hasSameBinaryContentAs(file);
        }
    }

    /** The simulations are of {@code y ~ N(mean * dose, 1)}, and every row of the data has the dose 2. */
    @Test
    void aTableOfSimulationsIsLearnedAsItIs() throws IOException {
        Random random = new Random(1);
        Files.writeString(
                folder.resolve("sims.csv"),
                IntStream.range(0, 20_000)
                        .mapToObj(row -> {
                            double mean = 1.5 * random.nextGaussian();
                            return mean + "," + row % 4 + "," + (mean * (row % 4) + random.nextGaussian()) + "\n";
                        })
                        .collect(Collectors.joining("", "mean,dose,y\n", "")));
        String model =
                "model: {name: table, simulations: sims.csv, parameters: {mean: real}, covariates: [dose]}\nprior: {mean: 'normal(0, 1)'}\n";

        run(model, sample(20, 1.5)).succeeded();

        assertThat(result().get("simulations").asLong()).isZero();
        assertPosterior(2 * 20 * 1.5, 4 * 20 + 1);
        run(model.replace("mean: real", "mean: positive").replace("normal(0", "lognormal(0"), sample(20, 1.5))
                .refused("sims.csv", "is not in the parameter's range");
        run(model.replace("[dose]", "[dos]"), sample(20, 1.5)).refused("sims.csv", "'dos'");
    }

    private void assertOutside(Cli cli, String why) {
        assertThat(cli.code()).as(cli.err()).isEqualTo(ExitCode.SHORT);
        assertThat(cli.err()).contains("Warning (outside-training)", why);
    }

    /** The mean and the sd are held to three times the accuracy. */
    private void assertPosterior(double sum, double precision) throws IOException {
        double sd = 1 / Math.sqrt(precision);
        assertThat(result().at("/parameters/0/mean").asDouble()).isCloseTo(sum / precision, within(3 * ACCURACY * sd));
        assertThat(Math.log(result().at("/parameters/0/sd").asDouble() / sd))
                .isCloseTo(0, within(3 * ACCURACY / Math.sqrt(2)));
    }

    private double statedError() throws IOException {
        return result().at("/posterior/monteCarloError/0").asDouble()
                / result().at("/parameters/0/sd").asDouble();
    }

    private JsonNode result() throws IOException {
        return SmallRun.result(folder.resolve("run"));
    }

    private Cli run(String keys, double[] y) throws IOException {
        boolean doses = keys.contains("covariates");
        Files.writeString(
                folder.resolve("data.csv"),
                Arrays.stream(y)
                        .mapToObj(value -> (doses ? "2," : "") + value + "\n")
                        .collect(Collectors.joining("", doses ? "dose,y\n" : "y\n", "")));
        String yaml = keys + "data: data.csv\n" + (keys.contains("accuracy") ? "" : "accuracy: " + ACCURACY);
        return Cli.run("run", Files.writeString(folder.resolve("run.yaml"), yaml), "--force");
    }

    private static String trained(Path path) {
        return "trained: '" + path + "'\n";
    }

    /** Evenly spaced quantiles of a normal law with sd 1, so that their mean is exact. */
    private static double[] sample(int size, double mean) {
        return IntStream.range(0, size)
                .mapToDouble(i -> mean + StandardNormal.quantile((i + 0.5) / size))
                .toArray();
    }
}
