package org.epabc.internal.likelihood.grouped;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.known.KnownFactors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.text.Logs;
import org.epabc.internal.tuning.Goal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Fits parameters that vary by group. It takes turns: each group's surrogate is updated where the posterior now is, and EP
 * finds the posterior of the shared parameters under the surrogates. The likelihood's power rises by steps, so that no
 * surrogate is asked about places far from where it was fitted. Each call goes on from where the last one ended.
 */
public final class GroupedFit {
    private static final Logger LOG = Logs.of(GroupedFit.class);

    private static final double GROWTH = 8;
    private static final Goal ROUGHLY = new Goal(0.4, 12, null);

    /** Turns at one power. The later ones are damped, in case a group swings. */
    private static final int MOST_TURNS = 25;

    private static final int UNDAMPED_TURNS = 4;
    private static final double DAMPING = 0.5;

    /** In sds, how little the groups and the shared parameters must move in a turn. */
    private static final double SETTLED = 0.7;

    /** Points for each coefficient of a surrogate, among the direct parameters and among the own values. */
    private static final double POINTS_PER_TERM = 2.5;

    private static final int FEWEST_SHARED_POINTS = 16;

    private final Workspace workspace;
    private final Solver solver;
    private final JointPrior prior;
    private final Hierarchy hierarchy;
    private final Sobol sobol;
    private final long key;
    private List<Surrogate> surrogates;
    private Approximation q;
    private double power;

    public GroupedFit(Workspace workspace, Solver solver) {
        this.workspace = workspace;
        this.solver = solver;
        prior = workspace.components().prior();
        hierarchy = new Hierarchy(prior, workspace.sites());
        sobol = new Sobol(hierarchy.own());
        key = workspace.keys().next();
        surrogates = Collections.nCopies(hierarchy.groups(), Surrogate.flat(hierarchy.direct() + hierarchy.own()));
        q = Approximation.ofPrior(workspace.components().family(), prior, hierarchy.groups());
        power = 1.0 / Math.max(hierarchy.chunks(), hierarchy.groups());
    }

    /** A rough fit of the prior times the likelihood to a power, from 0 to 1. */
    public void approach(ChunkDensities densities, double wanted) {
        setPower(Math.min(power, wanted));
        for (int turns = 0; !workspace.budget().isOutOfTime(); turns++) {
            boolean steady = updateSurrogates(densities, turns < UNDAMPED_TURNS ? 1 : DAMPING) < SETTLED;
            boolean rises = power < wanted && (steady || turns >= MOST_TURNS);
            if (rises) {
                setPower(Math.min(wanted, GROWTH * power));
                turns = -1;
            }
            Approximation before = q;
            q = solver.aside()
                    .solve(target(Quadratic.zero(prior.free().size()), null), q, ROUGHLY)
                    .q();
            LOG.debug("power {}: steady {}, mean {}, sd {}", power, steady, q.mean(), q.sd());
            if (!rises && (turns >= MOST_TURNS || (steady && q.shiftFrom(before) < SETTLED))) {
                return;
            }
        }
    }

    /**
     * Draws from the last rough fit, in the order of {@code groups}: the shared parameters on the working scale, followed
     * by that group's own values. They are as much wider than the posterior as the power makes them.
     */
    public double[][] draw(int[] groups) {
        double[][] points = points(groups.length, workspace.keys().next());
        RandomGenerator random = Streams.open(workspace.keys().next());
        List<Surrogate> tempered =
                surrogates.stream().map(each -> each.toThe(outerPower())).toList();
        return IntStream.range(0, groups.length)
                .mapToObj(m -> DoubleStream.concat(
                                Arrays.stream(points[m]),
                                Arrays.stream(tempered.get(groups[m])
                                        .given(hierarchy.at(points[m]))
                                        .draw(random)))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The fit at full power, ready for refinement. Its target's source of data is a {@link GroupedFactors}. */
    public Solution solve(ChunkDensities densities, Goal goal, Solution.Tolerance tolerance) {
        approach(densities, 1);
        // If the time ran out on the way, the answer is still to be that of the whole likelihood.
        setPower(1);
        int dimension = prior.free().size();
        List<Shared> typical =
                hierarchy.at(points(Cubature.sizeFor(Math.max(FEWEST_SHARED_POINTS, 4 * dimension)), key));
        Optional<RuleSearch.Found> found = new RuleSearch(groups(densities), typical, workspace).find(goal.accuracy());
        Target target = target(
                found.map(RuleSearch.Found::correction).orElse(Quadratic.zero(dimension)),
                found.map(RuleSearch.Found::integrals).orElse(null));
        solver.history().step(q, 0, workspace.budget().used());
        Outcome outcome = solver.solve(target, q, goal);
        q = outcome.q();
        List<Warning> warnings =
                found.flatMap(RuleSearch.Found::warning).stream().toList();
        return new Solution(outcome, tolerance, List.of(), spreads -> warnings);
    }

    /** Returns the largest step. */
    private double updateSurrogates(ChunkDensities densities, double damping) {
        // The same keys serve every turn, so that the steps can die out.
        int outer =
                Cubature.sizeFor(Math.max(FEWEST_SHARED_POINTS, POINTS_PER_TERM * Quadratic.terms(hierarchy.direct())));
        int inner = Cubature.sizeFor(POINTS_PER_TERM * Quadratic.terms(hierarchy.own()));
        List<Shared> shared = hierarchy.at(points(outer, key));
        List<Group> groups = groups(densities);
        List<SurrogateUpdate> updates = workspace
                .runner()
                .mapInTime(groups.size(), g -> {
                    long own = Streams.key(key, g);
                    // One rule under all direct values keeps its error out of their coefficients.
                    Cubature common = Cubature.of(sobol, own, inner);
                    IntFunction<Cubature> rules =
                            i -> hierarchy.direct() > 0 ? common : Cubature.of(sobol, Streams.key(own, i), inner);
                    return SurrogateUpdate.of(surrogates.get(g), groups.get(g).nodes(shared, rules), damping);
                })
                .orElse(List.of());
        if (!updates.isEmpty()) {
            surrogates = updates.stream().map(SurrogateUpdate::next).toList();
        }
        return updates.stream().mapToDouble(SurrogateUpdate::size).max().orElse(0);
    }

    /**
     * Tempering a group's likelihood would make the groups seem more alike than they are. So each reaches full power
     * first, while its integral counts as a small part of a group, and only then does that integral's power rise.
     */
    private double innerPower() {
        return Math.min(1, power * hierarchy.groups());
    }

    private double outerPower() {
        return power / innerPower();
    }

    private void setPower(double value) {
        double before = innerPower();
        power = value;
        surrogates = surrogates.stream()
                .map(each -> each.toThe(innerPower() / before))
                .toList();
    }

    private List<Group> groups(ChunkDensities densities) {
        return IntStream.range(0, hierarchy.groups())
                .mapToObj(g -> new Group(hierarchy, g, densities, innerPower(), surrogates.get(g)))
                .toList();
    }

    private Target target(Quadratic correction, @Nullable Integrals integrals) {
        FactorSource source = new GroupedFactors(workspace, hierarchy, surrogates, outerPower(), correction, integrals);
        return new Target(source, new KnownFactors(workspace, source));
    }

    /** Evenly spread draws of the approximation that meet the constraints. */
    private double[][] points(int count, long sequence) {
        return q.drawWithin(prior, workspace.runner().worker().sobol(), sequence, count);
    }
}
