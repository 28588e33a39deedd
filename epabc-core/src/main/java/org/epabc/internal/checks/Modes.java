package org.epabc.internal.checks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.RoughLikelihood;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.prior.JointPrior;
import org.epabc.internal.solver.Outcome;
import org.epabc.internal.solver.Solver;
import org.epabc.internal.tasks.Keys;
import org.epabc.internal.text.Text;
import org.epabc.internal.tuning.Goal;

/**
 * Looks for a second mode, which EP would never see from inside the first. Points of the prior that fit well are
 * suspects if the fit dips on the way from them to the answer, and a loose EP run from a suspect settles the matter.
 */
public final class Modes {
    private static final int SITES = 32;
    private static final int POINTS = 512;
    private static final int SUSPECTS = 16;
    private static final int STOPS = 5;
    private static final int REPEATS = 48;
    private static final double STANDARD_ERRORS = 3;
    private static final int RESTARTS = 3;
    private static final double RESTART_ACCURACY = 0.4;
    private static final int RESTART_PASSES = 30;

    /** Two modes are distinct at this many standard deviations. */
    private static final double APART = 4;

    /** A mode whose log evidence is lower by more than this holds too little mass to matter. */
    private static final double NEGLIGIBLE = 6;

    private final Solver solver;
    private final Keys keys;
    private final JointPrior priors;
    private final Outcome found;
    private final Approximation prior;
    private final RoughLikelihood rough;
    private final UnaryOperator<Approximation> approach;

    /** {@code approach} takes a start nearer to its mode by quicker means than EP, or returns that very start. */
    public Modes(
            Solver solver,
            Keys keys,
            JointPrior priors,
            Approximation prior,
            Outcome found,
            UnaryOperator<Approximation> approach) {
        this.approach = approach;
        this.solver = solver;
        this.keys = keys;
        this.priors = priors;
        this.prior = prior;
        this.found = found;
        rough = found.target().rough(SITES);
    }

    /** Another mode with a share of the posterior that matters, if one turns up for as many simulations again. */
    public Optional<Approximation> search() {
        solver.budget().announce("checking", 0, 0, found.q().error());
        return solver.budget()
                .allowing(
                        solver.budget().used() + rough.cost() * (POINTS + SUSPECTS * STOPS * REPEATS),
                        () -> suspects().stream()
                                .limit(RESTARTS)
                                .map(this::restart)
                                .filter(other -> other.shiftFrom(found.q()) > APART
                                        && isApart(other)
                                        && other.logEvidence() > found.q().logEvidence() - NEGLIGIBLE)
                                .findFirst());
    }

    /** The warning for a mode that {@link #search} found. */
    public Warning warning(Approximation other) {

        double[] mean = other.mean();
        String place = IntStream.range(0, mean.length)
                .mapToObj(j -> priors.free().get(j).name() + " = "
                        + Text.number(priors.free().get(j).toNatural(mean[j])))
                .collect(Collectors.joining(", "));
        double share = 1 / (1 + Math.exp(found.q().logEvidence() - other.logEvidence()));
        return new Warning(
                "multimodal",
                "The posterior has another mode near " + place + ", with very roughly " + Math.round(100 * share)
                        + "% of the mass. EP's Gaussian describes one mode only.",
                "Run with --refine, which covers both, or choose a prior that admits only the mode that you mean.");
    }

    private boolean isApart(Approximation other) {
        double[] gap = Vectors.add(other.mean(), -1, found.q().mean());
        double[] sd = Vectors.add(other.sd(), 1, found.q().sd());
        return IntStream.range(0, gap.length).anyMatch(j -> 2 * Math.abs(gap[j]) > APART * sd[j]);
    }

    private List<double[]> suspects() {
        double[][] points = Arrays.stream(prior.draw(keys.unitPoints(POINTS)))
                .map(x -> Vectors.add(prior.origin(), 1, x))
                .toArray(double[][]::new);
        double[] scores = scores(points);
        List<double[]> best = IntStream.range(0, scores.length)
                .boxed()
                .sorted(Comparator.comparingDouble(m -> -scores[m]))
                .limit(SUSPECTS)
                .map(m -> points[m])
                .toList();
        double[] along = scores(best.stream().flatMap(this::path).toArray(double[][]::new));
        return IntStream.range(0, along.length / (STOPS * REPEATS))
                .filter(k -> dips(Arrays.copyOfRange(along, k * STOPS * REPEATS, (k + 1) * STOPS * REPEATS)))
                .mapToObj(best::get)
                .toList();
    }

    /** Evenly spaced stops from a point towards the answer, each repeated to average the noise. */
    private Stream<double[]> path(double[] from) {
        double[] way = Vectors.add(found.q().mean(), -1, from);
        return IntStream.range(0, STOPS * REPEATS)
                .map(k -> k / REPEATS)
                .mapToObj(stop -> Vectors.add(from, (double) stop / STOPS, way));
    }

    private static boolean dips(double[] scores) {
        double highest = Double.NEGATIVE_INFINITY;
        double highestVariance = 0;
        for (int stop = 0; stop < STOPS; stop++) {
            double[] repeats = Arrays.copyOfRange(scores, stop * REPEATS, (stop + 1) * REPEATS);
            double mean = Arrays.stream(repeats).average().orElseThrow();
            double variance = Arrays.stream(repeats)
                            .map(score -> (score - mean) * (score - mean))
                            .sum()
                    / (REPEATS * (REPEATS - 1));
            if (highest - mean > STANDARD_ERRORS * Math.sqrt(variance + highestVariance) + 1) {
                return true;
            }
            if (mean > highest) {
                highest = mean;
                highestVariance = variance;
            }
        }
        return false;
    }

    /** A rough log posterior from a sample of the factors, at working points; empty if the budget is short. */
    private double[] scores(double[][] points) {
        double share = (double) rough.sites() / (prior.sites() - 1);
        return rough.logs()
                .apply(points)
                .map(logs -> IntStream.range(0, points.length)
                        .mapToDouble(m -> Math.max(share * priors.logDensity(points[m]) + logs[m], -1e100))
                        .toArray())
                .orElse(new double[0]);
    }

    private Approximation restart(double[] from) {
        Approximation start = prior.copy();
        start.moveOrigin(from);
        double[] sd = found.q().sd();
        double[] way = Vectors.add(found.q().mean(), -1, from);
        double[] variance = IntStream.range(0, sd.length)
                .mapToDouble(j -> Math.pow(Math.max(sd[j], Math.abs(way[j]) / 10), 2))
                .toArray();
        start.startAt(start.family().independent(Vectors.add(from, -1, start.origin()), variance));
        Approximation nearer = approach.apply(start);
        if (!nearer.equals(start) && !isApart(nearer)) {
            return nearer;
        }
        return solver.aside()
                .solve(found.target(), nearer, new Goal(RESTART_ACCURACY, RESTART_PASSES, null))
                .q();
    }
}
