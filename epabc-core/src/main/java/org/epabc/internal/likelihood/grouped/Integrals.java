package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;
import org.epabc.internal.tasks.TaskRunner;

/** The integrals of all groups, by rules of one size. */
final class Integrals {
    /** For a group with fewer chunks, evaluating them anew is cheaper than weighting stored nodes. */
    private static final int CHUNKS_TO_STORE = 16;

    /** Stored nodes serve every value of the shared parameters, so it takes more of them. */
    private static final int STORED_PER_MOVING = 64;

    private static final int MOST_STORED = 1 << 14;

    /** Points go to a group in batches of this many, which are shared out over the threads. */
    private static final int BATCH = 32;

    private final TaskRunner runner;
    private final List<GroupIntegral> each;

    private Integrals(TaskRunner runner, List<GroupIntegral> each) {
        this.runner = runner;
        this.each = each;
    }

    /** Rules of this size, for a posterior of which {@code typical} are draws; nothing if the time ran out. */
    static Optional<Integrals> of(List<Group> groups, List<Shared> typical, int size, long key, TaskRunner runner) {
        Hierarchy hierarchy = groups.get(0).hierarchy();
        Sobol sobol = new Sobol(hierarchy.own());
        return runner.mapInTime(groups.size(), g -> {
                    MovingNodes moving = new MovingNodes(groups.get(g), sobol, Streams.key(key, g), size);
                    return isStored(hierarchy, g) && size <= MOST_STORED / STORED_PER_MOVING
                            ? new StoredNodes(moving, typical, STORED_PER_MOVING * size)
                            : (GroupIntegral) moving;
                })
                .map(each -> new Integrals(runner, each));
    }

    /** The size of the smallest rule. Stored nodes are also what the groups' values are drawn from, so they are never few. */
    static int smallest(Hierarchy hierarchy) {
        boolean stores = IntStream.range(0, hierarchy.groups()).anyMatch(g -> isStored(hierarchy, g));
        return Cubature.sizeFor(stores ? 4 * (hierarchy.own() + 1) : 2 * hierarchy.own());
    }

    private static boolean isStored(Hierarchy hierarchy, int group) {
        return hierarchy.direct() == 0 && hierarchy.chunks(group) >= CHUNKS_TO_STORE;
    }

    /** The sum of the groups' log integrals at each point; nothing if the time ran out. */
    Optional<double[]> logs(List<Shared> points) {
        return logs(IntStream.range(0, each.size()).toArray(), points)
                .map(rows ->
                        Arrays.stream(rows).reduce(new double[points.size()], (sum, row) -> Vectors.add(sum, 1, row)));
    }

    /** The log integral of each of these groups at each point; nothing if the time ran out. */
    Optional<double[][]> logs(int[] groups, List<Shared> points) {
        int batches = (points.size() + BATCH - 1) / BATCH;
        return runner.mapInTime(
                        batches * groups.length,
                        job -> each.get(groups[job / batches]).logs(batch(points, job % batches)))
                .map(parts -> IntStream.range(0, groups.length)
                        .mapToObj(k -> parts.subList(k * batches, (k + 1) * batches).stream()
                                .flatMapToDouble(Arrays::stream)
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** For each group, a draw of its own values at each point; nothing if the time ran out. */
    Optional<List<double[][]>> draw(List<Shared> points, long key) {
        return runner.mapInTime(each.size(), g -> {
            RandomGenerator random = Streams.open(Streams.key(key, g));
            return IntStream.range(0, (points.size() + BATCH - 1) / BATCH)
                    .mapToObj(k -> each.get(g).draw(batch(points, k), random))
                    .flatMap(Arrays::stream)
                    .toArray(double[][]::new);
        });
    }

    private static List<Shared> batch(List<Shared> points, int index) {
        return points.subList(index * BATCH, Math.min(points.size(), (index + 1) * BATCH));
    }
}
