package org.epabc.bench.checkpoint;

import java.util.List;
import org.epabc.api.Executor;

/** Clocks the time that the calling thread spends in one executor, without the executor inside it and the receiver outside. */
final class Stopwatch {
    private long nanos;

    void start() {
        nanos -= System.nanoTime();
    }

    void stop() {
        nanos += System.nanoTime();
    }

    double millis() {
        return 1e-6 * (double) nanos;
    }

    Executor counting(Executor executor) {
        return new Boundary(executor, this::start, this::stop);
    }

    Executor excepting(Executor executor) {
        return new Boundary(executor, this::stop, this::start);
    }

    /** Reports each time that control passes into an executor, and out of it. */
    private record Boundary(Executor executor, Runnable entering, Runnable leaving) implements Executor {
        @Override
        public void run(Job job, List<byte[]> tasks, Receiver receiver) {
            entering.run();
            executor.run(job, tasks, (task, result) -> {
                leaving.run();
                receiver.accept(task, result);
                entering.run();
            });
            leaving.run();
        }

        @Override
        public int threads() {
            return executor.threads();
        }
    }
}
