package org.epabc.internal.likelihood;

import org.epabc.api.Table;
import org.epabc.internal.run.Components;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;

/** What a source of factors is made from: one data set, with the means to simulate it. */
public record Workspace(TaskRunner runner, Keys keys, InvalidDraws invalidDraws) {
    public static Workspace of(Worker worker, Budget budget) {
        return new Workspace(
                new TaskRunner(worker, budget), new Keys(worker.seed(), worker.sobol()), new InvalidDraws());
    }

    /** That of another data set, which spends from this one's budget. */
    public Workspace on(Table data, long seed) {
        return of(runner.worker().on(data, seed), budget());
    }

    public Sites sites() {
        return runner.worker().sites();
    }

    public Components components() {
        return runner.worker().components();
    }

    public Budget budget() {
        return runner.budget();
    }

    public SummarySampler sampler() {
        return new SummarySampler(runner, keys, invalidDraws);
    }
}
