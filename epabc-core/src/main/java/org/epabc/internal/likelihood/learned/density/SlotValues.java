package org.epabc.internal.likelihood.learned.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.Emulator;
import org.epabc.api.Range;

/** Tells from one slot's simulated values what kind of number it holds: a choice, a count, or a continuum with atoms. */
final class SlotValues {
    private static final int MOST_CATEGORIES = 32;
    private static final int MOST_ATOMS = 64;

    /** Fewer draws than this say too little about a category, or about a continuum. */
    private static final int FEW = 16;

    /** A lattice with more steps than this across the middle half of the values is as good as a continuum. */
    private static final int FINE = 256;

    private static final double ATOM_SHARE = 0.01;

    /** A sign that varies more rarely is no choice. It follows from the condition, as in a regression with little noise. */
    private static final double CHOICE_SHARE = 0.01;

    /** The chance that is allowed of taking any observed value of a continuum for an atom. */
    private static final double FALSE_ATOM = 1e-3;

    /** Where values have this many twins, as ratios of whole numbers do, one that recurs shows nothing. */
    private static final double GRAINY = 0.5;

    private final int slot;
    private final double[] observed;
    private final double[] distinct;
    private final int[] counts;
    private final int total;
    private final double spread;
    private final double bothSigns;

    /**
     * Both arrays are sorted and have no NaN.
     *
     * @param bothSigns the share of parameter values whose draws, all at one site, have both signs
     */
    SlotValues(int slot, double[] simulated, double[] observed, double bothSigns) {
        this.slot = slot;
        this.bothSigns = bothSigns;
        this.observed = observed;
        total = simulated.length;
        spread = simulated[3 * total / 4] - simulated[total / 4];
        int[] starts = IntStream.rangeClosed(0, total)
                .filter(k -> k == 0 || k == total || simulated[k] != simulated[k - 1])
                .toArray();
        distinct = new double[starts.length - 1];
        counts = new int[distinct.length];
        Arrays.setAll(distinct, k -> simulated[starts[k]]);
        Arrays.setAll(counts, k -> starts[k + 1] - starts[k]);
    }

    List<Part> parts() {
        boolean common = Arrays.stream(counts).allMatch(count -> count >= FEW);
        boolean complete = Arrays.stream(observed).allMatch(y -> Arrays.binarySearch(distinct, y) >= 0);
        if (complete && (distinct.length <= 2 || (distinct.length <= MOST_CATEGORIES && common))) {
            return List.of(Part.category(slot, distinct, false));
        }
        double step = step();
        double origin = step == 0 || Part.isOnLattice(distinct[0], 0, step) ? 0 : distinct[0];
        if (step > 0 && spread < FINE * step) {
            boolean count = Math.min(distinct[0], observed[0]) >= origin;
            Range support =
                    Part.support(Emulator.Kind.WHOLE, count ? 0 : Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
            double typical = (observed[observed.length / 2] - origin) / step;
            return List.of(new Part(slot, Emulator.Kind.WHOLE, support, new double[0], origin, step, typical));
        }
        double[] atoms = DoubleStream.concat(Arrays.stream(atoms(step > 0)), bounds())
                .distinct()
                .sorted()
                .toArray();
        double[] rest = without(atoms, distinct);
        if (atoms.length == 0 && bothSigns > CHOICE_SHARE && avoidsZero()) {
            double typical = Math.abs(observed[observed.length / 2]);
            return List.of(
                    Part.category(slot, new double[] {-1, 1}, false).of(Part.Reading.SIGN),
                    new Part(slot, Emulator.Kind.CONTINUOUS, Range.POSITIVE, atoms, origin, step, typical)
                            .of(Part.Reading.MAGNITUDE));
        }
        List<Part> parts = new ArrayList<>();
        if (atoms.length > 0) {
            parts.add(Part.category(slot, atoms, rest.length > 0));
        }
        if (rest.length >= FEW || atoms.length == 0) {
            Range support = support(rest, without(atoms, observed));
            parts.add(new Part(slot, Emulator.Kind.CONTINUOUS, support, atoms, origin, step, rest[rest.length / 2]));
        }
        return parts;
    }

    /** Whether the values have both signs and keep away from 0, as a time does whose sign records a choice. */
    private boolean avoidsZero() {
        int found = Arrays.binarySearch(distinct, 0.0);
        int negative = -found - 1;
        int reach = distinct.length / 100;
        if (found >= 0
                || Arrays.binarySearch(observed, 0.0) >= 0
                || reach < FEW
                || negative <= reach
                || negative + reach >= distinct.length) {
            return false;
        }
        // Under a smooth density the gap at 0 would be about one part in 2 * reach of this span.
        return distinct[negative] - distinct[negative - 1]
                > 0.25 * (distinct[negative + reach] - distinct[negative - 1 - reach]);
    }

    /** The step of a lattice that holds every value, or 0. */
    private double step() {
        if (Arrays.stream(distinct).allMatch(y -> y == Math.rint(y))) {
            return 1;
        }
        double gap = IntStream.range(1, distinct.length)
                .mapToDouble(k -> distinct[k] - distinct[k - 1])
                .filter(each -> each > 1e-9 * spread)
                .min()
                .orElse(0);
        double span = distinct[distinct.length - 1] - distinct[0];
        // The span holds many steps, so it gives the step to more digits than one gap does.
        double step = gap > 0 ? span / Math.rint(span / gap) : 0;
        return step > 0
                        && 2 * distinct.length < total
                        && Arrays.stream(distinct).allMatch(y -> Part.isOnLattice(y, distinct[0], step))
                ? step
                : 0;
    }

    /** The values that are common, and those that were observed and recur too often for an accident. */
    private double[] atoms(boolean onLattice) {
        // Floats and rounded numbers tie by chance. This is how many draws would equal a given one.
        double twins = 2.0 * Arrays.stream(counts).filter(count -> count > 1).count() / counts.length;
        boolean grainy = onLattice || twins > GRAINY;
        return IntStream.range(0, distinct.length)
                .filter(k -> counts[k] >= FEW
                        || (counts[k] > 1 && observed.length * StrictMath.pow(twins, counts[k]) < FALSE_ATOM))
                .filter(k -> counts[k] >= Math.max(FEW, ATOM_SHARE * total)
                        || (!grainy && Arrays.binarySearch(observed, distinct[k]) >= 0))
                .boxed()
                .sorted(Comparator.comparingInt(k -> -counts[k]))
                .limit(MOST_ATOMS)
                .mapToDouble(k -> distinct[k])
                .sorted()
                .toArray();
    }

    /** A bound that is reached, if only by rounding, is an atom. The other values then keep their log or logit scale. */
    private DoubleStream bounds() {
        return DoubleStream.concat(
                distinct[0] == 0 ? DoubleStream.of(0) : DoubleStream.empty(),
                distinct[0] >= 0 && distinct[distinct.length - 1] == 1 ? DoubleStream.of(1) : DoubleStream.empty());
    }

    private static double[] without(double[] atoms, double[] values) {
        return Arrays.stream(values)
                .filter(y -> Arrays.binarySearch(atoms, y) < 0)
                .toArray();
    }

    private static Range support(double[] simulated, double[] observed) {
        return Stream.of(Range.open(0, 1), Range.POSITIVE)
                .filter(range -> Stream.of(simulated, observed)
                        .flatMapToDouble(Arrays::stream)
                        .allMatch(range::contains))
                .findFirst()
                .orElse(Range.REAL);
    }
}
