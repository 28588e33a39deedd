package org.epabc.internal.likelihood.learned.density;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Components whose sum is known, as with shares or the counts of a multinomial. One of them says nothing new.
 *
 * @param omitted the slot of that one
 * @param shares whether each is taken over the sum of it and the later ones, so that its upper bound no longer moves
 */
record FixedTotal(int omitted, boolean shares) implements Substitution {
    /** What a simulator that computes in floats may lose. */
    private static final double EXACT = 1e-6;

    /** What observed shares may lose by being rounded. */
    private static final double ROUNDED = 0.02;

    private static final double SLIGHT = 1e-4;
    private static final int MOST_SURVEYED = 1 << 14;

    static Optional<FixedTotal> of(SharedLaw law, List<Draws> draws) {
        int width = law.width();
        if (width < 2) {
            return Optional.empty();
        }
        double first = draws.stream()
                .flatMapToDouble(some -> totals(some.summaries(), width))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
        boolean constant = haveTotals(draws, width, unit -> first);
        ToDoubleFunction<SharedLaw.Unit> total = unit -> constant ? first : sum(unit.observed(), 0, width);
        if (!constant && !haveTotals(draws, width, total)) {
            return Optional.empty();
        }
        boolean continuum =
                Substitution.isContinuum(values(draws).limit(MOST_SURVEYED).toArray());
        double tolerance = constant && continuum ? ROUNDED : EXACT;
        boolean observed = law.units().stream()
                .allMatch(unit -> IntStream.range(0, unit.sites().length)
                        .allMatch(
                                k -> isNear(unit.observed(), k * width, width, total.applyAsDouble(unit), tolerance)));
        return observed
                ? Optional.of(
                        new FixedTotal(width - 1, continuum && values(draws).noneMatch(y -> y < 0)))
                : Optional.empty();
    }

    /** Far from 0 any sum is constant to many digits, so its error must also be slight beside the last one's noise. */
    private static boolean haveTotals(List<Draws> draws, int width, ToDoubleFunction<SharedLaw.Unit> totals) {
        double error = 0;
        double noise = 0;
        for (Draws some : draws) {
            double total = totals.applyAsDouble(some.unit());
            double[] summaries = some.summaries();
            double before = Double.NaN;
            for (int at = 0; at < summaries.length; at += width) {
                double own = sum(summaries, at, width);
                if (!Double.isNaN(own)) {
                    if (!isNear(summaries, at, width, total, EXACT)) {
                        return false;
                    }
                    double last = summaries[at + width - 1];
                    error += Math.abs(own - total);
                    noise += Double.isNaN(before) ? 0 : Math.abs(last - before);
                    before = last;
                }
            }
        }
        return error < SLIGHT * noise;
    }

    @Override
    public double apply(double[] summaries, int at, double[] features) {
        double rest = summaries[at + omitted];
        summaries[at + omitted] = Double.NaN;
        double log = 0;
        for (int k = at + omitted - 1; shares && k >= at; k--) {
            rest += summaries[k];
            summaries[k] /= rest;
            log -= summaries[k] > 0 && summaries[k] < 1 ? Math.log(rest) : 0;
        }
        return log;
    }

    @Override
    public String describe(int slot, String name) {
        return shares ? name + ", as a share of what is left" : name;
    }

    private static boolean isNear(double[] summaries, int at, int width, double total, double tolerance) {
        double size = Arrays.stream(summaries, at, at + width).map(Math::abs).sum();
        return Math.abs(sum(summaries, at, width) - total) <= tolerance * size;
    }

    private static DoubleStream values(List<Draws> draws) {
        return draws.stream().flatMapToDouble(some -> Arrays.stream(some.summaries()));
    }

    private static DoubleStream totals(double[] summaries, int width) {
        return IntStream.range(0, summaries.length / width).mapToDouble(k -> sum(summaries, k * width, width));
    }

    private static double sum(double[] summaries, int at, int width) {
        return Arrays.stream(summaries, at, at + width).sum();
    }
}
