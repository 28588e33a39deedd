package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Posteriors that are not Gaussian: the warnings without refinement, and the answers with it. */
class ShapeTest {
    private static final double EPSILON = 0.2;

    /** The data tell only the square of the parameter. */
    private static Toy twoModes(double[] y, String prior) {
        return new Toy(y, f -> f.iid((theta, random) -> theta[0] * theta[0] + random.nextGaussian()))
                .prior("root", prior)
                .epsilon(EPSILON);
    }

    @ParameterizedTest
    @CsvSource({"4,0,1", "4,0,2", "4,0.5,3", "1,0,4", "1,0.3,5", "0.4,0,6", "0.4,0.3,7"})
    void twoModesNeverEndAsOneConfidentPeak(double square, double priorMean, long seed) {
        Result result = twoModes(Toy.sample(50, square, 1), "normal(" + priorMean + ", 2)")
                .with(s -> s.seed(seed))
                .fit();

        assertThat(Toy.codes(result)).containsAnyOf("multimodal", "non-gaussian", "unsettled");
    }

    @Test
    void refinementCoversBothModes() {
        double[] y = Toy.sample(50, 4, 1);
        Result result = twoModes(y, "normal(0.5, 2)").with(s -> s.refine(true)).fit();

        Grid.of(x -> Grid.logNormal(x[0], 0.5, 2) + Grid.logAbc(y, x[0] * x[0], 1, EPSILON), -2.6, 2.6)
                .assertMatches(result, 0.06);
        assertThat(result.parameter("root").quantiles().get("25")).isNegative();
        assertThat(result.parameter("root").quantiles().get("75")).isPositive();
    }

    @Test
    void aCurvedRidgeIsWarnedAboutAndRefined() {
        double[] y = Toy.sample(30, 1, 1);
        Result plain = Toy.ridge(y).epsilon(EPSILON).fit();
        Result refined = Toy.ridge(y).epsilon(EPSILON).with(s -> s.refine(true)).fit();

        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 2)
                                + Grid.logNormal(x[1], 1, 1)
                                + Grid.logAbc(y, x[0] + 0.3 * x[1] * x[1], 1, EPSILON),
                        -7,
                        2.5,
                        -4,
                        5.5)
                .assertMatches(refined, 0.05);
        assertThat(Toy.codes(plain)).contains("non-gaussian");
        assertThat(refined.warnings()).isEmpty();
        assertThat(refined.posterior()).usingRecursiveComparison().isEqualTo(plain.posterior());
        assertThat(refined.simulations()).isLessThanOrEqualTo(20 * plain.simulations());
        double mean = Arrays.stream(refined.draws())
                .mapToDouble(draw -> draw[1])
                .average()
                .orElseThrow();
        assertThat(mean).isCloseTo(refined.parameter("b").mean(), within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"1", "2", "3", "4", "5", "6"})
    @Tag("sweep")
    void aRidgeIsWarnedAboutAtALooseAccuracyToo(long seed) {
        Result result = Toy.ridge(Toy.sample(30, 1, 1))
                .epsilon(EPSILON)
                .with(s -> s.accuracy(0.15).seed(seed))
                .fit();

        assertThat(Toy.codes(result)).contains("non-gaussian");
    }

    @Test
    void anUnreliableRefinementKeepsEpsAnswer() {
        double[] y = Toy.sample(30, 1, 1);
        Result plain = Toy.location(y).epsilon(EPSILON).fit();
        Result result = Toy.location(y)
                .epsilon(EPSILON)
                .with(s -> s.refine(true).maxSimulations(plain.simulations() + 20_000))
                .fit();

        assertThat(result.status()).isNotEqualTo(Status.CONVERGED);
        assertThat(result.refined()).isNull();
        assertThat(result.refinement().reliable()).isFalse();
        assertThat(result.parameters()).isEqualTo(plain.parameters());
        assertThat(Toy.codes(result)).contains("refinement-unreliable");
    }

    @Test
    void aPosteriorPiledAgainstABoundIsWarnedAbout() {
        Function<String, Result> fit = prior -> new Toy(
                        Toy.sample(50, 1.2, 1), f -> f.iid((theta, random) -> theta[0] + random.nextGaussian()))
                .prior("mean", prior)
                .epsilon(EPSILON)
                .fit();

        assertThat(fit.apply("uniform(-1, 1)").warnings())
                .anySatisfy(warning -> assertThat(warning.message()).contains("mean", "bound at 1"));
        assertThat(Toy.codes(fit.apply("uniform(-1, 3)"))).doesNotContain("prior-bound");
    }

    @Test
    void predictiveChecksPlaceEachObservation() {
        double[] y = Toy.sample(50, 0, 1);
        Result result =
                Toy.location(y).epsilon(EPSILON).with(s -> s.accuracy(0.03)).fit();

        for (int i = 0; i < y.length; i++) {
            // At least 2,048 draws give each share a standard error of at most 0.011.
            assertThat(result.diagnostics().sites().get(i).predictive()[0])
                    .isCloseTo((i + 0.5) / y.length, within(0.045));
        }
    }
}
