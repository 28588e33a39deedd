package org.epabc.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.epabc.api.ExponentialFamily;
import org.epabc.internal.engine.Approximation;
import org.epabc.internal.numerics.Vectors;
import org.epabc.internal.simulation.Ball;
import org.epabc.internal.simulation.Dispatcher;
import org.epabc.internal.simulation.Spread;

/**
 * Finds where to start when the prior is so wide that hardly a draw is accepted. It refits the family to the points
 * that came nearest to the data, for as long as that brings them clearly nearer. EP then replaces the start site by
 * site, so it leaves no trace in the answer.
 */
final class Pilot {
    private static final int SITES = 12;
    private static final int POINTS = 512;
    private static final int POINTS_PER_DIMENSION = 128;
    private static final double ENOUGH_RATE = 0.004;
    private static final double ELITE = 0.2;

    /** The least fall of the typical log distance that counts as progress. */
    private static final double PROGRESS = 0.15;

    private static final int MOST_ROUNDS = 200;

    /** All-invalid probes before the simulator is declared broken. */
    private static final int BLIND_ROUNDS = 4;

    private Pilot() {}

    static Approximation start(Dispatcher dispatcher, Approximation prior, Ball ball) {
        Probe probe = new Probe(dispatcher, ball, SITES);
        int count = Math.max(POINTS, POINTS_PER_DIMENSION * prior.origin().length);
        Approximation kept = prior;
        Approximation trial = prior;
        double level = Double.POSITIVE_INFINITY;
        for (int round = 1; round <= MOST_ROUNDS && probe.sites().length > 0; round++) {
            double[][] points = trial.draw(dispatcher.unitPoints(count));
            Optional<Probe.Reading> found = probe.at(points, trial.origin());
            if (found.isEmpty()) {
                break;
            }
            Probe.Reading reading = found.get();
            if (!reading.valid() && level == Double.POSITIVE_INFINITY) {
                if (round == BLIND_ROUNDS) {
                    throw dispatcher.neverValid(probe.sites()[0], Vectors.add(trial.origin(), 1, points[0]));
                }
                continue;
            }
            if (reading.accepted() >= ENOUGH_RATE * count * Probe.DRAWS) {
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
