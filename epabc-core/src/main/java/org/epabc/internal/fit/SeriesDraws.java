package org.epabc.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.learning.coding.Steps;
import org.epabc.internal.likelihood.learned.SharedLaw;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.random.Streams;
import org.epabc.internal.simulation.SeriesTask;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tasks.Task;

/** Simulates series like those of the data, with their lengths, covariates and gaps. */
final class SeriesDraws {
    private SeriesDraws() {}

    /**
     * For each of these chunks, the summaries of a series like its own at its theta.
     *
     * @throws BudgetSpent if the budget does not pay for them all
     */
    static double[][] draw(SummarySampler sampler, SharedLaw law, int[] chunks, double[][] thetas, long key) {
        Map<Integer, List<Integer>> byLabel = IntStream.range(0, chunks.length)
                .boxed()
                .collect(Collectors.groupingBy(m -> law.label(chunks[m]), TreeMap::new, Collectors.toList()));
        long rows = Cuts.taskSize(Arrays.stream(chunks).mapToLong(law::steps).sum());
        double[][] summaries = new double[chunks.length][];
        List<Task> tasks = new ArrayList<>();
        byLabel.forEach((label, places) -> {
            Condition condition = law.conditions().get(label);
            int site = chunks[places.get(0)];
            int length = law.steps(site);
            Cuts.cut(places.size(), rows / length, (from, to) -> {
                List<Integer> some = places.subList(from, to);
                tasks.add(new SeriesTask(
                        sampler.sites(),
                        site,
                        length,
                        some.stream().map(m -> thetas[m]).toArray(double[][]::new),
                        Streams.key(key, some.get(0)),
                        0,
                        drawn -> {
                            for (int k = 0; k < drawn.length; k++) {
                                double[] own = Steps.summaries(condition, law.width(), drawn[k]);
                                sampler.invalidDraws()
                                        .add(Double.isNaN(own[condition.slots()[0] % law.width()]) ? length : 0);
                                summaries[some.get(k)] = own;
                            }
                        }));
            });
        });
        if (!sampler.runner().run(tasks)) {
            throw new BudgetSpent();
        }
        return summaries;
    }
}
