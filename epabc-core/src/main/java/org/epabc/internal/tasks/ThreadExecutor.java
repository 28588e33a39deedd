package org.epabc.internal.tasks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.epabc.api.Executor;
import org.epabc.api.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on a pool of daemon threads, one call at a time. The calling thread never runs a task, so it can always
 * give up on one that hangs.
 */
public final class ThreadExecutor implements Executor {
    private static final int WINDOW_PER_THREAD = 32;
    private static final long GATHER_MILLIS = 10;
    private static final long PATIENCE_MILLIS = 100;

    private final int threads;
    private @Nullable ExecutorService pool;
    private volatile boolean closed;

    public ThreadExecutor(int threads) {
        if (threads < 1) {
            throw new InputException("threads must be at least 1, not " + threads + ".");
        }
        this.threads = threads;
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        int count = tasks.size();
        int width = (int) Math.min(count, (long) WINDOW_PER_THREAD * threads);
        Map<Integer, Future<byte[]>> window = new HashMap<>();
        boolean finished = false;
        try {
            for (int next = 0, started = 0; next < count; next++) {
                for (; started < count && started - next < width; started++) {
                    window.put(started, submit(job, tasks.get(started)));
                }
                Future<byte[]> head = Objects.requireNonNull(window.get(next));
                if (!head.isDone()) {
                    // Waking once for half a window keeps short tasks from paying for a context switch each.
                    await(window.getOrDefault(Math.min(next + width / 2, count - 1), head), GATHER_MILLIS);
                }
                byte[] result = result(head, receiver);
                window.remove(next);
                receiver.accept(next, result);
            }
            finished = true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        } finally {
            if (!finished) {
                abandonPool();
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        abandonPool();
    }

    private synchronized Future<byte[]> submit(Job job, byte[] task) {
        requireOpen();
        if (pool == null) {
            pool = Executors.newFixedThreadPool(threads, ThreadExecutor::daemon);
        }
        return pool.submit(() -> job.run(task));
    }

    /** A hung task keeps its thread, so the next call gets new ones. */
    private synchronized void abandonPool() {
        if (pool != null) {
            pool.shutdownNow();
            pool = null;
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new CancellationException("the executor is closed");
        }
    }

    private byte[] result(Future<byte[]> task, Receiver receiver) throws InterruptedException {
        while (!await(task, PATIENCE_MILLIS)) {
            requireOpen();
            receiver.waiting();
        }
        try {
            return task.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        }
    }

    /** Whether the task has ended, well or badly, within the time. */
    private static boolean await(Future<byte[]> task, long millis) throws InterruptedException {
        try {
            task.get(millis, TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return task.isDone();
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "epabc-worker");
        thread.setDaemon(true);
        return thread;
    }
}
