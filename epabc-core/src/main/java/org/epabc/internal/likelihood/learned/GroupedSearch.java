package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.grouped.Coordinates;
import org.epabc.internal.likelihood.grouped.GroupedFit;
import org.epabc.internal.likelihood.grouped.KnownChunks;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.MixtureSearch;
import org.epabc.internal.refine.WeightedSample;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tuning.Ending;
import org.jspecify.annotations.Nullable;

/**
 * The search where parameters vary by group. One density serves all groups, so a design lies in the {@link Coordinates}
 * of a group's likelihood, and covers the posteriors of them all.
 */
final class GroupedSearch implements PosteriorSearch {
    private static final int POINTS = 2048;

    private final Workspace workspace;
    private final Coordinates coordinates;
    private final ChunkDensities known;
    private final GroupedFit wide;
    private @Nullable GroupedFit narrow;

    GroupedSearch(Workspace workspace) {
        this.workspace = workspace;
        coordinates = new Coordinates(workspace.components().prior(), workspace.sites());
        known = new KnownChunks(workspace.runner().worker());
        wide = new GroupedFit(workspace);
    }

    /** A population's sd may have a heavy tail, so the spread is taken from quartiles. */
    @Override
    public Mixture prior() {
        double[][] draws = coordinates.priorDraws();
        List<double[]> columns = IntStream.range(0, draws[0].length)
                .mapToObj(j -> Arrays.stream(draws).mapToDouble(draw -> draw[j]).toArray())
                .toList();
        return Mixture.independent(
                columns.stream().mapToDouble(Spread::median).toArray(),
                columns.stream()
                        .mapToDouble(column -> Math.pow(Spread.of(column), 2))
                        .toArray());
    }

    @Override
    public boolean admits(double[] point) {
        return coordinates.admits(point);
    }

    @Override
    public double[] theta(int cell, double[] point) {
        return coordinates.theta(cell, point);
    }

    @Override
    public Posterior tempered(Ensemble ensemble, Design design, double power) {
        return find(wide, ensemble, firstMember(ensemble), power, design.core());
    }

    @Override
    public Posterior rough(Ensemble ensemble, Design design) {
        return find(narrow(), ensemble, firstMember(ensemble), 1, design.core());
    }

    @Override
    public Posterior full(Ensemble ensemble, Design design, Mixture start) {
        return find(narrow(), ensemble, ensemble, 1, start);
    }

    Outcome abandon(Solver solver, Ending ending) {
        return wide.abandon(solver, ending);
    }

    private GroupedFit narrow() {
        narrow = narrow == null ? wide.copy() : narrow;
        return narrow;
    }

    private Posterior find(GroupedFit fit, Ensemble ensemble, ChunkDensities learned, double power, Mixture fallback) {
        ChunkDensities densities = (group, cell, thetas) ->
                Vectors.add(learned.logLikelihood(group, cell, thetas), 1, known.logLikelihood(group, cell, thetas));
        fit.approach(densities, power);
        if (workspace.budget().isOutOfTime()) {
            throw new BudgetSpent();
        }
        RandomGenerator random = Streams.open(workspace.keys().next());
        int groups = workspace.sites().structure().groups().size();
        double[][] points = fit.draw(
                IntStream.range(0, Math.max(POINTS, groups))
                        .map(m -> m % groups)
                        .toArray(),
                random);
        WeightedSample sample = WeightedSample.of(points);
        return new GroupedPosterior(
                workspace,
                coordinates,
                fit.copy(),
                ensemble,
                densities,
                MixtureSearch.best(sample, fallback, random),
                sample);
    }

    private static ChunkDensities firstMember(Ensemble ensemble) {
        return ensemble.weighted(new double[] {1}, site -> true);
    }
}
