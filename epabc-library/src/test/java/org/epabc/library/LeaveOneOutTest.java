package org.epabc.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.epabc.api.Factors;
import org.epabc.api.Table;
import org.epabc.result.Checks;
import org.epabc.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against the closed forms of Gaussian models. */
class LeaveOneOutTest {
    private static final Table DATA = Trials.table(20, 1, row -> 1 + row.noise());

    @ParameterizedTest
    @CsvSource({"known, 0.15", "learned, 0.4"})
    void theTermsAreTheConjugatePredictiveDensities(String likelihood, double tolerance) {
        Checks.Loo loo = Trials.location(likelihood).fit(DATA).checks().loo();

        double[] exact = exactTerms(DATA.numbers(0));
        assertThat(loo.pointwise()).containsExactly(exact, within(0.1));
        assertThat(loo.elpd()).isCloseTo(Arrays.stream(exact).sum(), within(tolerance));
        double mean = Arrays.stream(exact).average().orElseThrow();
        double variance = Arrays.stream(exact).map(x -> (x - mean) * (x - mean)).sum() / 19;
        assertThat(loo.se()).isCloseTo(Math.sqrt(20 * variance), within(0.15));
        assertThat(loo.effectiveParameters()).isBetween(0.5, 1.6);
        assertThat(loo.unreliable()).isZero();
        assertThat(loo.learningError() > 0).isEqualTo(likelihood.equals("learned"));
    }

    @Test
    void soAreThoseOfAModelThatIsOnlyADensityAndOfManyRows() {
        Table many = Trials.table(30_000, 2, row -> 1 + row.noise());
        Checks.Loo loo = EpAbc.factors((data, context) ->
                        Factors.of(data, context, "y").density((theta, y) -> Trials.logNormal(y[0], theta[0], 1)))
                .prior("mean", "normal(0, 2)")
                .likelihood("known")
                .accuracy(0.3)
                .fit(many)
                .checks()
                .loo();

        assertThat(loo.elpd())
                .isCloseTo(Arrays.stream(exactTerms(many.numbers(0))).sum(), within(0.5));
        assertThat(loo.unreliable()).isZero();
        assertThat(loo.logLikelihood()[0]).hasSize(100);
    }

    @Test
    void theResidualsLeaveTheirRowOut() {
        Table few = Trials.table(6, 3, row -> 1 + row.noise());
        double[] y = few.numbers(0);

        Checks checks = Trials.location("learned").fit(few).checks();

        // With the row left in, they would be about a sixth smaller.
        double[] exact = IntStream.range(0, y.length)
                .mapToDouble(i -> (y[i] - predictive(y, i)[0]) / Math.sqrt(predictive(y, i)[1]))
                .toArray();
        assertThat(checks.residuals()).extracting(Checks.Residuals::name).containsExactly("y");
        assertThat(checks.residuals().get(0).values()).containsExactly(exact, within(0.08));
    }

    /** Given its subject's other rows, with the population known. The subjects take turns, and the terms keep the rows' order. */
    @Test
    void aGroupsRowIsPredictedFromItsOthers() {
        Table drawn = Trials.table(40, 4, row -> Math.sin(row.number() % 8) + row.noise());
        double[] y = drawn.numbers(0);
        Table data = Table.ofRows(
                List.of("y", "subject"),
                IntStream.range(0, 40).mapToObj(i -> new double[] {y[i], i % 8}).toArray(double[][]::new));

        Result result = Trials.subjects("known", "fixed(1)")
                .prior("mean", Map.of("mean", "normal(0, 0.001)", "sd", "fixed(1)"))
                .fit(data);

        Checks.Loo loo = result.checks().loo();
        for (int i = 0; i < y.length; i++) {
            double others = -y[i];
            for (int k = i % 8; k < y.length; k += 8) {
                others += y[k];
            }
            assertThat(loo.pointwise()[i]).isCloseTo(Trials.logNormal(y[i], others / 5, 1.2), within(0.15));
            assertThat((double) loo.logLikelihood()[i][7])
                    .isCloseTo(Trials.logNormal(y[i], result.groupDraws()[7][i % 8], 1), within(1e-5));
        }
        assertThat(result.checks().rows())
                .containsExactly(IntStream.range(0, 40).toArray());
    }

    @Test
    void aRowThatDecidesThePosteriorIsUnreliable() {
        Checks.Loo loo = Trials.location("known")
                .fit(Table.ofColumn("y", 0.1, -0.3, 0.2, 12))
                .checks()
                .loo();

        assertThat(loo.paretoK()[3]).isGreaterThan(0.7);
        assertThat(loo.reliable()[3]).isFalse();
        assertThat(loo.unreliable()).isPositive();
    }

    @Test
    void theTermsHaveTheUniformLawOfOutliers() {
        double[] y = DATA.numbers(0);
        y[4] = 50;
        double range = 50 - Arrays.stream(y).min().orElseThrow();

        Checks checks = Trials.location("known")
                .outliers(0.05)
                .fit(Table.ofColumn("y", y))
                .checks();

        assertThat(checks.loo().pointwise()[4]).isCloseTo(Math.log(0.05 / range), within(1e-9));
        assertThat(checks.residuals().get(0).values()[4]).isNaN();
    }

    @Test
    void countingGivesResidualsAndNoTerms() {
        Checks checks = Trials.location("counted").epsilon(0.2).fit(DATA).checks();

        assertThat(checks.loo()).isNull();
        assertThat(checks.residuals().get(0).values()).hasSize(20).doesNotContain(Double.NaN);
    }

    private static double[] exactTerms(double[] y) {
        double sum = Arrays.stream(y).sum();
        double variance = 1 / (0.25 + y.length - 1);
        return Arrays.stream(y)
                .map(own -> Trials.logNormal(own, variance * (sum - own), 1 + variance))
                .toArray();
    }

    /** The mean and the variance of one row, given the others. */
    private static double[] predictive(double[] y, int row) {
        double variance = 1 / (0.25 + y.length - 1);
        return new double[] {variance * (Arrays.stream(y).sum() - y[row]), 1 + variance};
    }
}
