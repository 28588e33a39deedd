package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.epabc.internal.fit.Grid.logNormal;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.epabc.api.InputException;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.run.Likelihood;
import org.epabc.internal.run.Settings;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each answer and its evidence are held to quadrature. */
class OutliersAndGapsTest {
    private static final double ACCURACY = 0.2;
    private static final double SHARE = 0.05;
    private static final double LIMIT = 1.5;
    private static final double[] Y = Toy.sample(30, 1, 1);

    /** The draws above the limit fail, and their rows are empty. */
    private static final double[] TIMED_OUT =
            Arrays.stream(Y).map(y -> y > LIMIT ? Double.NaN : y).toArray();

    /** One row is an outlier at any mean, and one is so only at some. Without the key they would move the mean by 4 sds. */
    @ParameterizedTest
    @EnumSource(names = {"KNOWN", "LEARNED"})
    void aContinuousOutlierIsUniformOverTheObservedRange(Likelihood likelihood) {
        double[] y =
                DoubleStream.concat(Arrays.stream(Y), DoubleStream.of(4, 21)).toArray();

        Result result = Toy.knownLocation(y, "normal(0, 3)")
                .withEmulator(Map.of())
                .with(s -> s.likelihood(likelihood).outliers(SHARE).accuracy(ACCURACY))
                .fit();

        location(x -> sum(y, v -> Math.log((1 - SHARE) * Math.exp(logNormal(v, x, 1)) + SHARE / (21 - Y[0]))))
                .assertMatches(result, ACCURACY);
        assertThat(Toy.codes(result)).doesNotContain("extrapolated");
    }

    /** The simulator never gives 7, and the data have three different values. */
    @Test
    void aDiscreteOutlierIsUniformOverTheObservedValues() {
        double[] y = {1, 0, 1, 1, 7, 1, 0, 1, 1, 1, 0, 1};

        Result result = fit(
                new Toy(y, f -> f.iid((theta, random) -> random.nextGaussian() < theta[0] ? 1 : 0)),
                s -> s.outliers(SHARE));

        location(x -> sum(
                        y, v -> Math.log((v == 7 ? 0 : (1 - SHARE) * StandardNormal.cdf(v == 1 ? x : -x)) + SHARE / 3)))
                .assertMatches(result, ACCURACY);
    }

    @Test
    void anEmptyRowIsADrawThatFailed() {
        Result result = fit(timingOut(), s -> s.gaps(Settings.Gaps.CENSORED));

        location(x -> sum(TIMED_OUT, v -> Double.isNaN(v) ? StandardNormal.logCdf(x - LIMIT) : logNormal(v, x, 1)))
                .assertMatches(result, ACCURACY);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void emptyRowsThatFailuresExplainAreNotPassedOverInSilence() {
        Result result = fit(timingOut(), s -> s.gaps(Settings.Gaps.AUTO));

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings())
                .filteredOn(warning -> warning.code().equals("censoring"))
                .singleElement()
                .asString()
                .contains("9 rows are empty", "gaps: censored");
    }

    @Test
    void anIgnoredRowSaysNothing() {
        Result result = fit(timingOut(), s -> s.gaps(Settings.Gaps.IGNORED));

        location(x -> sum(TIMED_OUT, v -> Double.isNaN(v) ? 0 : logNormal(v, x, 1)))
                .assertMatches(result, ACCURACY);
        assertThat(Toy.codes(result)).doesNotContain("censoring");
    }

    @Test
    void emptyRowsAreNoCensoringWhereNoDrawFails() {
        Result result = Toy.location(TIMED_OUT)
                .learned()
                .with(s -> s.accuracy(ACCURACY))
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(Toy.codes(result)).containsExactly("missing-values");
    }

    @Test
    void neitherCanBeCounted() {
        assertThatThrownBy(Toy.location(Y)
                        .with(s -> s.likelihood(Likelihood.COUNTED).outliers(SHARE))::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("outliers", "by counting");
        assertThatThrownBy(Toy.location(TIMED_OUT)
                        .with(s -> s.likelihood(Likelihood.COUNTED).gaps(Settings.Gaps.CENSORED))::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("gaps", "by counting");
    }

    private static Toy timingOut() {
        return new Toy(
                TIMED_OUT,
                f -> f.iid((theta, random) -> {
                    double y = theta[0] + random.nextGaussian();
                    return y > LIMIT ? Double.NaN : y;
                }));
    }

    private static Result fit(Toy toy, Consumer<Settings.Builder> change) {
        return toy.prior("mean", "normal(0, 3)")
                .learned()
                .with(s -> s.accuracy(ACCURACY))
                .with(change)
                .fit();
    }

    private static Grid location(DoubleUnaryOperator logLikelihood) {
        return Grid.of(x -> logNormal(x[0], 0, 3) + logLikelihood.applyAsDouble(x[0]), -12, 12);
    }

    private static double sum(double[] y, DoubleUnaryOperator log) {
        return Arrays.stream(y).map(log).sum();
    }
}
