package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Parameter;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.internal.run.Monitor;
import org.epabc.result.Progress;
import org.epabc.result.Result;
import org.epabc.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The time runs out after the posterior is found. A step of the test's own waits for that, so no race decides where. */
@Timeout(120)
class LateEndingTest {
    private static final Duration TIME = Duration.ofSeconds(4);
    private static final double[] Y = Toy.sample(8, 1, 1);

    private final AtomicBoolean waited = new AtomicBoolean();
    private long start;

    @Test
    void aFitThatEndsBeforeItsCorrectionSaysThatItLacksItAndTheEvidence() {
        Result result = Toy.knownLocation(Y, "normal(0, 3)")
                .with(s -> s.maxTime(TIME))
                .monitor(new Monitor() {
                    @Override
                    public void progress(Progress progress) {
                        note();
                        if (progress.stage().equals("refining")) {
                            outwait();
                        }
                    }
                })
                .fit();

        assertOutOfTime(result, "not refined", "no evidence");
        assertThat(result.refined()).isNull();
        assertThat(result.evidence().log()).isNaN();
        Grid.of(
                        x -> Grid.logNormal(x[0], 0, 3)
                                + Arrays.stream(Y)
                                        .map(y -> Grid.logNormal(y, x[0], 1))
                                        .sum(),
                        -2,
                        4)
                .assertMatches(result.posterior(), 0.1);
    }

    @Test
    void aFitThatEndsAfterItSaysThatItLacksWhatTheModelDerives() {
        Model model = new Model() {
            @Override
            public List<Parameter> parameters() {
                return List.of(Parameter.of("mean", Range.REAL, "The mean"));
            }

            @Override
            public List<Factor> factors(Table data, Context context) {
                return Factors.of(data, context).density((theta, y) -> Grid.logNormal(y[0], theta[0], 1));
            }

            @Override
            public List<Curve> checks(Table data, double[][] draws) {
                note();
                outwait();
                return List.of();
            }

            @Override
            public Map<String, Object> derivedQuantities(Table data, double[][] draws, RandomGenerator random) {
                return Map.of("draws", draws.length);
            }
        };

        Result result = new Toy(Table.ofColumn("y", Y), model)
                .prior("mean", "normal(0, 3)")
                .with(s -> s.maxTime(TIME))
                .fit();

        assertOutOfTime(result, "what the model derives");
        assertThat(result.notes()).doesNotContainKey("draws");
    }

    private void assertOutOfTime(Result result, String... lacks) {
        assertThat(waited).isTrue();
        assertThat(result.status()).isEqualTo(Status.BUDGET_SPENT);
        assertThat(result.warnings())
                .singleElement()
                .asString()
                .contains("The time ran out", "max-time")
                .contains(lacks);
    }

    /** The fit's own clock has started by now. */
    private void note() {
        start = start == 0 ? System.nanoTime() : start;
    }

    private void outwait() {
        waited.set(true);
        for (long end = start + TIME.toNanos(); System.nanoTime() <= end; ) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }
}
