package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.epabc.api.SimulatorException;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Progress;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every run ends, and says why. */
@Timeout(120)
class EndingTest {
    private static final double[] Y = Toy.sample(30, 1, 1);

    @ParameterizedTest
    @CsvSource({"1,true", "5000,true", "60000,true", "400000,true", "1,false", "60000,false", "400000,false"})
    void theBudgetOfSimulationsIsKept(long budget, boolean recycle) {
        AtomicLong drawn = new AtomicLong();
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) -> {
                            drawn.incrementAndGet();
                            return theta[0] + random.nextGaussian();
                        }))
                .prior("mean", "normal(0, 3)")
                .epsilon(0.1)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .with(s -> s.maxSimulations(budget).accuracy(0.01))
                .fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.simulations()).isEqualTo(drawn.get()).isLessThanOrEqualTo(budget);
        assertThat(result.warnings()).isNotEmpty();
    }

    @Test
    void aRunThatStopsShortIsRightWithinItsLargerError() {
        Result result = Toy.location(Y)
                .epsilon(0.1)
                .with(s -> s.maxSimulations(400_000).accuracy(0.001))
                .fit();

        Grid reference = Grid.of(x -> Grid.logNormal(x[0], 0, 3) + Grid.logAbc(Y, x[0], 1, 0.1), -1, 3);
        assertThat(result.posterior().monteCarloError()[0] / reference.sd()[0]).isBetween(0.005, 0.1);
        reference.assertMatches(
                result.posterior(),
                result.posterior().monteCarloError()[0] / reference.sd()[0]);
    }

    @Test
    void theLimitOnPassesIsKept() {
        Result result = Toy.location(Y).epsilon(0.2).with(s -> s.maxPasses(1)).fit();

        assertThat(result.passes()).isEqualTo(1);
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.warnings().get(0).advice()).contains("max-passes");
    }

    @Test
    void aSimulatorThatNeverReturnsIsEndedByTheTimeLimit() {
        Result result = hanging().with(s -> s.maxTime(Duration.ofMillis(300))).fit();

        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.warnings().get(0).advice()).contains("max-time");
    }

    @Test
    void aBatchThatHangsAfterOthersAnsweredIsNamed() {
        AtomicLong drawn = new AtomicLong();
        Result result = new Toy(
                        Y,
                        f -> f.iid((theta, random) ->
                                drawn.incrementAndGet() == 5000 ? hang() : theta[0] + random.nextGaussian()))
                .prior("mean", "normal(0, 3)")
                .with(s -> s.maxTime(Duration.ofSeconds(3)))
                .fit();

        assertThat(result.warnings().get(0).code()).isEqualTo("simulator-hung");
        assertThat(result.warnings().get(0).message()).contains("no answer at row 1", "Earlier batches took");
        assertThat(result.warnings()).noneMatch(warning -> warning.advice().startsWith("Raise max-time"));
    }

    @Test
    void aRunThatIsOnlyLongIsNotTakenForHung() {
        Result result = Toy.location(Y)
                .epsilon(0.1)
                .with(s -> s.accuracy(1e-4).maxTime(Duration.ofSeconds(3)))
                .fit();

        assertThat(Toy.codes(result)).contains("budget-spent").doesNotContain("simulator-hung");
    }

    @Test
    void aSimulatorThatNeverReturnsIsEndedByItsTimeOut() {
        assertThatThrownBy(hanging().with(s -> s.simulatorTimeout(Duration.ofMillis(300)))::fit)
                .isInstanceOf(SimulatorException.class)
                .hasMessageContainingAll("row 1", "simulator-timeout");
    }

    @Test
    void aMonitorCancels() {
        AtomicLong seen = new AtomicLong();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(Progress progress) {
                seen.set(progress.simulations());
            }

            @Override
            public boolean isCancelled() {
                return seen.get() > 10_000;
            }
        };

        assertThatThrownBy(Toy.location(Y).epsilon(0.1).monitor(monitor)::fit)
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anImpossibleEpsilonEndsEarlyAndIsNamed(boolean recycle) {
        Result result = Toy.location(Arrays.copyOf(Y, 6))
                .epsilon(1e-12)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.simulations()).isLessThan(Settings.builder().build().maxSimulations() / 500);
        assertThat(Toy.codes(result)).contains("site-never-matched", "sites-missing");
        assertThat(result.warnings().get(0).toString()).contains("epsilon 1e-12", "nearest distance", "Raise epsilon");
        assertThat(result.evidence().log()).isNaN();
    }

    @Test
    void aSiteThatIsNeverMatchedIsNamed() {
        double[] y = Y.clone();
        y[16] = 40;
        Result result = Toy.location(y)
                .epsilon(0.1)
                .with(s -> s.maxSimulations(200_000_000))
                .fit();

        assertThat(result.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(result.warnings().get(0).message()).contains("row 17", "matched 0 times");
        assertThat(result.diagnostics().sites().get(16).nearest()).isBetween(30.0, 37.0);
        assertThat(result.diagnostics().sites().get(16).predictive()).containsExactly(1.0);
    }

    @Test
    void aRareSiteIsPaidForRatherThanDropped() {
        double[] y = Y.clone();
        y[3] = 4.9;
        Result result = Toy.location(y).epsilon(0.2).fit();

        // Without that site the mean would be lower by 0.7 sd.
        Grid.of(x -> Grid.logNormal(x[0], 0, 3) + Grid.logAbc(y, x[0], 1, 0.2), -1, 3)
                .assertMatches(result, 0.1);
    }

    private static Toy hanging() {
        return new Toy(Y, f -> f.iid((theta, random) -> hang()))
                .prior("mean", "normal(0, 3)")
                .epsilon(0.1);
    }

    private static double hang() {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return 0;
    }
}
