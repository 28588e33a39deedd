package org.epabc.api;

import java.util.List;

/**
 * Where simulations run. The engine cuts its work into tasks whose bytes settle their results, random streams included,
 * so an executor may run them anywhere, in any order and more than once without changing a bit of the answer.
 */
public interface Executor extends AutoCloseable {
    /**
     * Runs every task, and hands the results to the receiver in the order of the tasks, on the calling thread. If a task
     * fails, the results before it are delivered and its exception is thrown. If the receiver throws, that exception is
     * thrown at once, without waiting for tasks that are under way. The list may build each task when it is asked for,
     * so only a bounded number of tasks and results should be held at a time.
     */
    void run(Job job, List<byte[]> tasks, Receiver receiver);

    /** How many threads of this process the engine may use for its own arithmetic, between calls of {@link #run}. */
    default int threads() {
        return 1;
    }

    @Override
    default void close() {}

    /** One model with one data set. A run, or one fit of a calibration, passes the same job in every call. */
    @FunctionalInterface
    interface Job {
        /** Runs one task in this process. It may be called from many threads at once. */
        byte[] run(byte[] task);
    }

    /** Takes results as they come. */
    @FunctionalInterface
    interface Receiver {
        void accept(int task, byte[] result);

        /** To be called about ten times a second while no result is ready. It throws if the run has to stop. */
        default void waiting() {}
    }

    /** An executor as a run file names it. */
    @FunctionalInterface
    interface Factory {
        /** Starts the executor. {@code threads} is how many threads the user allows on this machine. */
        Executor start(int threads);
    }
}
