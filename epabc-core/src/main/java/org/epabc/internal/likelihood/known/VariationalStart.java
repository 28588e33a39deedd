package org.epabc.internal.likelihood.known;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.numerics.Vectors;

/**
 * A start for EP on factors of known density. A composite likelihood's factors are each far sharper than their
 * disagreement, so EP from the prior narrows in the wrong place and then crawls. Here all sites move at once: each is the
 * regression of its log factor on the family's statistics, and a step is kept if it raises the variational bound.
 */
public final class VariationalStart {
    private static final int POINTS_PER_STATISTIC = 3;
    private static final int MOST_TRIALS = 80;

    /** A full step that changes the bound by less than this has arrived. */
    private static final double ARRIVED = 0.05;

    private final Workspace workspace;
    private final ExponentialFamily family;
    private final int[] factors;
    private final double[][] unit;

    /** An approximation with its bound, and the sites that the factors have under it. */
    private record Trial(Approximation q, double bound, double[][] sites) {
        double[] sum() {
            return Arrays.stream(sites).reduce(new double[q.global().length], (a, b) -> Vectors.add(a, 1, b));
        }
    }

    private VariationalStart(Workspace workspace) {
        this.workspace = workspace;
        family = workspace.components().family();
        factors = IntStream.range(0, workspace.sites().densities().size()).toArray();
        unit = workspace.keys().unitPoints(Integer.highestOneBit(2 * POINTS_PER_STATISTIC * (family.size() + 1)));
    }

    /**
     * A better start than the given one, whose factors' sites are all equal. That very one comes back unless the factors
     * are composite and all of known density, or if a factor is zero within it.
     */
    public static Approximation from(Approximation start, Workspace workspace) {
        boolean applies = workspace.sites().isComposite()
                && workspace.sites().simulated() == 0
                && workspace.components().prior().populations().isEmpty();
        return applies ? new VariationalStart(workspace).climb(start) : start;
    }

    private Approximation climb(Approximation start) {
        Optional<Trial> first = attempt(start.copy());
        if (first.isEmpty()) {
            return start;
        }
        Trial best = first.get();
        double step = 1;
        for (int trial = 0; trial < MOST_TRIALS && !workspace.budget().isOutOfTime(); trial++) {
            double[] lambda = best.q().global();
            double[] way = Vectors.add(Vectors.add(best.q().site(0), 1, best.sum()), -1, lambda);
            // Half as far again must still be proper, which keeps a variance from exploding.
            while (step > 0 && !family.isProper(Vectors.add(lambda, 1.5 * step, way)) && !isWhole(lambda, way, step)) {
                step /= 2;
            }
            Approximation moved = best.q().copy();
            moved.startAt(Vectors.add(lambda, step, way));
            Optional<Trial> next = attempt(moved);
            double gain = next.isPresent() ? next.get().bound() - best.bound() : Double.NEGATIVE_INFINITY;
            best = gain > 0 ? next.orElseThrow() : best;
            if (Math.abs(gain) < ARRIVED * step) {
                break;
            }
            step = gain > 0 ? Math.min(1, 2 * step) : step / 2;
        }
        return withOwnSites(best);
    }

    private boolean isWhole(double[] lambda, double[] way, double step) {
        return step == 1 && family.isProper(Vectors.add(lambda, 1, way));
    }

    /** Gives each site its own regression. They share what is left over, so that their sum stays. */
    private Approximation withOwnSites(Trial trial) {
        double[] sum = trial.sum();
        for (int factor : factors) {
            trial.q().moveSite(1 + factor, 1, Vectors.add(trial.sites()[factor], -1.0 / factors.length, sum));
        }
        return trial.q();
    }

    private Optional<Trial> attempt(Approximation q) {
        q.moveOrigin(q.mean());
        double[][] points = q.draw(unit);
        return DensityTask.logs(workspace.runner(), factors, points, q.origin())
                .filter(logs ->
                        Arrays.stream(logs).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite))
                .flatMap(logs -> regressions(points, logs).map(sites -> new Trial(q, bound(q, logs), sites)));
    }

    /** The mean log likelihood, less the divergence of {@code q} from the prior's site. */
    private double bound(Approximation q, double[][] logs) {
        double divergence = Vectors.dot(Vectors.add(q.global(), -1, q.site(0)), family.toMoments(q.global()))
                - family.logPartition(q.global())
                + family.logPartition(q.site(0));
        return Arrays.stream(logs).flatMapToDouble(Arrays::stream).sum() / unit.length - divergence;
    }

    private Optional<double[][]> regressions(double[][] points, double[][] logs) {
        int size = family.size();
        double[][] design = new double[points.length][size + 1];
        double[] statistics = new double[size];
        for (int m = 0; m < points.length; m++) {
            family.statistics(points[m], statistics);
            System.arraycopy(statistics, 0, design[m], 0, size);
            design[m][size] = 1;
        }
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.leastSquares(points.length, size + 1);
        if (!solver.setA(new DMatrixRMaj(design))) {
            return Optional.empty();
        }
        double[][] sites = new double[logs.length][];
        DMatrixRMaj coefficients = new DMatrixRMaj(size + 1, 1);
        for (int factor = 0; factor < logs.length; factor++) {
            solver.solve(new DMatrixRMaj(logs[factor]), coefficients);
            sites[factor] = Arrays.copyOf(coefficients.data, size);
        }
        return Optional.of(sites)
                .filter(all ->
                        Arrays.stream(all).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite));
    }
}
