package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.ep.sparse.Moments;
import org.epabc.internal.ep.sparse.SparseApproximation;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.likelihood.known.DensityTask;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.numerics.LostInRounding;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.run.Settings;
import org.epabc.internal.simulation.SummarySampler;
import org.epabc.internal.solver.SparseSolver;
import org.epabc.internal.tasks.BudgetSpent;
import org.epabc.internal.tuning.Goal;

/**
 * A start for the paper's EP on a composite likelihood of known densities. Its factors are each far sharper than their
 * disagreement, so full steps from the prior narrow in the wrong place and then crawl. Tempered steps do not.
 */
record CompositeStart(SummarySampler sampler, Settings settings) {
    private static final int POINTS_PER_STATISTIC = 3;
    private static final Goal NEAR = new Goal(0.5, 60, null);

    /** A better start than the given one. That very one comes back for other kinds of factor, or if none is found. */
    Approximation from(Approximation start) {
        if (!sampler.sites().isComposite()
                || sampler.sites().simulated() > 0
                || !sampler.components().prior().isUnbounded()) {
            return start;
        }
        try {
            Moments near = approach(start);
            Approximation q = start.copy();
            q.moveOrigin(near.mean());
            return Members.like(
                            q.family(),
                            Mixture.of(Vectors.add(near.mean(), -1, q.origin()), near.covariance())
                                    .moments())
                    .flatMap(lambda -> withOwnSites(q, lambda))
                    .orElse(start);
        } catch (BudgetSpent | LostInRounding e) {
            return start;
        }
    }

    private Moments approach(Approximation start) {
        Observations data = Observations.of(sampler.runner(), settings, false);
        LogFactors factors = data.factors(Optional.empty());
        SparseApproximation q = new SparseApproximation(
                data.map(), 0, data.mapper(), sampler.keys().next());
        q.aimAt(factors::sites, 1);
        q.startAt(Mixture.of(start.mean(), start.covariance()).moments());
        SparseSolver.solve(
                q,
                factors.bySite(),
                start.origin().length,
                new Schedule(sampler.components().scheduler(), settings.seed()),
                NEAR,
                (mean, sd, alpha, move) -> {});
        return q.moments();
    }

    /** Gives each site the regression of its log factor on the family's statistics. They share what is left over, so that their sum stays. */
    private Optional<Approximation> withOwnSites(Approximation q, double[] lambda) {
        q.startAt(lambda);
        int size = q.family().size();
        double[][] points =
                q.draw(sampler.keys().unitPoints(Integer.highestOneBit(2 * POINTS_PER_STATISTIC * (size + 1))));
        double[][] design = new double[points.length][size + 1];
        for (int m = 0; m < points.length; m++) {
            double[] statistics = new double[size];
            q.family().statistics(points[m], statistics);
            System.arraycopy(statistics, 0, design[m], 0, size);
            design[m][size] = 1;
        }
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.leastSquares(points.length, size + 1);
        return DensityTask.logs(
                        sampler.runner(), IntStream.range(0, q.sites() - 1).toArray(), points, q.origin())
                .filter(logs -> solver.setA(new DMatrixRMaj(design)))
                .map(logs -> Arrays.stream(logs)
                        .map(own -> {
                            DMatrixRMaj coefficients = new DMatrixRMaj(size + 1, 1);
                            solver.solve(new DMatrixRMaj(own), coefficients);
                            return Arrays.copyOf(coefficients.data, size);
                        })
                        .toArray(double[][]::new))
                .filter(sites ->
                        Arrays.stream(sites).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite))
                .map(sites -> {
                    double[] mean = Vectors.mean(sites);
                    IntStream.range(0, sites.length)
                            .forEach(i -> q.moveSite(1 + i, 1, Vectors.add(sites[i], -1, mean)));
                    return q;
                });
    }
}
