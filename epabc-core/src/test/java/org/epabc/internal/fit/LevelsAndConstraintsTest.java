package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.epabc.api.Factors;
import org.epabc.api.Range;
import org.epabc.internal.family.StandardNormal;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.internal.run.Epsilon;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;

/** Two levels of a normal mean, whose posterior and evidence have closed forms with and without an order. */
class LevelsAndConstraintsTest {
    private static final int ROWS = 10;
    private static final double[] MEANS = {0.1, 0.3};
    private static final double[][] Y = {Toy.sample(ROWS, MEANS[0], 1), Toy.sample(ROWS, MEANS[1], 1)};
    private static final double VARIANCE = 1.0 / (ROWS + 1);
    private static final String ORDER = "mean[g1] < mean[g0]";

    private final LongAdder draws = new LongAdder();

    @Test
    void eachLevelGetsItsOwnPosterior() {
        for (Study study : new Study[] {known(), counted()}) {
            Result result = study.fit();
            for (int k = 0; k < 2; k++) {
                assertMarginal(result, k, ROWS * MEANS[k] * VARIANCE, VARIANCE);
            }
            assertThat(result.evidence().log()).isCloseTo(logEvidence(), within(0.3));
        }
    }

    @Test
    void knownFactorsKeepToAConstraint() {
        assertOrdered(known().constraint(ORDER).fit());
    }

    @Test
    void nothingIsSimulatedOutsideAConstraint() {
        Study study = new Study(
                        new double[][] {Y[0]},
                        f -> f.iid((theta, random) -> {
                            assertThat(theta[0]).isLessThan(theta[1]);
                            draws.increment();
                            return theta[0] + theta[1] + random.nextGaussian();
                        }))
                .prior("a", Range.REAL, "normal(0, 1)")
                .prior("b", Range.REAL, "normal(0, 1)")
                .constraint("a < b")
                .with(s -> s.epsilon(new Epsilon.Fixed(0.2)));
        Result result = study.fit();
        assertThat(result.simulations()).isEqualTo(draws.sum());
        assertThat(result.diagnostics().invalidSimulations()).isZero();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void countedFactorsKeepToAConstraint() {
        assertOrdered(counted().constraint(ORDER).fit());
        assertOrdered(counted().constraint(ORDER).updater(new Rejection(2000)).fit());
    }

    /** The difference is a truncated normal, and the sum is independent of it. */
    private static void assertOrdered(Result result) {
        double sum = ROWS * VARIANCE * (MEANS[0] + MEANS[1]);
        double sd = Math.sqrt(2 * VARIANCE);
        double z = ROWS * VARIANCE * (MEANS[0] - MEANS[1]) / sd;
        double hazard = Math.exp(StandardNormal.logDensity(z)) / StandardNormal.cdf(z);
        double gap = sd * (z + hazard);
        double variance = sd * sd * (2 - hazard * (z + hazard)) / 4;
        assertMarginal(result, 0, (sum + gap) / 2, variance);
        assertMarginal(result, 1, (sum - gap) / 2, variance);
        assertThat(result.evidence().log())
                .isCloseTo(logEvidence() + Math.log(StandardNormal.cdf(z) / 0.5), within(0.2));
        assertThat(Arrays.stream(result.draws())).allMatch(draw -> draw[1] < draw[0]);
    }

    /** The default accuracy is 0.1 sd, and three times that is allowed. */
    private static void assertMarginal(Result result, int level, double mean, double variance) {
        assertThat(result.status()).isEqualTo(Status.CONVERGED);
        Result.Marginal found = result.parameter("mean[g" + level + "]");
        assertThat(found.mean()).isCloseTo(mean, within(0.3 * Math.sqrt(variance)));
        assertThat(found.sd() / Math.sqrt(variance)).isCloseTo(1, within(0.15));
    }

    private static double logEvidence() {
        double log = 0;
        for (int k = 0; k < 2; k++) {
            log += Arrays.stream(Y[k]).map(StandardNormal::logDensity).sum()
                    + Math.log(VARIANCE) / 2
                    + Math.pow(ROWS * MEANS[k], 2) * VARIANCE / 2;
        }
        return log;
    }

    private static Study known() {
        return byLevel(new Study(Y, f -> f.density((theta, y) -> StandardNormal.logDensity(y[0] - theta[0]))));
    }

    private static Study counted() {
        Factors.Draw law = (theta, random) -> theta[0] + random.nextGaussian();
        return byLevel(new Study(Y, f -> f.iid(law))).with(s -> s.epsilon(new Epsilon.Fixed(0.15)));
    }

    private static Study byLevel(Study study) {
        return study.prior("mean", Range.REAL, Map.of("by", "label", "each", "normal(0, 1)"));
    }
}
