package org.epabc.internal.fit;

import java.util.HashMap;
import java.util.Map;
import org.epabc.api.Table;
import org.epabc.internal.likelihood.counted.CountedFactors;
import org.epabc.internal.likelihood.known.DensityTask;
import org.epabc.internal.likelihood.learned.Learning;
import org.epabc.internal.likelihood.learned.density.TrainingTask;
import org.epabc.internal.run.Components;
import org.epabc.internal.simulation.SummaryTask;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.Worker;

/** Makes workers that know every kind of task. */
public final class Jobs {
    private Jobs() {}

    /** Builds the factors of a data set. Bad data are refused here. */
    public static Worker worker(Components components, Table data, long seed) {
        return new Worker(components, data, seed, Jobs::handlers);
    }

    /** Whether these bytes are a task that trains an emulator, whose result a checkpoint should always keep. */
    public static boolean trains(byte[] task) {
        return task.length > 1 && task[0] == Task.REVISION && task[1] == TrainingTask.KIND;
    }

    private static Map<Integer, Task.Handler> handlers(Worker worker) {
        Map<Integer, Task.Handler> handlers = new HashMap<>(CountedFactors.handlers(worker));
        handlers.putAll(Learning.handlers(worker));
        handlers.put(SummaryTask.KIND, (in, out) -> SummaryTask.run(worker, in, out));
        handlers.put(DensityTask.KIND, (in, out) -> DensityTask.run(worker, in, out));
        return handlers;
    }
}
