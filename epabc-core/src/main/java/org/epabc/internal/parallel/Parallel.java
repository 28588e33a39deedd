package org.epabc.internal.parallel;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Spreads the engine's own arithmetic over a bounded number of threads, the caller's among them. */
public final class Parallel {
    private Parallel() {}

    public static <T> List<T> map(int count, int threads, IntFunction<T> function) {
        AtomicReferenceArray<T> values = new AtomicReferenceArray<>(count);
        AtomicInteger next = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        CompletableFuture<Boolean> finished = new CompletableFuture<>();
        Runnable work = () -> {
            try {
                for (int k = next.getAndIncrement(); k < count; k = next.getAndIncrement()) {
                    values.set(k, function.apply(k));
                    if (done.incrementAndGet() == count) {
                        finished.complete(true);
                    }
                }
            } catch (RuntimeException | Error e) {
                finished.completeExceptionally(e);
            }
        };
        for (int helper = 1; helper < Math.min(threads, count); helper++) {
            ForkJoinPool.commonPool().execute(work);
        }
        work.run();
        if (count > 0) {
            join(finished);
        }
        return IntStream.range(0, count).mapToObj(values::get).toList();
    }

    private static void join(CompletableFuture<Boolean> finished) {
        Throwable failure = finished.handle((unused, thrown) -> thrown).join();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
    }
}
