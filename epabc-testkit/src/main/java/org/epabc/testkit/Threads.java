package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that code which claims to be safe on many threads gives the same bits there. */
final class Threads {
    private static final int THREADS = 4;
    private static final int ROUNDS = 8;

    private Threads() {}

    /** {@code work} maps a seed to numbers. Each thread has a seed of its own, so that shared scratch space shows. */
    static void assertSameBits(String what, IntFunction<double[]> work) {
        List<double[]> alone = IntStream.range(0, THREADS).mapToObj(work).toList();
        List<CompletableFuture<List<double[]>>> together = IntStream.range(0, THREADS)
                .mapToObj(seed -> CompletableFuture.supplyAsync(
                        () -> Stream.generate(() -> work.apply(seed))
                                .limit(ROUNDS)
                                .toList(),
                        task -> new Thread(task).start()))
                .toList();
        for (int seed = 0; seed < THREADS; seed++) {
            for (double[] result : together.get(seed).join()) {
                assertArrayEquals(
                        alone.get(seed), result, what + " must give the same bits when many threads use it at once");
            }
        }
    }
}
