package org.epabc.internal.likelihood.grouped;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.Warning;
import org.epabc.internal.checks.Caveats;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.ep.Pass;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.known.KnownFactors;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.random.Sobol;
import org.epabc.internal.random.Streams;
import org.epabc.internal.run.Components;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solution;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.text.Logs;
import org.epabc.internal.tuning.Ending;
import org.epabc.internal.tuning.Goal;
import org.slf4j.Logger;

/**
 * Fits parameters that vary by group. A rough fit comes first. In each of its turns, the groups' surrogates and a Gaussian
 * for the shared parameters take one step, and the likelihood's power rises whenever they have settled. The surrogates
 * then place the nodes of the groups' integrals, which are EP's factors. Each call goes on from where the last one ended.
 */
public final class GroupedFit {
    private static final Logger LOG = Logs.of(GroupedFit.class);

    private static final double GROWTH = 8;

    /** EP starts near its answer, so one that needs more passes than this will not settle. */
    private static final int MOST_PASSES = 20;

    /** Turns at one power: while the steps are cut short, and while they are merely restless. */
    private static final int MOST_TURNS = 40;

    private static final int RESTLESS_TURNS = 6;

    /** Later turns are damped, in case the steps swing. */
    private static final int UNDAMPED_TURNS = 3;

    private static final double DAMPING = 0.5;

    /** In sds, a step that is as good as none, and the most that one group's step counts for among all. */
    private static final double SETTLED = 0.7;

    private static final double FAR = 3;

    /** Points for each coefficient of a quadratic. */
    private static final double POINTS_PER_TERM = 2.5;

    /** The fewest values of the shared parameters at which the likelihood is evaluated, and the closed forms alone. */
    private static final int FEWEST_POINTS = 16;

    private static final int CHEAP_POINTS = 128;

    /** Short of the full power, draws of the own values are at least as wide as this power of their likelihood makes them. */
    private static final double WIDE_POWER = 0.3;

    private final Workspace workspace;
    private final Hierarchy hierarchy;
    private final Sobol sobol;
    private final long key;
    private final RoughPosterior posterior;
    private List<Surrogate> surrogates;
    private double power;

    /** How far the groups and the shared parameters moved in a turn, in sds. */
    private record Turn(double[] groups, double shared) {
        double typical() {
            return Math.sqrt(Arrays.stream(groups)
                    .map(size -> Math.pow(Math.min(size, FAR), 2))
                    .average()
                    .orElse(0));
        }

        boolean isSettled() {
            return shared < SETTLED
                    && typical() < SETTLED
                    && Arrays.stream(groups).allMatch(Double::isFinite);
        }

        boolean isTravelling() {
            return shared > FAR || typical() > FAR / 2;
        }
    }

    private record GroupTurn(SurrogateUpdate update, double[] logFactors) {}

    public GroupedFit(Workspace workspace) {
        this.workspace = workspace;
        JointPrior prior = workspace.components().prior();
        hierarchy = new Hierarchy(prior, workspace.sites());
        sobol = new Sobol(hierarchy.own());
        key = workspace.keys().next();
        int points =
                Math.max(pointsFor(prior.free().size()), hierarchy.direct() > 0 ? 2 * FEWEST_POINTS : CHEAP_POINTS);
        posterior = new RoughPosterior(prior, workspace.runner().worker().sobol(), key, points);
        surrogates = Collections.nCopies(hierarchy.groups(), Surrogate.flat(hierarchy.direct() + hierarchy.own()));
        power = 1.0 / Math.max(hierarchy.chunks(), hierarchy.groups());
    }

    private GroupedFit(GroupedFit other) {
        workspace = other.workspace;
        hierarchy = other.hierarchy;
        sobol = other.sobol;
        key = other.key;
        posterior = other.posterior.copy();
        surrogates = other.surrogates;
        power = other.power;
    }

    /** A fit that goes on from here by itself. */
    public GroupedFit copy() {
        return new GroupedFit(this);
    }

    /** A rough fit of the prior times the likelihood to a power, from 0 to 1. */
    public void approach(ChunkDensities densities, double wanted) {
        setPower(Math.min(power, wanted));
        settle(densities);
        while (power < wanted) {
            setPower(Math.min(wanted, GROWTH * power));
            settle(densities);
        }
    }

    /**
     * Draws from the last rough fit in the {@link Coordinates}, one for each of {@code groups}. They are as much wider
     * than the posterior as the power makes them.
     */
    public double[][] draw(int[] groups, RandomGenerator random) {
        List<Shared> shared = hierarchy.at(posterior.draw(random.nextLong(), groups.length));
        double widening = power < 1 ? Math.min(1, WIDE_POWER / innerPower()) : 1;
        List<Surrogate> wider =
                surrogates.stream().map(each -> each.toThe(widening)).toList();
        // A regular order of groups would meet the regular order of the points.
        List<Shared> shuffled = new ArrayList<>(shared);
        IntStream.range(0, groups.length).forEach(m -> Collections.swap(shuffled, m, random.nextInt(m + 1)));
        return IntStream.range(0, groups.length)
                .mapToObj(m -> shuffled.get(m)
                        .with(wider.get(groups[m]).given(shuffled.get(m)).draw(random)))
                .toArray(double[][]::new);
    }

    /** For the last rough fit, at full power; nothing if the time ran out. */
    public Optional<Influence> influence(ChunkDensities densities) {
        int size = pointsFor(hierarchy.own());
        return Influence.of(
                groups(densities), typical(4), g -> Cubature.of(sobol, Streams.key(key, g), size), workspace.runner());
    }

    /**
     * EP's fit at full power, from the last rough fit. Its target's source of data is a {@link GroupedFactors}. The
     * refinement is the answer, so EP that does not settle is only a caveat.
     *
     * @param logNormaliser what the densities are to be divided by, to make a likelihood
     */
    public Solution solve(
            ChunkDensities densities, double logNormaliser, Solver solver, Goal goal, Solution.Tolerance tolerance) {
        Optional<RuleSearch.Found> found =
                new RuleSearch(groups(densities), typical(2), workspace).find(goal.accuracy());
        Approximation start = start(solver);
        Goal limited = new Goal(goal.accuracy(), Math.min(MOST_PASSES, goal.maxPasses()), goal.damping());
        Outcome outcome = solver.solve(target(found, logNormaliser), start, limited);
        List<Warning> caveats = new ArrayList<>();
        if (!outcome.isConverged()
                && !workspace.budget().isOutOfTime()
                && outcome.last().putOff().isEmpty()) {
            outcome = new Outcome(Ending.CONVERGED, start, outcome.target(), outcome.last(), List.of());
            caveats.add(Caveats.farFromFamily());
        }
        List<Warning> shortfall = new ArrayList<>();
        // A fit that ended early keeps that as its reason for falling short.
        found.flatMap(RuleSearch.Found::warning).ifPresent((outcome.isConverged() ? shortfall : caveats)::add);
        return new Solution(outcome, tolerance, shortfall, spreads -> caveats);
    }

    /** Where the rough fit stands, for a run that has to end here. */
    public Outcome abandon(Solver solver, Ending ending) {
        Approximation q = start(solver);
        return new Outcome(ending, q, target(Optional.empty(), 0), Pass.none(q), List.of());
    }

    private Approximation start(Solver solver) {
        Components components = workspace.components();
        Approximation q = Approximation.ofPrior(components.family(), components.prior(), hierarchy.groups());
        posterior.start(q, key);
        solver.history().step(q, 0, workspace.budget().used());
        return q;
    }

    private Target target(Optional<RuleSearch.Found> rules, double logNormaliser) {
        FactorSource source = new GroupedFactors(workspace, hierarchy, surrogates, rules, logNormaliser);
        return new Target(source, new KnownFactors(workspace, source));
    }

    private List<Shared> typical(int perDimension) {
        return hierarchy.at(posterior.draw(
                key, Cubature.sizeFor(perDimension * Math.max(FEWEST_POINTS / 2, posterior.mean().length))));
    }

    private void settle(ChunkDensities densities) {
        for (int turns = 1; turns <= MOST_TURNS; turns++) {
            Turn turn = turn(densities, turns <= UNDAMPED_TURNS ? 1 : DAMPING).orElse(null);
            if (turn == null) {
                return;
            }
            LOG.debug(
                    "power {}: groups moved {}, the rest {}, to {}",
                    power,
                    turn.typical(),
                    turn.shared(),
                    posterior.mean());
            if (turn.isSettled() || (turns >= RESTLESS_TURNS && !turn.isTravelling())) {
                return;
            }
        }
    }

    /** Nothing if the time ran out. */
    private Optional<Turn> turn(ChunkDensities densities, double damping) {
        List<Shared> points = hierarchy.at(posterior.points());
        if (points.isEmpty()) {
            return Optional.of(new Turn(new double[0], posterior.update(new double[0], damping)));
        }
        List<Group> groups = groups(densities);
        return workspace
                .runner()
                .mapInTime(groups.size(), g -> turn(groups.get(g), points, damping))
                .map(turns -> {
                    surrogates =
                            turns.stream().map(turn -> turn.update().next()).toList();
                    double[] logs = turns.stream()
                            .map(GroupTurn::logFactors)
                            .reduce(new double[points.size()], (sum, each) -> Vectors.add(sum, 1, each));
                    return new Turn(
                            turns.stream()
                                    .mapToDouble(turn -> turn.update().size())
                                    .toArray(),
                            posterior.update(Vectors.scale(logs, outerPower()), damping));
                });
    }

    private GroupTurn turn(Group group, List<Shared> points, double damping) {
        long own = Streams.key(key, group.index());
        int size = pointsFor(hierarchy.own());
        if (hierarchy.direct() > 0) {
            // A shared scale changes the spread of the own values, which no closed form shows. One rule under all
            // points keeps its own error out of their differences.
            Cubature rule = Cubature.of(sobol, own, size);
            List<Nodes> nodes = group.nodes(points, i -> rule);
            return new GroupTurn(
                    SurrogateUpdate.of(group.surrogate(), nodes, damping),
                    nodes.stream().mapToDouble(Nodes::logIntegral).toArray());
        }
        List<Shared> some = points.subList(0, Math.min(points.size(), FEWEST_POINTS));
        SurrogateUpdate update = SurrogateUpdate.of(
                group.surrogate(), group.nodes(some, i -> Cubature.of(sobol, Streams.key(own, i), size)), damping);
        return new GroupTurn(
                update, points.stream().mapToDouble(update.next()::logFactor).toArray());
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

    private static int pointsFor(int dimension) {
        return Cubature.sizeFor(POINTS_PER_TERM * Quadratic.terms(dimension));
    }
}
