package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.epabc.internal.likelihood.FactorSource;
import org.epabc.internal.likelihood.LogLikelihood;
import org.epabc.internal.likelihood.Target;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.refine.Annealing;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;

/** Finds the posterior under a learned likelihood, inside the window of its design. Nothing is simulated. */
final class Posteriors implements PosteriorSearch {
    /** A tempered likelihood is judged from this many times the sites whose information it holds. */
    private static final int SITES_FACTOR = 24;

    /** Beyond this many simulators, each of which is evaluated apart, a rough posterior makes do with one member. */
    private static final int MANY_SIMULATORS = 64;

    private final Workspace workspace;
    private final Function<FactorSource, Target> targets;

    /** A posterior, with each member's log likelihood at the sample's points. */
    record Found(Mixture mixture, WeightedSample sample, double[][] byMember) implements Posterior {
        @Override
        public double[][] draw(int[] groups, RandomGenerator random) {
            return sample.resample(groups.length, random);
        }

        @Override
        public Disagreement disagreement() {
            return Disagreement.of(sample, byMember, 0);
        }

        @Override
        public Map<Integer, double[]> moves(Ensemble ensemble, Set<Integer> sites) {
            double[][] logs = ensemble.bySite(sample.points(), sites::contains);
            Map<Integer, double[]> moves = new TreeMap<>();
            sites.forEach(site ->
                    moves.put(site, Disagreement.Effect.of(sample, logs[site]).onMeans()));
            return moves;
        }
    }

    Posteriors(Workspace workspace, Function<FactorSource, Target> targets) {
        this.workspace = workspace;
        this.targets = targets;
    }

    @Override
    public Mixture prior() {
        List<JointPrior.Free> free = workspace.components().prior().free();
        return Mixture.independent(
                free.stream().mapToDouble(JointPrior.Free::mean).toArray(),
                free.stream().mapToDouble(JointPrior.Free::variance).toArray());
    }

    @Override
    public boolean admits(double[] point) {
        return workspace.components().prior().logDensity(point) > Double.NEGATIVE_INFINITY;
    }

    @Override
    public double[] theta(int cell, double[] point) {
        return workspace.sites().structure().theta(cell, point);
    }

    @Override
    public Found tempered(Ensemble ensemble, Design design, double power) {
        int units = (int) Math.max(64, SITES_FACTOR * power * workspace.sites().size());
        return find(ensemble, design, design.core(), power, ensemble.members(), units);
    }

    @Override
    public Found rough(Ensemble ensemble, Design design) {
        int members = workspace.sites().simulators() > MANY_SIMULATORS ? 1 : ensemble.members();
        return find(ensemble, design, design.core(), 1, members, Integer.MAX_VALUE);
    }

    @Override
    public Found full(Ensemble ensemble, Design design, Mixture start) {
        return find(ensemble, design, start, 1, ensemble.members(), Integer.MAX_VALUE);
    }

    private Found find(Ensemble ensemble, Design design, Mixture start, double power, int members, int units) {
        JointPrior prior = workspace.components().prior();
        LogLikelihood known = targets.apply(new LearnedFactors(workspace, ensemble, design, 0))
                .known()
                .logLikelihood(List.of());
        double[][][] latest = new double[1][][];
        Annealing.Result result = Annealing.run(
                start,
                point -> design.contains(point) && admits(point),
                points -> {
                    List<LogLikelihood.Value> others = known.at(points).orElseThrow(BudgetSpent::new);
                    latest[0] = ensemble.byMember(points, members, units);
                    double[] logs = LearnedFactors.mean(latest[0]);
                    Arrays.setAll(
                            logs,
                            m -> prior.logDensity(points[m])
                                    + power * (logs[m] + others.get(m).log()));
                    return logs;
                },
                workspace.keys());
        return new Found(result.mixture(), result.sample(), latest[0]);
    }
}
