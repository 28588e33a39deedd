package org.epabc.internal.learning.coding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;

/** Tells from one slot's simulated values what kinds of number it holds: choices, counts, rounded values or a continuum. */
final class SlotValues {
    private static final int MOST_CATEGORIES = 32;
    private static final int MOST_ATOMS = 64;

    /** Fewer draws than this say too little about a category, a bound or a continuum. */
    private static final int FEW = 16;

    /** A lattice with more steps than this across the middle half of the values is as good as a continuum. */
    private static final int FINE = 256;

    /** So many heaps at even distances are a lattice, and fewer are atoms. */
    private static final int FEWEST_HEAPS = 3;

    /** A sign that varies more rarely is no choice. It follows from the condition, as in a regression with little noise. */
    private static final double CHOICE_SHARE = 0.01;

    /** The chance that is allowed of taking any value of a continuum for an atom. */
    private static final double FALSE_ATOM = 1e-3;

    /** At a bound, the outermost few values lie within this share of the span of the middle half. */
    private static final double WALL = 0.01;

    /** A bound further below than so many such spans, as where a simulator caps a heavy tail, would round all values to one. */
    private static final double REACH = 1e6;

    private final int slot;
    private final Tally all;
    private final double bothSigns;

    /**
     * {@code simulated} is sorted and has no NaN.
     *
     * @param bothSigns the share of parameter values whose draws, all under one condition, have both signs
     */
    SlotValues(int slot, double[] simulated, double bothSigns) {
        this.slot = slot;
        this.bothSigns = bothSigns;
        all = Tally.ofSorted(simulated);
    }

    List<Part> parts() {
        if (all.size() <= 2
                || (all.size() <= MOST_CATEGORIES && Arrays.stream(all.counts()).allMatch(count -> count >= FEW))) {
            return List.of(Part.category(slot, Strata.ofAtoms(all.values()), Part.Reading.VALUE));
        }
        double step = Lattices.step(all);
        Strata strata = step > 0 ? onLattice(step) : inContinuum();
        if (strata.size() == 1 && isFine(all, step) && bothSigns > CHOICE_SHARE && avoidsZero()) {
            double typical = Math.max(-all.quantile(0.25), all.quantile(0.75));
            return List.of(
                    Part.category(slot, Strata.ofAtoms(-1, 1), Part.Reading.SIGN),
                    new Part(
                            slot,
                            Emulator.Kind.CONTINUOUS,
                            Range.POSITIVE,
                            strata,
                            0,
                            typical,
                            Part.Reading.MAGNITUDE));
        }
        List<Part> parts = new ArrayList<>();
        if (strata.size() > 1) {
            parts.add(Part.category(slot, strata, Part.Reading.VALUE));
        }
        for (int stratum = strata.atoms().length; stratum < strata.size(); stratum++) {
            int own = stratum;
            Tally values = strata.size() == 1 ? all : all.where(k -> strata.of(all.values()[k]) == own);
            if (values.total() >= FEW || strata.size() == 1) {
                parts.add(
                        isFine(values, strata.spacing(own))
                                ? continuous(strata, own, values)
                                : whole(strata, own, values));
            }
        }
        return parts;
    }

    /** Values on a lattice, and on each coarser one at whose points they heap. */
    private Strata onLattice(double finest) {
        List<Double> steps = new ArrayList<>(List.of(finest));
        double origin = Strata.isOnLattice(all.least(), 0, finest) ? 0 : all.least();
        Tally heaps = Lattices.heaps(all, finest);
        while (heaps.size() >= FEWEST_HEAPS && Lattices.divisor(heaps.values(), steps.get(0)) > 1) {
            double step = steps.get(0) * (double) Lattices.divisor(heaps.values(), steps.get(0));
            double at = Strata.isOnLattice(heaps.least(), origin, step) ? origin : heaps.least();
            origin = at;
            steps.add(0, step);
            heaps = Lattices.heaps(all.where(k -> Strata.isOnLattice(all.values()[k], at, step)), step);
        }
        // The cells at the ends of a coarse lattice take in its tails, so a bound needs no atom there.
        DoubleStream ends = isFine(all, finest)
                ? IntStream.of(0, all.size() - 1)
                        .filter(k -> all.counts()[k] >= FEW)
                        .mapToDouble(k -> all.values()[k])
                : DoubleStream.empty();
        double[] atoms = DoubleStream.concat(
                        commonest(heaps),
                        DoubleStream.concat(ends, isFine(all, finest) ? bounds() : DoubleStream.empty()))
                .distinct()
                .sorted()
                .toArray();
        return new Strata(
                atoms, origin, steps.stream().mapToDouble(step -> step).toArray(), false);
    }

    /** A continuum, with the values that recur too often for an accident: as a lattice if they lie on one, or else as atoms. */
    private Strata inContinuum() {
        // Floats and ratios of whole numbers tie by chance. This is how many draws would equal a given one.
        double twins =
                2.0 * Arrays.stream(all.counts()).filter(count -> count == 2).count() / all.size();
        int total = all.total();
        Tally recurring = all.where(k -> all.counts()[k] > 2
                && (all.counts()[k] >= Math.max(FEW, 0.01 * total)
                        || total * StrictMath.pow(twins, all.counts()[k] - 1) < FALSE_ATOM));
        double step = recurring.size() >= 2 * FEWEST_HEAPS ? Lattices.step(recurring) : 0;
        if (step > 0 && !isFine(recurring, step)) {
            return new Strata(
                    new double[0],
                    Strata.isOnLattice(recurring.least(), 0, step) ? 0 : recurring.least(),
                    new double[] {step},
                    true);
        }
        // Where so many values recur, as ratios of whole numbers do, only those with a share of their own are atoms.
        Tally atoms = recurring.size() <= MOST_ATOMS
                ? recurring
                : recurring.where(k -> recurring.counts()[k] >= 0.01 * total);
        return new Strata(
                DoubleStream.concat(commonest(atoms), bounds())
                        .distinct()
                        .sorted()
                        .toArray(),
                0,
                new double[0],
                true);
    }

    private static DoubleStream commonest(Tally tally) {
        return IntStream.range(0, tally.size())
                .boxed()
                .sorted(Comparator.comparingInt(k -> -tally.counts()[k]))
                .limit(MOST_ATOMS)
                .mapToDouble(k -> tally.values()[k]);
    }

    /** A bound that is reached, if only by rounding, is an atom. The other values then keep their log or logit scale. */
    private DoubleStream bounds() {
        return DoubleStream.concat(
                all.least() == 0 ? DoubleStream.of(0) : DoubleStream.empty(),
                all.least() >= 0 && all.greatest() == 1 ? DoubleStream.of(1) : DoubleStream.empty());
    }

    private static boolean isFine(Tally values, double step) {
        return values.quantile(0.75) - values.quantile(0.25) >= FINE * step;
    }

    private Part whole(Strata strata, int stratum, Tally values) {
        double least = strata.index(stratum, values.least());
        double greatest = strata.index(stratum, values.greatest());
        double low = values.counts()[0] >= FEW ? least : least >= 0 ? 0 : Double.NEGATIVE_INFINITY;
        double high = values.counts()[values.size() - 1] >= FEW && greatest > low ? greatest : Double.POSITIVE_INFINITY;
        return new Part(
                slot,
                Emulator.Kind.WHOLE,
                Part.support(Emulator.Kind.WHOLE, low, high),
                strata,
                stratum,
                strata.index(stratum, values.quantile(0.5)),
                Part.Reading.VALUE);
    }

    /** The support ends at an outermost atom, or at 0 and 1 where the values show that they feel those bounds. */
    private Part continuous(Strata strata, int stratum, Tally values) {
        double median = values.quantile(0.5);
        double below = median - values.quantile(0.01);
        double above = values.quantile(0.99) - median;
        boolean skewed = Math.max(below, above) > 1.3 * Math.min(below, above);
        boolean positive = values.least() > 0 && (skewed || values.least() < median / 2);
        double low = isAtom(strata, all.least()) ? all.least() : positive ? 0 : Double.NEGATIVE_INFINITY;
        double reach = REACH * (values.quantile(0.75) - values.quantile(0.25));
        low = low < 0 && median - low > reach ? Double.NEGATIVE_INFINITY : low;
        double high = Double.POSITIVE_INFINITY;
        double[] walls = walls(values);
        low = Double.isInfinite(low) && Double.isFinite(walls[1]) ? walls[0] : low;
        if (Double.isFinite(low)) {
            high = isAtom(strata, all.greatest())
                    ? all.greatest()
                    : values.greatest() < 1 && values.greatest() > (1 + median) / 2 ? 1 : walls[1];
        }
        return new Part(
                slot, Emulator.Kind.CONTINUOUS, Range.open(low, high), strata, stratum, median, Part.Reading.VALUE);
    }

    /** Just beyond each end at which the values stop abruptly, as those of an angle do; infinite at any other. */
    private static double[] walls(Tally values) {
        if (values.size() <= FEW) {
            return new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
        }
        double abrupt = WALL * (values.quantile(0.75) - values.quantile(0.25));
        double below = values.values()[FEW] - values.least();
        double above = values.greatest() - values.values()[values.size() - 1 - FEW];
        return new double[] {
            below < abrupt ? values.least() - below : Double.NEGATIVE_INFINITY,
            above < abrupt ? values.greatest() + above : Double.POSITIVE_INFINITY
        };
    }

    private static boolean isAtom(Strata strata, double value) {
        return strata.of(value) < strata.atoms().length;
    }

    /** Whether the values have both signs and keep away from 0, as a time does whose sign records a choice. */
    private boolean avoidsZero() {
        double[] distinct = all.values();
        int found = Arrays.binarySearch(distinct, 0.0);
        int negative = -found - 1;
        int reach = distinct.length / 100;
        if (found >= 0 || reach < FEW || negative <= reach || negative + reach >= distinct.length) {
            return false;
        }
        // Under a smooth density the gap at 0 would be about one part in 2 * reach of this span.
        return distinct[negative] - distinct[negative - 1]
                > 0.25 * (distinct[negative + reach] - distinct[negative - 1 - reach]);
    }
}
