package org.epabc.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.api.Warning;
import org.epabc.result.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResidualsTest {
    static Stream<Arguments> misfits() {
        return Stream.of(
                misfit("vary more than the model allows: their sd is 1.", row -> 1.5 * row.noise()),
                misfit("vary less than the model allows", row -> 0.6 * row.noise()),
                misfit("are skewed to the right", row -> row.random().nextExponential()),
                misfit("grow higher along the rows", row -> row.number() / 200.0 + 0.85 * row.noise()),
                misfit("jump, and are lower from row 30", row -> (row.number() < 304 ? 0 : -1.8) + 0.6 * row.noise()),
                misfit("depend on the row before", row -> -0.5 * row.previous() + 0.87 * row.noise()),
                misfit("grow lower along 'x'", row -> -0.5 * row.x() + 0.87 * row.noise()),
                misfit("are higher at both ends of 'x'", row -> 0.8 * Math.abs(row.x()) + 0.87 * row.noise()),
                misfit("grow more spread along 'x'", row -> 0.8 * Math.exp(0.5 * row.x()) * row.noise()),
                misfit("are lower where 'condition' is '0'", row -> 0.6 * row.condition() + row.noise()),
                misfit("are lower where 'subject' is '17'", row -> (row.subject() == 17 ? -4 : 0) + row.noise()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("misfits")
    void aMisfitIsNamedWithItsPlace(String finding, Trials.Truth truth) {
        Result result = Trials.location("known").fit(Trials.table(400, 1, truth));

        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("poor-fit"))
                .singleElement()
                .extracting(Warning::message)
                .asString()
                .contains("may not fit", "The residuals of 'y' " + finding);
    }

    @ParameterizedTest
    @ValueSource(strings = {"learned", "counted"})
    void soItIsWithoutADensity(String likelihood) {
        Table data = Trials.table(100, 2, row -> row.x() + 0.5 * row.noise());

        Result result = Trials.location(likelihood).accuracy(0.3).fit(data);

        assertThat(warns(result)).isTrue();
        assertThat(result.checks().tests().get(0).finding()).isEqualTo("The residuals of 'y' grow higher along 'x'.");
    }

    @Test
    void anOutlierIsNamed() {
        Table data = Trials.table(100, 2, row -> row.number() == 42 ? 5.5 : 0.85 * row.noise());

        Result result = Trials.location("learned").accuracy(0.3).fit(data);

        assertThat(warns(result)).isTrue();
        assertThat(result.checks().tests().get(0).finding()).endsWith("have an outlier at row 43.");
    }

    @Test
    void aChainIsCheckedAgainstItsPreviousValue() {
        Table data = Trials.table(300, 3, row -> Math.cos(row.previous()) * 2 + 0.8 * row.noise());

        Result result = EpAbc.markov((theta, previous, random) -> theta[0] + random.nextGaussian())
                .prior("mean", "normal(0, 2)")
                .likelihood("learned")
                .accuracy(0.3)
                .fit(data.numbers(0));

        assertThat(result.checks().tests().get(0).against())
                .startsWith("previous ")
                .isNotEqualTo("previous row");
        assertThat(result.checks().rows()[0]).isEqualTo(1);
    }

    @Test
    void rowsThatWereSortedByValueShowNoTrend() {
        double[] y = Trials.table(200, 4, Trials.Row::noise).numbers(0);
        Arrays.sort(y);

        assertThat(warns(Trials.location("known").fit(Table.ofColumn("y", y)))).isFalse();
    }

    @Test
    void theChecksAreTheSameOnAnyNumberOfThreads() {
        Table data = Trials.table(600, 5, row -> row.noise());

        assertThat(Trials.subjects("learned", "halfnormal(1)")
                        .accuracy(0.5)
                        .threads(3)
                        .fit(data)
                        .checks())
                .isNotNull()
                .usingRecursiveComparison()
                .withEqualsForType(Double::equals, Double.class)
                .isEqualTo(Trials.subjects("learned", "halfnormal(1)")
                        .accuracy(0.5)
                        .fit(data)
                        .checks());
    }

    @Test
    void aRightModelRarelyWarns() {
        assertRarelyWarns("known", seed -> Trials.location("known").seed(seed).fit(plain(seed)));
    }

    @Tag("sweep")
    @ParameterizedTest
    @ValueSource(strings = {"learned", "counted"})
    void norDoesItWithoutADensity(String likelihood) {
        assertRarelyWarns(
                likelihood,
                seed -> Trials.location(likelihood).accuracy(0.3).seed(seed).fit(plain(seed)));
    }

    /** With five rows a subject, leaving one out moves the fit, and the residuals of a subject depend on one another. */
    @Tag("sweep")
    @ParameterizedTest
    @ValueSource(strings = {"known", "learned"})
    void norWithSmallGroups(String likelihood) {
        assertRarelyWarns(likelihood + ", in groups", seed -> {
            double[] means = Trials.table(30, -seed, Trials.Row::noise).numbers(0);
            return Trials.subjects(likelihood, "halfnormal(1)")
                    .accuracy(0.3)
                    .seed(seed)
                    .fit(Trials.table(150, seed, row -> means[row.subject()] + row.noise()));
        });
    }

    @Tag("sweep")
    @Test
    void norWithDiscreteOutcomesOfACovariate() {
        assertRarelyWarns(
                "learned, binary",
                seed -> EpAbc.factors((data, context) -> Factors.of(data, context, "y")
                                .conditional(
                                        row -> new double[] {data.number(row, 1)},
                                        (theta, x, random) -> theta[0] * x[0] > random.nextGaussian() ? 1 : 0))
                        .prior("slope", "normal(0, 1)")
                        .likelihood("learned")
                        .accuracy(0.3)
                        .threads(1)
                        .seed(seed)
                        .fit(Trials.table(200, seed, row -> 0.8 * row.x() > row.noise() ? 1 : 0)));
    }

    private static void assertRarelyWarns(String name, LongFunction<Result> fit) {
        long warned = LongStream.rangeClosed(1, 100)
                .mapToObj(fit)
                .filter(result -> result.checks().tests().isEmpty() || warns(result))
                .count();
        System.out.println("A right model (" + name + ") warned in " + warned + " of 100 data sets.");
        assertThat(warned).isLessThanOrEqualTo(10);
    }

    private static Table plain(long seed) {
        return Trials.table(100, seed, row -> 1 + row.noise());
    }

    private static boolean warns(Result result) {
        return result.warnings().stream().anyMatch(warning -> warning.code().equals("poor-fit"));
    }

    private static Arguments misfit(String finding, Trials.Truth truth) {
        return arguments(finding, truth);
    }
}
