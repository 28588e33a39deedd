package org.epabc.internal.solver;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.ep.sparse.SparseApproximation;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.tuning.Approach;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;

/** Runs EP on factors that can be evaluated, until it has settled or cannot. */
public final class SparseSolver {
    /** The scheduler orders this many bundles of cells at most, since each of its blocks costs a factorisation. */
    private static final int BUNDLES = 10;

    private final SparseApproximation q;
    private final CellFactors factors;
    private final int free;
    private final Observer observer;
    private final BitSet blind = new BitSet();
    private Approach approach;
    private double shortest;

    /** Is told of each pass. It may throw to end the run. */
    public interface Observer {
        void passed(double[] mean, double[] sd, double alpha, double move);
    }

    /** {@code blind} has the cells with a factor that was zero at all their points in the last pass. */
    public record End(Ending ending, BitSet blind) {}

    private SparseSolver(SparseApproximation q, CellFactors factors, int free, Goal goal, Observer observer) {
        this.q = q;
        this.factors = factors;
        this.free = free;
        this.observer = observer;
        approach = Approach.start(goal);
    }

    /** Updates {@code q} in place. The first {@code free} unknowns decide when it has settled. */
    public static End solve(
            SparseApproximation q, CellFactors factors, int free, Schedule schedule, Goal goal, Observer observer) {
        return new SparseSolver(q, factors, free, goal, observer).run(schedule);
    }

    private End run(Schedule schedule) {
        int bundles = Math.min(BUNDLES, q.cells());
        while (approach.ending().isEmpty()) {
            double[] mean = q.moments().mean();
            double[] sd = q.moments().sd(free);
            List<MultiNormal> cells = q.marginals();
            shortest = 1;
            blind.clear();
            for (int[] block : schedule.blocks(
                    approach.passes() + 1, IntStream.range(0, bundles).toArray())) {
                Arrays.sort(block);
                update(IntStream.range(0, q.cells())
                        .filter(c -> Arrays.binarySearch(block, c % bundles) >= 0)
                        .toArray());
            }
            double[] step = step(mean, sd, cells);
            approach = approach.next(shortest, step);
            observer.passed(
                    Arrays.copyOf(q.moments().mean(), free),
                    q.moments().sd(free),
                    shortest,
                    Arrays.stream(step).map(Math::abs).max().orElse(0) / shortest);
        }
        return new End(approach.ending().get(), blind);
    }

    private void update(int[] cells) {
        // Points that are kept until the marginal has left them can hold the passes in a cycle.
        q.renew(cells, factors, approach.hasSwung());
        SparseApproximation.Step step = q.update(cells, approach.alpha(), approach.reach());
        shortest = Math.min(shortest, step.alpha());
        Arrays.stream(step.blind()).forEach(blind::set);
    }

    /** Each free parameter's move and that of its log spread, and last the root mean square of the cells' moves. */
    private double[] step(double[] mean, double[] sd, List<MultiNormal> cells) {
        double[] now = q.moments().mean();
        double[] spread = q.moments().sd(free);
        double[] step = new double[2 * free + 1];
        for (int j = 0; j < free; j++) {
            step[j] = (now[j] - mean[j]) / spread[j];
            step[free + j] = Math.log(spread[j] / sd[j]);
        }
        // A group's own value can be known far better than the coefficient and the effect that add up to it.
        step[2 * free] = Math.sqrt(IntStream.range(0, cells.size())
                .mapToObj(c -> squaredMoves(cells.get(c), q.marginals().get(c)))
                .flatMapToDouble(Function.identity())
                .average()
                .orElse(0));
        return step;
    }

    private static DoubleStream squaredMoves(MultiNormal before, MultiNormal now) {
        double[] sd = Vectors.sds(now.covariance());
        return IntStream.range(0, sd.length).mapToDouble(j -> Math.pow((now.mean()[j] - before.mean()[j]) / sd[j], 2));
    }
}
