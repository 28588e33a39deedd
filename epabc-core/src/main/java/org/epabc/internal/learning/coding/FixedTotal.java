package org.epabc.internal.learning.coding;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Components whose sum is known, as with shares or the counts of a multinomial. One of them says nothing new.
 *
 * @param omitted the slot of that one
 * @param shares whether each is taken over the sum of it and the later ones, so that its upper bound no longer moves
 * @param totals one for all conditions, or one for each label with NaN where it is unknown
 * @param tolerance how far an observed total may be from that, relative to its size
 */
public record FixedTotal(int width, int omitted, boolean shares, double[] totals, double tolerance)
        implements Substitution {
    /** What a simulator that computes in floats may lose. */
    private static final double EXACT = 1e-6;

    /** What observed shares may lose by being rounded. */
    private static final double ROUNDED = 0.02;

    private static final double SLIGHT = 1e-4;
    private static final int MOST_SURVEYED = 1 << 14;

    static Optional<FixedTotal> of(int width, List<Condition> conditions, List<Draws> draws) {
        if (width < 2 || conditions.stream().anyMatch(condition -> condition.slots().length < width)) {
            return Optional.empty();
        }
        double[] totals = new double[conditions.size()];
        Arrays.fill(totals, Double.NaN);
        draws.forEach(some -> totals(some.summaries(), width)
                .filter(Double::isFinite)
                .findFirst()
                .ifPresent(total -> totals[some.label()] = total));
        double first =
                Arrays.stream(totals).filter(Double::isFinite).findFirst().orElse(Double.NaN);
        boolean constant = haveTotals(draws, width, label -> first);
        if (!constant && !haveTotals(draws, width, label -> totals[label])) {
            return Optional.empty();
        }
        boolean continuum =
                Substitution.isContinuum(values(draws).limit(MOST_SURVEYED).toArray());
        return Optional.of(new FixedTotal(
                width,
                width - 1,
                continuum && values(draws).noneMatch(y -> y < 0),
                constant ? new double[] {first} : totals,
                constant && continuum ? ROUNDED : EXACT));
    }

    @Override
    public boolean admits(double[] summaries, int at, int label) {
        double total = totals.length == 1 ? totals[0] : label < 0 ? Double.NaN : totals[label];
        return Double.isNaN(total + summaries[at]) || isNear(summaries, at, width, total, tolerance);
    }

    /** Far from 0 any sum is constant to many digits, so its error must also be slight beside the last one's noise. */
    private static boolean haveTotals(List<Draws> draws, int width, IntToDoubleFunction totals) {
        double error = 0;
        double noise = 0;
        for (Draws some : draws) {
            double total = totals.applyAsDouble(some.label());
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

    /** The inverse of {@link #apply}, for the first total. */
    void undo(double[] summary) {
        double rest = totals[0];
        for (int slot = 0; slot < width; slot++) {
            if (slot != omitted) {
                summary[slot] = !shares ? summary[slot] : rest == 0 ? 0 : summary[slot] * rest;
                rest -= summary[slot];
            }
        }
        summary[omitted] = rest;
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
