package org.epabc.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.epabc.examples.Examples.factors;
import static org.epabc.examples.Examples.model;
import static org.epabc.examples.Examples.simulate;
import static org.epabc.examples.Examples.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.epabc.api.InputException;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.library.EpAbc;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** The densities that models offer beside their simulators, against Commons Math's, and fits on them against closed forms. */
class KnownDensitiesTest {
    private static final double ACCURACY = 0.1;

    @Test
    void normal() {
        assertThat(logDensities(model("normal"), "y;1.5;-40", 0.5, 2))
                .containsExactly(new double[] {logNormal(1.5, 0.5, 2), logNormal(-40, 0.5, 2)}, within(1e-12));
        assertThat(logDensities(model("normal"), "y;1.5", 1.5, 0)).containsExactly(Double.NEGATIVE_INFINITY);
    }

    @Test
    void poisson() {
        PoissonDistribution law = new PoissonDistribution(null, 2.5, 1e-12, 1);

        assertThat(logDensities(model("poisson"), "y;0;3;200", 2.5))
                .containsExactly(
                        IntStream.of(0, 3, 200).mapToDouble(law::logProbability).toArray(), within(1e-9));
        assertThat(logDensities(model("poisson"), "y;0;3", 0))
                .containsExactly(new double[] {0, Double.NEGATIVE_INFINITY}, within(0.0));
    }

    @Test
    void regressionOnANumberAndALabel() {
        String rows = "x,arm,y;2,a,1;-1,b,0.5;0,a,3";
        Model model =
                model("regression", Map.of("covariates", List.of("x", "arm"))).forData(table(rows));

        assertThat(logDensities(model, rows, 1, 0.5, -2, 3))
                .containsExactly(
                        new double[] {logNormal(1, 2, 3), logNormal(0.5, -1.5, 3), logNormal(3, 1, 3)}, within(1e-12));
    }

    @Test
    void aPoissonFitIsConjugate() {
        double[] y = {5, 3, 0, 2, 0, 3, 2, 3, 6, 1};

        Result result = fit(EpAbc.model("poisson").prior("rate", "gamma(2, 1)"), Table.ofColumn("y", y));

        assertMarginal(result.parameter("rate"), 27.0 / 11, Math.sqrt(27) / 11);
        assertThat(result.evidence().log())
                .isCloseTo(
                        Gamma.logGamma(27)
                                - 27 * Math.log(11)
                                - Arrays.stream(y)
                                        .map(count -> Gamma.logGamma(count + 1))
                                        .sum(),
                        within(4 * result.evidence().error() + 0.02));
    }

    /** Under a flat prior on the mean and the log sd, the mean is Student's with 11 degrees and the squared scale {@code s^2 / 12}. */
    @Test
    void aNormalFitGivesStudentsLaw() {
        Table data = simulate(model("normal"), 12, 1, 5, 2);

        Result result =
                fit(EpAbc.model("normal").prior("mean", "normal(0, 1000)").prior("sd", "lognormal(0, 10)"), data);

        assertMarginal(
                result.parameter("mean"),
                StatUtils.mean(data.numbers(0)),
                Math.sqrt(StatUtils.variance(data.numbers(0)) / 12 * 11 / 9));
    }

    /** Under flat priors each coefficient is Student's with 28 degrees, about its estimate by least squares. */
    @Test
    void aRegressionFitGivesLeastSquares() {
        Table data = simulate(model("regression"), 30, 1, 1, -2, 0.5);
        SimpleRegression line = new SimpleRegression();
        IntStream.range(0, 30).forEach(row -> line.addData(data.number(row, 1), data.number(row, 0)));

        Result result = fit(
                EpAbc.model("regression")
                        .prior("intercept", "normal(0, 100)")
                        .prior("x", "normal(0, 100)")
                        .prior("sd", "lognormal(0, 10)"),
                data);

        assertMarginal(
                result.parameter("intercept"), line.getIntercept(), line.getInterceptStdErr() * Math.sqrt(28.0 / 26));
        assertMarginal(result.parameter("x"), line.getSlope(), line.getSlopeStdErr() * Math.sqrt(28.0 / 26));
    }

    /**
     * By Girsanov's theorem, a trial's log density depends on the drift only as {@code drift * distance - drift^2 * time / 2}.
     * So with the other parameters fixed, a normal prior is conjugate.
     */
    @Test
    void aDiffusionFitIsConjugateInTheDrift() {
        Table data = simulate(model("diffusion"), 60, 1, 0.8, 1.5, 0.4, 0.3);
        double distance = Arrays.stream(data.numbers(0))
                .map(choice -> 1.5 * (choice - 0.4))
                .sum();
        double precision =
                0.25 + Arrays.stream(data.numbers(1)).map(rt -> rt - 0.3).sum();

        Result result = fit(
                EpAbc.model("diffusion")
                        .prior("drift", "normal(0, 2)")
                        .prior("boundary", "fixed(1.5)")
                        .prior("start", "fixed(0.4)")
                        .prior("nondecision", "fixed(0.3)"),
                data);

        assertMarginal(result.parameter("drift"), distance / precision, 1 / Math.sqrt(precision));
    }

    @Test
    void aModelWithoutADensityIsRefused() {
        EpAbc fit = EpAbc.model("inar1").likelihood("known");
        model("inar1").parameters().forEach(parameter -> fit.prior(parameter.name(), "uniform(0.1, 0.9)"));

        assertThatThrownBy(() -> fit.fit(1, 2, 0, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("offers no density");
    }

    private static Result fit(EpAbc fit, Table data) {
        Result result = fit.likelihood("known").accuracy(ACCURACY).fit(data);
        assertThat(result.status()).as("%s", result.warnings()).isEqualTo(Status.CONVERGED);
        assertThat(result.method().likelihood()).isEqualTo("known");
        assertThat(result.simulations()).isZero();
        return result;
    }

    /** The mean and the sd are held to three times the accuracy. */
    private static void assertMarginal(Result.Marginal found, double mean, double sd) {
        assertThat(found.mean()).as(found.name()).isCloseTo(mean, within(3 * ACCURACY * sd));
        assertThat(Math.log(found.sd() / sd)).as(found.name()).isCloseTo(0, within(3 * ACCURACY / Math.sqrt(2)));
    }

    private static double[] logDensities(Model model, String rows, double... theta) {
        return factors(model, table(rows)).stream()
                .mapToDouble(factor -> factor.density().orElseThrow().logDensity(theta))
                .toArray();
    }

    private static double logNormal(double y, double mean, double sd) {
        return new NormalDistribution(null, mean, sd).logDensity(y);
    }
}
