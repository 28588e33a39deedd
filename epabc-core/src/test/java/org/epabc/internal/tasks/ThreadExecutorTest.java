package org.epabc.internal.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.epabc.api.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What goes beyond the test kit's contract. */
@Timeout(30)
class ThreadExecutorTest {
    private static final List<byte[]> ONE = List.of(new byte[1]);

    @Test
    void workRunsOnADaemonThreadEvenWithOneThread() {
        List<byte[]> results = new ArrayList<>();
        try (Executor executor = new ThreadExecutor(1)) {
            executor.run(
                    task -> new byte[] {(byte) (Thread.currentThread().isDaemon() ? 1 : 0)},
                    ONE,
                    (task, result) -> results.add(result));
        }
        assertThat(results).containsExactly(new byte[] {1});
    }

    @Test
    void anInterruptCancelsAndAHungTaskDoesNotBlockTheNextCall() {
        Semaphore released = new Semaphore(0);
        Thread caller = Thread.currentThread();
        AtomicInteger received = new AtomicInteger();
        Executor.Job hung = task -> {
            caller.interrupt();
            released.acquireUninterruptibly();
            return task;
        };
        try (Executor executor = new ThreadExecutor(1)) {
            assertThatThrownBy(() -> executor.run(hung, ONE, (task, result) -> {}))
                    .isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
            executor.run(task -> task, ONE, (task, result) -> received.incrementAndGet());
        } finally {
            released.release();
        }
        assertThat(received).hasValue(1);
    }

    @Test
    void anErrorInATaskReachesTheCaller() {
        Executor.Job failing = task -> {
            throw new OutOfMemoryError("in a task");
        };
        try (Executor executor = new ThreadExecutor(2)) {
            assertThatThrownBy(() -> executor.run(failing, ONE, (task, result) -> {}))
                    .isInstanceOf(OutOfMemoryError.class);
        }
    }
}
