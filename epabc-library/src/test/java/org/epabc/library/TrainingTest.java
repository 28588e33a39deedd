package org.epabc.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A normal mean, whose posterior has a closed form. Answers are held to three times the accuracy asked for. */
class TrainingTest {
    private static final double ACCURACY = 0.2;
    private static final Table LIKE = Table.ofColumn("y", 0.1, -0.4, 1.2);
    private static final double[] DATA = {1.3, 0.2, 2.1, 0.9, 1.6, -0.3, 1.1, 0.7};

    @TempDir
    static Path folder;

    private static Path file;
    private static Training training;

    @BeforeAll
    static void train() {
        file = folder.resolve("new/normal.epabc");
        training = normal().train(LIKE, 20, file);
    }

    @Test
    void aTrainingStatesItsCostAndErrorAndLeavesOneFile() throws IOException {
        assertThat(training.status()).isEqualTo(Status.CONVERGED);
        assertThat(training.warnings()).isEmpty();
        assertThat(training.error()).isStrictlyBetween(0.0, ACCURACY);
        assertThat(training.simulations()).isGreaterThan((long) (20 / (ACCURACY * ACCURACY)));
        try (Stream<Path> files = Files.list(file.getParent())) {
            assertThat(files).containsExactly(file);
        }
    }

    @Test
    void theFileServesOtherDataAndAnotherPriorWithoutTheModel() {
        Result result = EpAbc.fromTrained(file)
                .prior("mean", "normal(0, 1)")
                .accuracy(ACCURACY)
                .fit(DATA);

        assertThat(result.simulations()).isZero();
        assertMean(result, "mean", Arrays.stream(DATA).sum(), DATA.length + 1);
    }

    @Test
    void withTheModelTheFileIsOnlyTested() {
        Result result = normal().trained(file).fit(DATA);

        assertThat(result.simulations())
                .isPositive()
                .isLessThan(normal().fit(DATA).simulations());
        assertMean(result, "mean", Arrays.stream(DATA).sum(), DATA.length + 0.25);
    }

    /** The doses sum to 0, so the intercept and the slope are independent. */
    @Test
    void theFileServesAFormula() {
        double[][] rows = new double[DATA.length][];
        Arrays.setAll(rows, i -> new double[] {i % 2 == 0 ? 1 : -1, DATA[i]});

        Result result = EpAbc.fromTrained(file)
                .prior("mean", Map.of("formula", "1 + dose", "intercept", "normal(0, 1)", "slopes", "normal(0, 0.5)"))
                .accuracy(ACCURACY)
                .fit(Table.ofRows(List.of("dose", "y"), rows));

        assertMean(result, "mean.intercept", Arrays.stream(DATA).sum(), DATA.length + 1);
        assertMean(
                result,
                "mean.dose",
                Arrays.stream(rows).mapToDouble(row -> row[0] * row[1]).sum(),
                DATA.length + 4);
    }

    /** At 30 sds, the row is an outlier at any mean that the others allow, and none of those is likely to be one. */
    @Test
    void anOutlierIsAllowedFor() {
        double[] y =
                DoubleStream.concat(Arrays.stream(DATA), DoubleStream.of(31)).toArray();

        assertMean(normal().outliers(0.02).fit(y), "mean", Arrays.stream(DATA).sum(), DATA.length + 0.25);
    }

    /** Five rows are empty and two are not, so the chance of a failure has the posterior Beta(6, 3). */
    @Test
    void anEmptyRowIsADrawThatFailed() {
        Result result = EpAbc.iid(
                        (theta, random) -> random.nextDouble() < theta[0] ? Double.NaN : random.nextGaussian())
                .prior("chance", "uniform(0, 1)")
                .gaps("censored")
                .accuracy(ACCURACY)
                .fit(0.3, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, -0.5);

        assertThat(result.parameter("chance").mean()).isCloseTo(6.0 / 9, within(3 * ACCURACY * Math.sqrt(18.0 / 810)));
    }

    @Test
    void onlyALikelihoodIsReplaced(@TempDir Path own) throws IOException {
        Path copy = Files.copy(file, own.resolve("copy.epabc"));
        Path notes = Files.writeString(own.resolve("notes.txt"), "mine");

        normal().seed(2).train(LIKE, 20, copy);

        assertThat(Files.mismatch(copy, file)).isNotNegative();
        assertThatThrownBy(() -> normal().train(LIKE, 20, notes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("is no trained likelihood");
        assertThat(notes).hasContent("mine");
    }

    @Test
    void badInputIsRefusedByNameAndLeavesNoFile(@TempDir Path own) {
        Path out = own.resolve("out.epabc");
        Map<String, Runnable> mistakes = Map.of(
                "rows must be at least 1", () -> normal().train(LIKE, 0, out),
                "No likelihood was trained", () -> normal().maxSimulations(100).train(LIKE, 20, out),
                "a training starts from nothing", () -> normal().trained(file).train(LIKE, 20, out),
                "Cannot write", () -> normal().train(LIKE, 20, file.resolve("inside")),
                "There is no file",
                        () -> EpAbc.fromTrained(out)
                                .prior("mean", "normal(0, 1)")
                                .fit(DATA),
                "has the parameters mean, and this run has mean, sd",
                        () -> normal().prior("sd", "fixed(1)").trained(file).fit(DATA),
                "outliers must lie", () -> normal().outliers(2).fit(DATA),
                "Did you mean 'censored'?", () -> normal().gaps("censor"));

        mistakes.forEach((message, mistake) -> assertThatThrownBy(mistake::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message));
        assertThat(own).isEmptyDirectory();
    }

    private static void assertMean(Result result, String name, double sum, double precision) {
        double sd = 1 / Math.sqrt(precision);
        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        assertThat(result.parameter(name).mean()).isCloseTo(sum / precision, within(3 * ACCURACY * sd));
        assertThat(Math.log(result.parameter(name).sd() / sd)).isCloseTo(0, within(3 * ACCURACY / Math.sqrt(2)));
    }

    private static EpAbc normal() {
        return EpAbc.iid((theta, random) -> theta[0] + random.nextGaussian())
                .prior("mean", "normal(0, 2)")
                .accuracy(ACCURACY);
    }
}
