package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.epabc.internal.correction.Chains;
import org.epabc.internal.correction.ModeSearch;
import org.epabc.internal.ep.CellFactors;
import org.epabc.internal.ep.Influence;
import org.epabc.internal.ep.Schedule;
import org.epabc.internal.ep.sparse.SparseApproximation;
import org.epabc.internal.likelihood.LogFactors;
import org.epabc.internal.mixture.Mixture;
import org.epabc.internal.mixture.MixtureSearch;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.MultiNormal;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.random.Streams;
import org.epabc.internal.solver.SparseSolver;
import org.epabc.internal.structure.ParameterMap;
import org.epabc.internal.structure.Unknowns;
import org.epabc.internal.tuning.Goal;
import org.epabc.result.Result;

/** Finds the posterior under some factors, roughly: by EP, or in a few dimensions by the search of modes beside it. Nothing is simulated. */
final class PosteriorSearch {
    /** Beyond this many unknowns a search of modes is slow, and would miss most. */
    private static final int FEW_UNKNOWNS = 8;

    private static final int POINTS = 256;
    private static final int FEWEST_POINTS = 32;

    /** A tempered likelihood is judged from this many times the chunks whose information it holds. */
    private static final int CHUNKS_FACTOR = 16;

    private static final int FEWEST_CHUNKS = 48;
    private static final Goal ROUGH = new Goal(0.15, 60, null);

    private final Observations data;
    private final ParameterMap map;
    private final Schedule schedule;
    private final SparseApproximation q;
    private final ParameterLaw prior;

    /** {@code sample} is set where modes were searched or chains were run. */
    record Found(ParameterLaw law, Optional<WeightedSample> sample) {}

    PosteriorSearch(Observations data, long seed) {
        this.data = data;
        map = data.map();
        schedule = new Schedule(data.worker().components().scheduler(), seed);
        q = new SparseApproximation(map, POINTS, data.mapper(), Streams.key(seed, "ep"));
        Unknowns unknowns = map.unknowns();
        prior = unknowns.groups().isEmpty() && unknowns.size() <= FEW_UNKNOWNS
                ? ParameterLaw.joint(
                        map,
                        Mixture.of(MultiNormal.independent(
                                q.moments().mean(), q.moments().sd(unknowns.size()))))
                : ParameterLaw.byCell(map, q.marginals());
    }

    /** A Gaussian like the prior. */
    ParameterLaw prior() {
        return prior;
    }

    SparseApproximation approximation() {
        return q;
    }

    /** Tempering then misleads: it draws the groups together, and moves the shared parameters to make up for that. */
    boolean hasGroups() {
        return !map.unknowns().groups().isEmpty();
    }

    /** Where the posterior lies, roughly, from the prior. It is tempered by {@code power} unless there are groups. */
    ParameterLaw near(Optional<Observations.Learned> learned, double power, Window window, long key) {
        return tempered(learned, hasGroups() ? 1 : power, window, prior, key);
    }

    /** Under the likelihood to a power. */
    ParameterLaw tempered(
            Optional<Observations.Learned> learned, double power, Window window, ParameterLaw from, long key) {
        double chunks =
                Math.max(FEWEST_CHUNKS, CHUNKS_FACTOR * power * data.sites().size());
        return find(data.factors(learned, chunks), power, window, from, from, true, key)
                .law();
    }

    Found find(LogFactors factors, double power, Window window, ParameterLaw from, long key) {
        return find(factors, power, window, from, from, key);
    }

    /** With a guess at the answer, which spares the steps that lead to it. */
    Found find(LogFactors factors, double power, Window window, ParameterLaw from, ParameterLaw guess, long key) {
        return find(factors, power, window, from, guess, false, key);
    }

    private Found find(
            LogFactors factors,
            double power,
            Window window,
            ParameterLaw from,
            ParameterLaw guess,
            boolean isRough,
            long key) {
        if (!from.isJoint()) {
            solve(factors, fenced(factors, factors.bySite(), window), power, ROUGH, (mean, sd, alpha, move) -> {});

            return new Found(ParameterLaw.byCell(map, q.marginals()), Optional.empty());
        }
        Unknowns unknowns = map.unknowns();
        return ModeSearch.run(
                        from.mixtures().get(0),
                        guess.mixtures().get(0),
                        x -> window.contains(x) && unknowns.logPrior(x) > Double.NEGATIVE_INFINITY,
                        points -> Vectors.add(
                                Arrays.stream(points)
                                        .mapToDouble(unknowns::logPrior)
                                        .toArray(),
                                power,
                                factors.at(points)),
                        isRough,
                        key)
                .map(found -> new Found(
                        ParameterLaw.joint(map, found.mixture()).drawnFrom(found.sample(), Streams.open(key)),
                        Optional.of(found.sample())))
                .orElseGet(() -> new Found(from, Optional.empty()));
    }

    /** The law of a sample of all unknowns, or else another. */
    Found fitted(WeightedSample sample, ParameterLaw other) {
        return new Found(
                MixtureSearch.best(sample, Streams.open(0))
                        .map(mixture -> ParameterLaw.joint(map, mixture).drawnFrom(sample, Streams.open(0)))
                        .orElse(other),
                Optional.of(sample));
    }

    /** Chains that start from EP's answer, and stay near a window. {@code cheaper} gives factors that are much like the true ones. */
    Chains chains(LogFactors factors, Supplier<LogFactors> cheaper, Window window, long key) {
        Function<LogFactors, CellFactors> total =
                own -> prior.isJoint() ? own.total() : fenced(own, own.total(), window);
        return new Chains(
                map,
                q,
                new Chains.Target(
                        total.apply(factors),
                        () -> total.apply(cheaper.get()),
                        prior.isJoint() ? window::contains : x -> true),
                data.mapper(),
                key);
    }

    /** Runs EP from where it stands. */
    SparseSolver.End solve(LogFactors factors, double power, Goal goal, SparseSolver.Observer observer) {
        return solve(factors, factors.bySite(), power, goal, observer);
    }

    private SparseSolver.End solve(
            LogFactors factors, CellFactors sites, double power, Goal goal, SparseSolver.Observer observer) {
        q.aimAt(factors::sites, power);
        return SparseSolver.solve(q, sites, map.unknowns().coordinates().size(), schedule, goal, observer);
    }

    /** Beyond the window a learned density is a guess, which EP could follow without end. There each chunk pulls it back. */
    private static CellFactors fenced(LogFactors factors, CellFactors sums, Window window) {
        return (cells, etas) -> {
            double[][][] logs = sums.logs(cells, etas);
            for (int k = 0; k < cells.length; k++) {
                double chunks = (double) factors.chunkCount(cells[k]) / logs[k].length;
                for (int m = 0; m < etas[k].length; m++) {
                    double excess = window.excess(cells[k], etas[k][m]);
                    for (double[] site : logs[k]) {
                        site[m] -= chunks * excess * excess / 2;
                    }
                }
            }
            return logs;
        };
    }

    /** What each of several changes of the log likelihood, in these cells, does to the last posterior that was found. */
    List<Influence> influences(Found found, LogFactors factors, int[] cells, CellFactors changes) {
        if (found.sample().isEmpty()) {
            return q.influences(cells, changes);
        }
        WeightedSample sample = found.sample().get().thinned(POINTS);
        Result.Posterior moments = sample.moments();
        // A sample that rests on a few points has no spread of its own.
        double[] sd = Vectors.sds(
                found.law().isJoint() && sample.points().length < FEWEST_POINTS
                        ? found.law().mixtures().get(0).moments().covariance()
                        : moments.covariance());
        return Arrays.stream(factors.sumOverCells(cells, sample.points(), changes))
                .map(change -> {
                    double level = Vectors.dot(sample.weights(), change);
                    double[] means = new double[sd.length];
                    double[] spreads = new double[sd.length];
                    for (int m = 0; m < change.length; m++) {
                        for (int j = 0; j < sd.length; j++) {
                            double z = (sample.points()[m][j] - moments.mean()[j]) / sd[j];
                            means[j] += sample.weights()[m] * (change[m] - level) * z;
                            spreads[j] += sample.weights()[m] * (change[m] - level) * z * z / 2;
                        }
                    }
                    return new Influence(means, spreads, level);
                })
                .toList();
    }
}
