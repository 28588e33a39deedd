package org.epabc.bench.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.epabc.api.Executor;
import org.epabc.api.Table;
import org.epabc.internal.fit.Fit;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Monitor;
import org.epabc.internal.run.Settings;
import org.epabc.result.Progress;

/** Runs one fit, and records what passes through its executor. */
final class Meter implements Executor, Monitor {
    private final Executor executor;
    private final List<Profile.Call> calls = new ArrayList<>();
    private long draws;

    private Meter(Executor executor) {
        this.executor = executor;
    }

    static Profile fit(Components components, Table data, Settings settings) {
        Meter meter = new Meter(components.executor());
        long start = System.nanoTime();
        Fit.fit(components.on(meter), data, settings, meter);
        return new Profile(meter.calls, (System.nanoTime() - start) * 1e-9);
    }

    @Override
    public int threads() {
        return executor.threads();
    }

    @Override
    public void progress(Progress progress) {
        draws = progress.simulations();
    }

    @Override
    public void run(Job job, List<byte[]> tasks, Receiver receiver) {
        LongAdder bytes = new LongAdder();
        LongAdder reading = new LongAdder();
        long before = draws;
        long start = System.nanoTime();
        List<byte[]> built = List.copyOf(tasks);
        built.forEach(task -> bytes.add(task.length));
        reading.add(System.nanoTime() - start);
        executor.run(job, built, (task, result) -> {
            long arrived = System.nanoTime();
            bytes.add(result.length);
            receiver.accept(task, result);
            reading.add(System.nanoTime() - arrived);
        });
        double away = (System.nanoTime() - start - reading.sum()) * 1e-9;
        calls.add(new Profile.Call(tasks.size(), draws - before, bytes.sum(), away));
    }
}
