package org.epabc.internal.likelihood.counted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.counted.matching.Ball;
import org.epabc.internal.parallel.Cuts;
import org.epabc.internal.simulation.InvalidDraws;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.sites.Sites;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.tasks.Task;
import org.epabc.internal.tasks.TaskRunner;

/** Turns requests for acceptances into tasks. The cuts and the keys follow from the seed and the requests alone. */
public final class Counter {
    /** A rejection task returns many sums, however few its draws. */
    private static final int FEWEST_REJECTION_DRAWS = 256;

    private final TaskRunner runner;
    private final Keys keys;
    private final InvalidDraws invalidDraws;
    private final Sites sites;
    private boolean discrete;

    public Counter(SummarySampler sampler) {
        runner = sampler.runner();
        keys = sampler.keys();
        invalidDraws = sampler.invalidDraws();
        sites = sampler.sites();
    }

    Sites sites() {
        return sites;
    }

    InvalidDraws invalidDraws() {
        return invalidDraws;
    }

    /** Whether a point meets the constraints. Nothing is simulated at one that does not. */
    boolean admits(double[] point, double[] origin) {
        return runner.worker().admits(point, origin);
    }

    /** Whether the factors are defined on a part of the working scale only. */
    boolean hasDomain() {
        return invalidDraws.hasDomain() || runner.worker().components().prior().isCut();
    }

    /** Whether a summary has been matched exactly. */
    public boolean isDiscrete() {
        return discrete;
    }

    /** Records the smallest distance in a batch. */
    void saw(double distance) {
        discrete |= distance == 0;
    }

    /** An empty table of counts for sites that share a simulator. */
    Counts counts(int[] sharing, Ball ball, double[][] points, double[] origin) {
        return new Counts(this, sharing, ball, points, origin);
    }

    /** Draws {@code draws[k]} more chunks at each point of table {@code k}, and returns whether the budget allowed them all. */
    boolean count(List<Counts> tables, int[] draws) {
        return count(IntStream.range(0, draws.length)
                .mapToObj(k -> Stratum.whole(tables.get(k), draws[k]))
                .toList());
    }

    /** The same, with a number of draws for each point. */
    boolean count(List<Counts> tables, int[][] draws) {
        return count(IntStream.range(0, draws.length)
                .boxed()
                .flatMap(k -> Stratum.byDraws(tables.get(k), draws[k]))
                .toList());
    }

    private boolean count(List<Stratum> strata) {
        long size = Cuts.taskSize(strata.stream()
                .mapToLong(stratum -> (long) stratum.draws() * stratum.size())
                .sum());
        List<Task> tasks = new ArrayList<>();
        for (Stratum stratum : strata) {
            for (long done = 0; done < stratum.draws(); done += Cuts.MOST_DRAWS) {
                int count = (int) Math.min(Cuts.MOST_DRAWS, stratum.draws() - done);
                Cuts.cut(
                        stratum.size(),
                        size / count,
                        (from, to) -> tasks.add(new CountTask(stratum, from, to, count, keys.next())));
            }
        }
        return runner.run(tasks);
    }

    void reject(List<Accepted> samples, long[] draws) {
        long size = Math.max(
                FEWEST_REJECTION_DRAWS, Cuts.taskSize(Arrays.stream(draws).sum()));
        List<Task> tasks = new ArrayList<>();
        long planned = 0;
        for (int k = 0; k < draws.length; k++) {
            long start = samples.get(k).acceptance().simulated();
            for (long done = 0; done < draws[k] && planned <= runner.budget().remaining(); done += size) {
                int count = (int) Math.min(size, draws[k] - done);
                tasks.add(new RejectTask(samples.get(k), start + done, count, keys.next()));
                planned += count;
            }
        }
        runner.run(tasks);
    }
}
