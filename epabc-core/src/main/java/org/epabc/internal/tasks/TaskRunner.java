package org.epabc.internal.tasks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.epabc.api.Executor;
import org.epabc.internal.parallel.Mapper;
import org.epabc.internal.parallel.Parallel;

/** Runs the tasks of one data set on the executor, within the budget. */
public record TaskRunner(Worker worker, Budget budget) implements Mapper {
    private static final int VALUES_PER_LOOK = 32;

    /** Runs the tasks that the budget allows, in order, and returns whether that was all of them. */
    public boolean run(List<? extends Task> tasks) {
        return budget.run(worker, tasks);
    }

    /** Computes in this process, on the threads that the user allows. */
    @Override
    public <T> List<T> map(int count, IntFunction<T> function) {
        Executor executor = worker.components().executor();
        return executor instanceof Mapper own
                ? own.map(count, function)
                : Parallel.map(count, executor.threads(), function);
    }

    /** This mapper, which throws {@link BudgetSpent} once the time is up. It is for the fit's own thread. */
    public Mapper inTime() {
        return new Mapper() {
            @Override
            public <T> List<T> map(int count, IntFunction<T> function) {
                return count == 1 && !budget.isOutOfTime()
                        ? List.of(function.apply(0))
                        : mapInTime(count, function).orElseThrow(BudgetSpent::new);
            }
        };
    }

    /** As {@link #map}, with a look at the clock and the monitor now and then; nothing if the time ran out. */
    public <T> Optional<List<T>> mapInTime(int count, IntFunction<T> function) {
        int stride = VALUES_PER_LOOK * worker.components().executor().threads();
        List<T> values = new ArrayList<>();
        while (values.size() < count) {
            if (budget.isOutOfTime()) {
                return Optional.empty();
            }
            int from = values.size();
            values.addAll(map(Math.min(stride, count - from), k -> function.apply(from + k)));
        }
        return Optional.of(values);
    }
}
