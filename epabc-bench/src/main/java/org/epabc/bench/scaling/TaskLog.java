package org.epabc.bench.scaling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import org.epabc.api.Executor;

/** Runs tasks on the calling thread and notes how long each took, so that they can be dealt to more cores on paper. */
final class TaskLog implements Executor {
    private final List<double[]> calls = new ArrayList<>();

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        double[] seconds = new double[tasks.size()];
        calls.add(seconds);
        for (int k = 0; k < seconds.length; k++) {
            byte[] task = tasks.get(k);
            long start = System.nanoTime();
            byte[] result = job.run(task);
            seconds[k] = 1e-9 * (double) (System.nanoTime() - start);
            receiver.accept(k, result);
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
