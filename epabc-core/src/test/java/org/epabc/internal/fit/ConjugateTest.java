package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Gamma;
import org.epabc.api.SiteUpdater;
import org.epabc.internal.family.IndependentGammas;
import org.epabc.internal.numerics.Vectors;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The EP loop with exact hybrid moments, where the answer is known to rounding. */
class ConjugateTest {
    private static final double[] Y = {0.3, -1.2, 2.5, 0.9, 1.1, 0.4, 1.7};
    private static final double[] COUNTS = {3, 0, 2, 5, 1, 4};

    /** An updater for factors {@code exp(constant + natural' t(x))}, whose hybrids lie in the family. */
    private static SiteUpdater exact(IntFunction<double[]> natural, IntToDoubleFunction constant) {
        return (family, simulations) -> new SiteUpdater.Session() {
            @Override
            public List<SiteUpdater.Estimate> estimate(SiteUpdater.Request request) {
                return Arrays.stream(request.sites())
                        .mapToObj(i -> {
                            double[] change = Vectors.add(natural.apply(i), -1, request.site(i));
                            double logScale = constant.applyAsDouble(i)
                                    + family.logPartition(Vectors.add(request.global(), 1, change))
                                    - family.logPartition(request.global());
                            return SiteUpdater.Estimate.of(change, logScale);
                        })
                        .toList();
            }

            @Override
            public boolean recycles() {
                return true;
            }
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"sequential", "parallel", "block-parallel"})
    void normalMean(String scheduler) {
        // The evidence divides out a ball of length 2 epsilon, which is 1 here.
        Result result = Toy.location(Y)
                .epsilon(0.5)
                .scheduledBy(Toy.scheduler(scheduler, 3))
                .with(s -> s.damping(1.0))
                .updater(exact(i -> new double[] {Y[i], -0.5}, i -> Grid.logNormal(Y[i], 0, 1)))
                .fit();

        double precision = 1 / 9.0 + Y.length;
        double mean = Arrays.stream(Y).sum() / precision;
        double logEvidence = Arrays.stream(Y).map(y -> Grid.logNormal(y, 0, 1)).sum()
                + Grid.logNormal(0, 0, 3)
                - Grid.logNormal(0, mean, 1 / Math.sqrt(precision));
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.posterior().mean()[0]).isCloseTo(mean, within(1e-13));
        assertThat(result.posterior().covariance()[0][0]).isCloseTo(1 / precision, within(1e-13));
        assertThat(result.evidence().log()).isCloseTo(logEvidence, within(1e-11));
        assertThat(result.parameter("mean").sd()).isCloseTo(1 / Math.sqrt(precision), within(1e-6));
        assertThat(result.parameter("mean").quantiles().get("97.5"))
                .isCloseTo(mean + 1.959963985 / Math.sqrt(precision), within(1e-8));
    }

    @Test
    void poissonRateInTheGammaFamily() {
        Result result = new Toy(COUNTS, f -> f.iid((theta, random) -> random.nextInt(6)))
                .prior("rate", "gamma(2, 0.5)")
                .family(IndependentGammas::new)
                .epsilon(0)
                .with(s -> s.damping(1.0))
                .updater(exact(i -> new double[] {COUNTS[i], -1}, i -> -Gamma.logGamma(COUNTS[i] + 1)))
                .fit();

        double shape = 2 + Arrays.stream(COUNTS).sum();
        double rate = 0.5 + COUNTS.length;
        double logEvidence = 2 * Math.log(0.5)
                - Gamma.logGamma(2)
                + Gamma.logGamma(shape)
                - shape * Math.log(rate)
                - Arrays.stream(COUNTS).map(y -> Gamma.logGamma(y + 1)).sum();
        assertThat(result.posterior().mean()[0]).isCloseTo(shape / rate, within(1e-12));
        assertThat(result.posterior().covariance()[0][0]).isCloseTo(shape / rate / rate, within(1e-12));
        assertThat(result.evidence().log()).isCloseTo(logEvidence, within(1e-10));
    }

    @Test
    void dampingTakesAFractionOfEachUpdate() {
        Result result = Toy.location(Y)
                .epsilon(0.5)
                .with(s -> s.damping(0.25).maxPasses(1))
                .updater(exact(i -> new double[] {Y[i], -0.5}, i -> 0))
                .fit();

        assertThat(1 / result.posterior().covariance()[0][0]).isCloseTo(1 / 9.0 + 0.25 * Y.length, within(1e-12));
    }

    @Test
    void anUpdateThatWouldBeImproperIsShortenedAndCounted() {
        // Each of the seven sites takes away more than a seventh of the prior's precision.
        Result result = Toy.location(Y)
                .epsilon(0.5)
                .with(s -> s.damping(1.0).maxPasses(1))
                .updater(exact(i -> new double[] {0, 0.01}, i -> 0))
                .fit();

        assertThat(1 / result.posterior().covariance()[0][0]).isCloseTo(1 / 9.0 - 0.5 * 7 * 0.02, within(1e-12));
        assertThat(result.diagnostics().shortenedUpdates()).isEqualTo(7);
        assertThat(Toy.codes(result)).contains("improper-updates");
    }

    @Test
    void anOscillationIsDampedAway() {
        double target = Arrays.stream(Y).sum();
        // Undamped, each pass would land 1.5 times as far from the fixed point, on its other side.
        Result result = Toy.location(Y)
                .epsilon(0.5)
                .scheduledBy(Toy.scheduler("parallel", 0))
                .updater(driven(global -> (target - 1.5 * (global - target)) / Y.length))
                .fit();

        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        assertThat(result.posterior().mean()[0]).isCloseTo(target / (1 / 9.0 + Y.length), within(0.01));
        assertThat(result.diagnostics().passes().get(result.passes() - 1).damping())
                .isLessThan(0.7);
    }

    @Test
    void aDriftThatNeverEndsIsNotConverged() {
        Result result = Toy.location(Y)
                .epsilon(0.5)
                .scheduledBy(Toy.scheduler("parallel", 0))
                .updater(driven(global -> (global + 1) / Y.length))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(Toy.codes(result)).contains("unsettled");
    }

    @Test
    void aSchedulerThatSkipsASiteIsRefused() {
        Toy toy = Toy.location(Y).epsilon(0.5).scheduledBy((pass, sites, random) -> List.of(new int[] {0, 1}));

        assertThatThrownBy(toy::fit).hasMessageContaining("exactly one block");
    }

    /** An updater whose sites have unit precision, and a linear term that depends on the global one. */
    private static SiteUpdater driven(DoubleUnaryOperator linear) {
        return (family, simulations) -> new SiteUpdater.Session() {
            @Override
            public List<SiteUpdater.Estimate> estimate(SiteUpdater.Request request) {
                double[] site = {linear.applyAsDouble(request.global()[0]), -0.5};
                return exact(i -> site, i -> 0).start(family, simulations).estimate(request);
            }

            @Override
            public boolean recycles() {
                return true;
            }
        };
    }
}
