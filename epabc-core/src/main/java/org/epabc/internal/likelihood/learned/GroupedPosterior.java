package org.epabc.internal.likelihood.learned;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.internal.likelihood.ChunkDensities;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.grouped.Coordinates;
import org.epabc.internal.likelihood.grouped.GroupedFit;
import org.epabc.internal.likelihood.grouped.Influence;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.refine.Mixture;
import org.epabc.internal.refine.WeightedSample;

/**
 * A rough fit of parameters that vary by group.
 *
 * @param densities the ensemble's and any known ones, which the fit was made to
 * @param sample the draws of all groups together, to which {@code mixture} is fitted
 */
record GroupedPosterior(
        Workspace workspace,
        Coordinates coordinates,
        GroupedFit fit,
        Ensemble ensemble,
        ChunkDensities densities,
        Mixture mixture,
        WeightedSample sample)
        implements Posterior {
    private static final int DRAWS_TO_PLACE = 32;

    @Override
    public double[][] draw(int[] groups, RandomGenerator random) {
        return fit.draw(groups, random);
    }

    @Override
    public Disagreement disagreement() {
        Influence influence = influence();
        int members = ensemble.members();
        int[] all = IntStream.range(0, groups()).toArray();
        double[][] byMember = new double[members][];
        double squares = 0;
        for (int member = 0; member < members; member++) {
            double[] contrast = new double[members];
            Arrays.fill(contrast, -1.0 / members);
            contrast[member]++;
            Influence.Change change = influence
                    .ofAdding(ensemble.weighted(contrast, site -> true), all)
                    .orElseThrow(BudgetSpent::new);
            byMember[member] = change.logLikelihood();
            squares += change.own() * change.own();
        }
        return Disagreement.of(
                WeightedSample.of(influence.points()), byMember, Math.sqrt(squares / (members * (members - 1))));
    }

    @Override
    public Map<Integer, double[]> moves(Ensemble learned, Set<Integer> sites) {
        Influence influence = influence();
        WeightedSample shared = WeightedSample.of(influence.points());
        double[] shares = new double[learned.members()];
        Arrays.fill(shares, 1.0 / shares.length);
        Map<Integer, double[]> moves = new TreeMap<>();
        for (int site : sites) {
            Influence.Change change = influence
                    .ofAdding(
                            learned.weighted(shares, each -> each == site),
                            new int[] {workspace.sites().group(site)})
                    .orElseThrow(BudgetSpent::new);
            moves.put(
                    site, Disagreement.Effect.of(shared, change.logLikelihood()).onMeans());
        }
        return moves;
    }

    /** The groups whose posterior lies mostly outside a design's window. */
    List<String> outside(Design design, RandomGenerator random) {
        double[][] points = drawEach(DRAWS_TO_PLACE, random);
        return IntStream.range(0, groups())
                .filter(g -> 2
                                * Arrays.stream(points, g * DRAWS_TO_PLACE, (g + 1) * DRAWS_TO_PLACE)
                                        .filter(design::contains)
                                        .count()
                        < DRAWS_TO_PLACE)
                .mapToObj(workspace.sites().structure().groups()::get)
                .toList();
    }

    /** So many draws for the first group, then for the next. */
    private double[][] drawEach(int draws, RandomGenerator random) {
        return fit.draw(IntStream.range(0, draws * groups()).map(m -> m / draws).toArray(), random);
    }

    private Influence influence() {
        return fit.influence(densities).orElseThrow(BudgetSpent::new);
    }

    private int groups() {
        return workspace.sites().structure().groups().size();
    }
}
