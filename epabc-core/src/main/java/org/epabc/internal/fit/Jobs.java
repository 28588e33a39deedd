package org.epabc.internal.fit;

import java.util.HashMap;
import java.util.Map;
import org.epabc.api.Table;
import org.epabc.internal.law.RequestTask;
import org.epabc.internal.likelihood.counted.CountedFactors;
import org.epabc.internal.likelihood.known.DensityTask;
import org.epabc.internal.run.Components;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.DrawTask;
import org.epabc.internal.simulation.SeriesTask;
import org.epabc.internal.simulation.SummaryTask;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Makes workers that know every kind of task. */
public final class Jobs {
    private Jobs() {}

    /** Builds the factors of a data set. Bad data are refused here. */
    public static Worker worker(Components components, Table data, long seed, boolean censored) {
        return new Worker(components, data, seed, censored, Jobs::handlers);
    }

    static Worker worker(Components components, Table data, Settings settings) {
        return worker(components, data, settings.seed(), settings.gaps() == Settings.Gaps.CENSORED);
    }

    /** Whether these bytes are a task that trains an emulator, whose result a checkpoint should always keep. */
    public static boolean trains(byte[] task) {
        return task.length > 1 && task[0] == Task.REVISION && task[1] == TrainingTask.KIND;
    }

    private static Map<Integer, Task.Handler> handlers(Worker worker) {
        Map<Integer, Task.Handler> handlers = new HashMap<>(CountedFactors.handlers(worker));
        handlers.put(DrawTask.KIND, (in, out) -> DrawTask.run(worker, in, out));
        handlers.put(SeriesTask.KIND, (in, out) -> SeriesTask.run(worker, in, out));
        handlers.put(TrainingTask.KIND, (in, out) -> TrainingTask.run(worker, in, out));
        handlers.put(SummaryTask.KIND, (in, out) -> SummaryTask.run(worker, in, out));
        handlers.put(DensityTask.KIND, (in, out) -> DensityTask.run(worker, in, out));
        handlers.put(RequestTask.KIND, (in, out) -> RequestTask.run(worker, in, out));
        return handlers;
    }
}
