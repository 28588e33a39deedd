package org.epabc.bench.scaling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.api.Executor;
import org.epabc.internal.parallel.Mapper;

/**
 * Runs tasks, and the pieces of arithmetic that the engine shares among threads, on the calling thread. It notes how long
 * each took, so that they can be dealt to more cores on paper.
 */
final class TaskLog implements Executor, Mapper {
    private final List<double[]> calls = new ArrayList<>();
    private final int threads;
    private boolean inPiece;

    /** The engine then offers as much work at a time as it would to so many threads. */
    TaskLog(int threads) {
        this.threads = threads;
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public <T> List<T> map(int count, IntFunction<T> function) {
        if (inPiece) {
            // The time is part of the outer piece's.
            return IntStream.range(0, count).mapToObj(function).toList();
        }
        double[] seconds = new double[count];
        calls.add(seconds);
        List<T> values = new ArrayList<>();
        inPiece = true;
        try {
            for (int k = 0; k < count; k++) {
                long start = System.nanoTime();
                values.add(function.apply(k));
                seconds[k] = 1e-9 * (double) (System.nanoTime() - start);
            }
        } finally {
            inPiece = false;
        }
        return values;
    }

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        List<byte[]> results = map(tasks.size(), k -> job.run(tasks.get(k)));
        for (int k = 0; k < results.size(); k++) {
            receiver.accept(k, results.get(k));
        }
    }

    /** The time that the tasks would take if each went to the first free core, and each call waited for its last. */
    double seconds(int cores) {
        return calls.stream().mapToDouble(call -> makespan(call, cores)).sum();
    }

    private static double makespan(double[] tasks, int cores) {
        PriorityQueue<Double> freeAt = new PriorityQueue<>(Collections.nCopies(cores, 0.0));
        for (double task : tasks) {
            freeAt.add(freeAt.remove() + task);
        }
        return Collections.max(freeAt);
    }
}
