package org.epabc.internal.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.epabc.api.Factors;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.fit.Grid;
import org.epabc.internal.fit.Toy;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.run.Likelihood;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Warnings that no other test provokes, each from a whole fit. */
class WarningsTest {
    private static final double[] Y = Toy.sample(30, 1, 1);

    @Test
    void aPriorFarFromTheDataIsNamed() {
        Result result = Toy.knownLocation(Y, "normal(-3, 0.1)").fit();

        assertThat(only(result, "prior-conflict")).contains("mean", "far from the prior", "-3");
        assertThat(result.parameter("mean").mean()).isCloseTo((30 - 300) / 130.0, within(0.3 / Math.sqrt(130)));
        assertThat(Toy.codes(Toy.knownLocation(Y, "normal(-3, 1)").fit())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRowThatNoParameterCanGiveIsNamed(boolean besideASimulator) {
        Factors.LogDensity density =
                (theta, y) -> y[0] == Y[4] ? Double.NEGATIVE_INFINITY : Grid.logNormal(y[0], theta[0], 1);

        Result result = new Toy(
                        Y,
                        f -> besideASimulator
                                ? f.withDensity(row -> density).iid((theta, random) -> theta[0] + random.nextGaussian())
                                : f.density(density))
                .prior("mean", "normal(0, 3)")
                .with(s -> s.likelihood(Likelihood.KNOWN))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(only(result, "site-impossible")).contains("row 5");
    }

    @Test
    void aRareRowThatSpendsTheBudgetIsNamed() {
        double[] y = Y.clone();
        y[3] = 5.3;

        Result result = Toy.location(y)
                .epsilon(0.2)
                .with(s -> s.maxSimulations(500_000))
                .fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(only(result, "site-rarely-matched")).contains("row 4", "acceptance rate");
    }

    /** An accuracy of 0.002 would take 250,000 independent draws. */
    @Test
    void aRefinementThatCannotReachTheAccuracySaysHowFarItGot() {
        Result result = Toy.knownLocation(Toy.sample(3, 1, 1), "normal(0, 3)")
                .with(s -> s.accuracy(0.002))
                .fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(only(result, "refinement-imprecise")).contains("against an accuracy of 0.002");
        assertThat(result.refined()).isNotNull();
    }

    /** The sites are exact, but their updater states a noise that no effort lowers. */
    @Test
    void anErrorThatNoEffortLowersIsSaidToHaveStalled() {
        double[][] noise = new double[SiteUpdater.REPLICATES][];
        Arrays.setAll(noise, k -> new double[] {k % 2 == 0 ? 0.02 : -0.02, 0, 0});
        SiteUpdater updater = (family, simulations) -> new SiteUpdater.Session() {
            @Override
            public List<SiteUpdater.Estimate> estimate(SiteUpdater.Request request) {
                return Arrays.stream(request.sites())
                        .mapToObj(i -> SiteUpdater.Estimate.of(
                                        Vectors.add(new double[] {Y[i], -0.5}, -1, request.site(i)), 0)
                                .withNoise(noise))
                        .toList();
            }

            @Override
            public boolean recycles() {
                return true;
            }
        };

        Result result = Toy.location(Y).epsilon(0.2).updater(updater).fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(only(result, "stalled")).contains("no longer lowers the error");
    }

    private static String only(Result result, String code) {
        assertThat(Toy.codes(result)).containsOnlyOnce(code);
        return result.warnings().get(Toy.codes(result).indexOf(code)).toString();
    }
}
