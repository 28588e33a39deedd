package org.epabc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.epabc.internal.likelihood.counted.updater.Recycling;
import org.epabc.internal.likelihood.counted.updater.Rejection;
import org.epabc.result.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One seed gives the same bits, however the work is shared out. */
class RepeatabilityTest {
    private static final double[] Y = Toy.sample(25, 1, 2);

    private static Toy toy(boolean recycle) {
        return Toy.normal(Y, "student(5, 0, 5)", "lognormal(0, 1)")
                .epsilon(0.5)
                .updater(recycle ? new Recycling() : new Rejection(0))
                .with(s -> s.accuracy(0.2));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onAnyNumberOfThreads(boolean recycle) {
        Result one = toy(recycle).with(s -> s.refine(true)).threads(1).fit();

        assertSame(toy(recycle).with(s -> s.refine(true)).threads(2).fit(), one);
        assertSame(toy(recycle).with(s -> s.refine(true)).threads(8).fit(), one);
        assertThat(toy(recycle).with(s -> s.seed(2)).fit().posterior().mean())
                .isNotEqualTo(one.posterior().mean());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void blocksOfOneAndOfEverythingAreSequentialAndParallel(boolean recycle) {
        Result sequential =
                toy(recycle).scheduledBy(Toy.scheduler("sequential", 0)).fit();
        Result parallel = toy(recycle).scheduledBy(Toy.scheduler("parallel", 0)).fit();

        assertSame(toy(recycle).scheduledBy(Toy.scheduler("block-parallel", 1)).fit(), sequential);
        assertSame(
                toy(recycle)
                        .scheduledBy(Toy.scheduler("block-parallel", Y.length + 1))
                        .fit(),
                parallel);
        assertThat(parallel.posterior().mean())
                .isNotEqualTo(sequential.posterior().mean());
    }

    private static void assertSame(Result actual, Result expected) {
        assertThat(actual.posterior()).usingRecursiveComparison().isEqualTo(expected.posterior());
        assertThat(actual.evidence()).isEqualTo(expected.evidence());
        assertThat(actual.parameters()).isEqualTo(expected.parameters());
        assertThat(actual.simulations()).isEqualTo(expected.simulations());
        assertThat(Arrays.deepEquals(actual.draws(), expected.draws())).isTrue();
    }
}
