package org.epabc.internal.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.epabc.api.SimulatorException;
import org.epabc.api.Table;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.run.Components;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Budget;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.TaskRunner;
import org.epabc.internal.tasks.Worker;

/** One data set with the means to simulate it. It draws small samples of summaries itself. */
public record SummarySampler(TaskRunner runner, Keys keys, InvalidDraws invalidDraws) {
    public static SummarySampler of(Worker worker, Budget budget) {
        return new SummarySampler(
                new TaskRunner(worker, budget),
                new Keys(worker.seed(), worker.components().family().dimension()),
                new InvalidDraws());
    }

    /** That of another data set, which spends from this one's budget. */
    public SummarySampler on(Table data, long seed) {
        return of(runner.worker().on(data, seed), budget());
    }

    public Components components() {
        return runner.worker().components();
    }

    public Budget budget() {
        return runner.budget();
    }

    public Sites sites() {
        return runner.worker().sites();
    }

    /** The summaries of {@code draws} chunks at each point for the given sites, by simulator; none if the budget is short. */
    public List<Summaries> at(int[] wanted, double[][] points, double[] origin, int draws) {
        List<Summaries> samples = Arrays.stream(wanted)
                .boxed()
                .collect(Collectors.groupingBy(sites()::simulatorOf, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(part -> part.stream().mapToInt(site -> site).toArray())
                .map(part -> new Summaries(sites(), part, points, origin, draws, invalidDraws))
                .toList();
        long total = (long) samples.size() * points.length * draws;
        if (total > runner.budget().remaining()) {
            return List.of();
        }
        List<Task> tasks = new ArrayList<>();
        for (Summaries sample : samples) {
            Cuts.cut(
                    points.length,
                    Cuts.taskSize(total) / draws,
                    (from, to) -> tasks.add(new SummaryTask(
                            sample, from, to, admitted(points, origin, from, to) * draws, keys.next())));
        }
        return runner.run(tasks) ? samples : List.of();
    }

    private long admitted(double[][] points, double[] origin, int from, int to) {
        return Arrays.stream(points, from, to)
                .filter(point -> runner.worker().admits(point, origin))
                .count();
    }

    /** The exception for a simulator that has given no valid draw. {@code point} is one at which it was tried. */
    public SimulatorException neverValid(int site, double[] point) {
        return neverValidAt(site, sites().structure().theta(sites().cell(site), point));
    }

    /** The same, given the model's theta. */
    public SimulatorException neverValidAt(int site, double[] theta) {
        Worker worker = runner.worker();
        String why = "all " + runner.budget().used()
                + " draws so far, at these and other values from the prior, hold NaN or an"
                + " infinity. Check the simulator, the summary and the prior.";
        return worker.failure(
                "The simulator failed at " + worker.name(sites().simulatorOf(site)),
                new SimulatorException(why, theta, null));
    }
}
