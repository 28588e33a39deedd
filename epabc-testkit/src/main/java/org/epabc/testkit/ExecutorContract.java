package org.epabc.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.api.SimulatorException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What an {@link Executor} that runs jobs in this process must do. */
@Timeout(60)
public abstract class ExecutorContract {
    private static final int TASKS = 500;

    /** The executor under test. */
    protected abstract Executor.Factory executor();

    @Test
    void resultsComeInOrderOnTheCallingThread() {
        Thread caller = Thread.currentThread();
        try (Executor executor = executor().start(3)) {
            for (int count : new int[] {TASKS, 0, 1, 7}) {
                List<Integer> received = new ArrayList<>();
                executor.run(ExecutorContract::echoUnevenly, numbered(count), (task, result) -> {
                    assertSame(caller, Thread.currentThread(), "the receiver must be called on the calling thread");
                    assertEquals(task, number(result), "each result must come with its task's number");
                    received.add(task);
                });
                assertEquals(
                        IntStream.range(0, count).boxed().toList(),
                        received,
                        "results must come once each, in the order of the tasks");
            }
        }
    }

    @Test
    void theFirstFailureIsThrownAfterTheResultsBeforeIt() {
        List<Integer> received = new ArrayList<>();
        Executor.Job failing = task -> {
            if (number(task) >= 15) {
                throw new SimulatorException("task " + number(task), new double[0], null);
            }
            return echoUnevenly(task);
        };
        try (Executor executor = executor().start(3)) {
            SimulatorException thrown = assertThrows(
                    SimulatorException.class,
                    () -> executor.run(failing, numbered(TASKS), (task, result) -> received.add(task)),
                    "a task's exception must be thrown as it is");
            assertEquals("task 15", thrown.getMessage(), "the exception must be that of the first task that failed");
            assertEquals(15, received.size(), "the results before a failure must be delivered");
        }
    }

    @Test
    void tasksAreFetchedAsTheyAreNeeded() {
        AtomicInteger fetched = new AtomicInteger();
        int count = 1_000_000;
        try (Executor executor = executor().start(2)) {
            assertThrows(
                    CancellationException.class,
                    () -> executor.run(task -> task, numbered(count, fetched), (task, result) -> {
                        throw new CancellationException();
                    }),
                    "the receiver's exception must be thrown as it is");
        }
        assertTrue(fetched.get() < count / 2, "only a bounded number of tasks may be held at a time");
    }

    @Test
    void aHungTaskCanBeAbandoned() {
        CountDownLatch released = new CountDownLatch(1);
        AtomicBoolean outlasted = new AtomicBoolean();
        Executor.Receiver impatient = new Executor.Receiver() {
            @Override
            public void accept(int task, byte[] result) {}

            @Override
            public void waiting() {
                throw new CancellationException();
            }
        };
        Executor.Job hung = task -> {
            outlasted.set(!awaitDeafly(released));
            return task;
        };
        try (Executor executor = executor().start(1)) {
            assertThrows(
                    CancellationException.class,
                    () -> executor.run(hung, numbered(1), impatient),
                    "waiting() must be called while no result is ready");
        } finally {
            released.countDown();
        }
        assertFalse(outlasted.get(), "neither run nor close may wait for a task that hangs");
    }

    /** Waits as a busy simulator would, deaf to interrupts, and says whether it was released within three seconds. */
    private static boolean awaitDeafly(CountDownLatch released) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(3);
        while (true) {
            try {
                return released.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException ignored) {
                // Deaf on purpose.
            }
        }
    }

    /** Some tasks take longer, so that later ones overtake them. */
    private static byte[] echoUnevenly(byte[] task) {
        if (number(task) % 50 == 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(3));
        }
        return task;
    }

    private static int number(byte[] task) {
        return ByteBuffer.wrap(task).getInt();
    }

    private static List<byte[]> numbered(int count) {
        return numbered(count, new AtomicInteger());
    }

    private static List<byte[]> numbered(int count, AtomicInteger fetched) {
        return new AbstractList<>() {
            @Override
            public byte[] get(int index) {
                fetched.incrementAndGet();
                return ByteBuffer.allocate(Integer.BYTES).putInt(index).array();
            }

            @Override
            public int size() {
                return count;
            }
        };
    }
}
