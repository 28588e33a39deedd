package org.epabc.internal.start;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Discrepancy;
import org.epabc.internal.numerics.Spread;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.tasks.Keys;

/**
 * Finds where to start when the prior is so wide that hardly a draw is accepted. It refits the family to the points
 * that came nearest to the data, for as long as that brings them clearly nearer. EP then replaces the start site by
 * site, so it leaves no trace in the answer.
 */
public final class Pilot {

    private static final int POINTS = 512;
    private static final int POINTS_PER_DIMENSION = 128;

    private static final double ELITE = 0.2;

    /** The least fall of the typical log distance that counts as progress. */
    private static final double PROGRESS = 0.15;

    private static final int MOST_ROUNDS = 200;

    /** Rounds without a valid draw before the simulator is declared broken. */
    private static final int BLIND_ROUNDS = 4;

    private Pilot() {}

    public static Approximation start(Approximation prior, Discrepancy discrepancy, Keys keys) {
        int count = Math.max(POINTS, POINTS_PER_DIMENSION * prior.origin().length);
        Approximation kept = prior;
        Approximation trial = prior;
        double level = Double.POSITIVE_INFINITY;
        for (int round = 1; round <= MOST_ROUNDS; round++) {
            double[][] points = trial.draw(keys.unitPoints(count));
            Optional<Discrepancy.Reading> found = discrepancy.at(points, trial.origin());
            if (found.isEmpty()) {
                break;
            }
            Discrepancy.Reading reading = found.get();
            if (!reading.valid() && level == Double.POSITIVE_INFINITY) {
                if (round == BLIND_ROUNDS) {
                    throw discrepancy.neverValid(Vectors.add(trial.origin(), 1, points[0]));
                }
                continue;
            }
            if (reading.near()) {
                return trial;
            }
            double typical = Spread.median(reading.logDistances());
            if (typical > level - PROGRESS) {
                break;
            }
            kept = trial;
            level = typical;
            trial = refit(trial, points, reading.logDistances());
        }
        return kept;
    }

    private static Approximation refit(Approximation from, double[][] points, double[] logDistances) {
        ExponentialFamily family = from.family();
        double cut = Spread.quantile(logDistances, ELITE);
        double worst = Arrays.stream(logDistances).max().orElseThrow();
        int[] elite = IntStream.range(0, points.length)
                .filter(m -> logDistances[m] <= cut && logDistances[m] < worst)
                .toArray();
        double[] eta = new double[family.size()];
        double[] t = new double[family.size()];
        for (int m : elite) {
            family.statistics(points[m], t);
            eta = Vectors.add(eta, 1.0 / elite.length, t);
        }
        // A handful of points says too little about a covariance, so it is blended with the old one.
        double trust = Math.min(1, elite.length / (10.0 * (family.dimension() + 2)));
        Approximation next = from.copy();
        family.toNatural(Vectors.add(Vectors.scale(eta, trust), 1 - trust, family.toMoments(from.global())))
                .ifPresent(next::startAt);
        next.recentre();
        return next;
    }
}
