package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.internal.likelihood.Workspace;
import org.epabc.internal.likelihood.learned.density.BudgetSpent;
import org.epabc.internal.likelihood.learned.density.DrawTask;
import org.epabc.internal.likelihood.learned.density.Draws;
import org.epabc.internal.likelihood.learned.density.Ensemble;
import org.epabc.internal.likelihood.learned.density.Jitter;
import org.epabc.internal.likelihood.learned.density.LearnedLaw;
import org.epabc.internal.likelihood.learned.density.SharedLaw;
import org.epabc.internal.random.Streams;
import org.epabc.internal.sites.Sites;

/** Simulates for the learner, and keeps each member's draws for as long as the design covers them. */
final class Simulations {
    /** Successive multiples of it spread evenly over the sites, however many are taken. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** A law with few sites still needs this share of the draws of one that had them all. */
    private static final double LEAST_SHARE = 0.25;

    private static final int MOST_ATTEMPTS = 16;
    private static final int FEWEST_VALID = 64;

    private final Workspace workspace;
    private final PosteriorSearch coordinates;
    private final Jitter jitter;
    private final List<SharedLaw> laws;

    /** By law, and then by member. */
    private final List<List<List<Draws>>> kept = new ArrayList<>();

    Simulations(Workspace workspace, PosteriorSearch coordinates, Jitter jitter, int members) {
        this.coordinates = coordinates;
        this.workspace = workspace;
        this.jitter = jitter;
        laws = SharedLaw.of(workspace.sites());
        laws.forEach(law -> kept.add(
                Stream.<List<Draws>>generate(ArrayList::new).limit(members).toList()));
    }

    List<SharedLaw> laws() {
        return laws;
    }

    /** Gives each of the first members about so many new parameter values from the design, and trains them. */
    Ensemble train(Design design, int members, int points, int replicates, int room, Runnable beforeTraining) {
        List<LearnedLaw> learned = new ArrayList<>();
        for (int k = 0; k < laws.size(); k++) {
            SharedLaw law = laws.get(k);
            int count = (int) (points * Math.max(LEAST_SHARE, share(law)));
            List<List<Draws>> own = kept.get(k).subList(0, members);
            for (List<Draws> draws : own) {
                draws.removeIf(some -> !design.contains(some.point()));
                addValid(law, design, count, replicates, draws);
            }
            beforeTraining.run();
            learned.add(LearnedLaw.train(workspace, law, own, room));
        }
        return new Ensemble(workspace.runner(), learned);
    }

    /** For each law, draws that no member is trained on, at its sites' share of {@code count} points, given their groups. */
    List<List<Draws>> fresh(Function<int[], double[][]> points, int count, int replicates) {
        return laws.stream()
                .map(law -> draw(law, (int) Math.ceil(count * share(law)), points, replicates))
                .toList();
    }

    private double share(SharedLaw law) {
        return (double) law.size() / workspace.sites().simulated();
    }

    /** Draws again where the simulator is defined on so little of the design that nothing could be learned. */
    private void addValid(SharedLaw law, Design design, int count, int replicates, List<Draws> draws) {
        for (int attempt = 1; ; attempt++) {
            double[][] points = admitted(design, count);
            draws.addAll(draw(law, count, groups -> points, replicates));
            long valid = draws.stream()
                    .filter(some -> Arrays.stream(some.summaries()).anyMatch(Double::isFinite))
                    .count();
            if (valid >= Math.min(FEWEST_VALID, count / 2) || (valid > 0 && attempt == MOST_ATTEMPTS)) {
                return;
            }
            if (valid == 0 && attempt == MOST_ATTEMPTS / 2) {
                throw workspace
                        .sampler()
                        .neverValidAt(law.unitAt(0).sites()[0], draws.get(0).theta());
            }
        }
    }

    /** Points of the design at which the prior is not zero. */
    private double[][] admitted(Design design, int count) {
        RandomGenerator random = Streams.open(workspace.keys().next());
        List<double[]> points = new ArrayList<>();
        while (points.size() < count) {
            Arrays.stream(design.mixture()
                            .draw(
                                    workspace
                                            .keys()
                                            .unitPoints(count, design.core().dimension()),
                                    random.nextDouble()))
                    .filter(coordinates::admits)
                    .forEach(points::add);
            if (workspace.budget().isOutOfTime()) {
                throw new BudgetSpent();
            }
        }
        return Arrays.stream(Sites.spread(points.size(), count))
                .mapToObj(points::get)
                .toArray(double[][]::new);
    }

    private List<Draws> draw(SharedLaw law, int count, Function<int[], double[][]> byGroup, int replicates) {
        double start = Streams.open(workspace.keys().next()).nextDouble();
        List<SharedLaw.Unit> units = IntStream.range(0, count)
                .mapToObj(m -> law.unitAt((start + m * GOLDEN) % 1))
                .toList();
        double[][] points =
                byGroup.apply(units.stream().mapToInt(SharedLaw.Unit::group).toArray());
        List<Draws> draws = IntStream.range(0, points.length)
                .mapToObj(m -> {
                    SharedLaw.Unit unit = units.get(m);
                    double[] theta = coordinates.theta(unit.cell(), points[m]);
                    return new Draws(unit, points[m], theta, new double[replicates * law.width()]);
                })
                .toList();
        DrawTask.fill(workspace, law, draws, jitter);
        return draws;
    }
}
