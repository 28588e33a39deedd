package org.epabc.internal.tasks;

import java.util.List;
import java.util.function.IntFunction;

/** Runs the tasks of one data set on the executor, within the budget. */
public record TaskRunner(Worker worker, Budget budget) {
    /** Runs the tasks that the budget allows, in order, and returns whether that was all of them. */
    public boolean run(List<? extends Task> tasks) {
        return budget.run(worker, tasks);
    }

    /** The values of a function for {@code 0 .. count - 1}, computed in this process on the threads that the user allows. */
    public <T> List<T> map(int count, IntFunction<T> function) {
        return Parallel.map(count, worker.components().executor().threads(), function);
    }
}
