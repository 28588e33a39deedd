package org.epabc.internal.likelihood.learned.density;

import java.util.Arrays;
import org.epabc.api.Emulator;
import org.epabc.api.Range;

/**
 * One number in the product that a summary's density is written as.
 *
 * @param slot the component that it is read from, or {@link #VALIDITY}
 * @param atoms rising; the values that a category tells apart, or that a continuous part leaves to such a category
 * @param origin with {@code step}, the lattice that whole numbers count on
 * @param step 0 where there is no lattice
 * @param typical what later parts are told where this one has no value
 */
public record Part(
        int slot,
        Emulator.Kind kind,
        Range support,
        double[] atoms,
        double origin,
        double step,
        double typical,
        Reading reading) {
    /** The slot of the part that says whether a draw is valid. */
    public static final int VALIDITY = -1;

    /** The code of a value that this part cannot have. */
    static final double IMPOSSIBLE = Double.POSITIVE_INFINITY;

    private static final double OFF_LATTICE = 1e-6;

    /** What is read of a value. */
    public enum Reading {
        VALUE,
        SIGN,
        MAGNITUDE
    }

    Part(int slot, Emulator.Kind kind, Range support, double[] atoms, double origin, double step, double typical) {
        this(slot, kind, support, atoms, origin, step, typical, Reading.VALUE);
    }

    Part of(Reading other) {
        return new Part(slot, kind, support, atoms, origin, step, typical, other);
    }

    static Part validity() {
        return category(VALIDITY, new double[] {0, 1}, false);
    }

    /** With {@code others}, a last category stands for every value that is no atom. */
    static Part category(int slot, double[] atoms, boolean others) {
        return new Part(slot, Emulator.Kind.CATEGORY, Range.closed(0, atoms.length - (others ? 0 : 1)), atoms, 0, 0, 0);
    }

    static Range support(Emulator.Kind kind, double low, double high) {
        boolean closed = kind != Emulator.Kind.CONTINUOUS;
        return new Range(low, closed && Double.isFinite(low), high, closed && Double.isFinite(high));
    }

    /** The number that the emulator sees for a value; NaN if this part says nothing of it. */
    double code(double whole) {
        if (Double.isNaN(whole)) {
            return whole;
        }
        double value =
                reading == Reading.SIGN ? Math.signum(whole) : reading == Reading.MAGNITUDE ? Math.abs(whole) : whole;
        int atom = Arrays.binarySearch(atoms, value + 0.0);
        double code = switch (kind) {
            case CATEGORY -> atom >= 0 ? atom : atoms.length;
            case WHOLE -> isOnLattice(value, origin, step) ? Math.rint((value - origin) / step) + 0.0 : IMPOSSIBLE;
            case CONTINUOUS -> atom >= 0 ? Double.NaN : value;
        };
        return Double.isNaN(code) || support.contains(code) ? code : IMPOSSIBLE;
    }

    /** On a lattice so fine that it is learned as a continuum, a density times the step is a probability. */
    double logCell() {
        return kind == Emulator.Kind.CONTINUOUS && step > 0 ? Math.log(step) : 0;
    }

    /** How many inputs of later parts describe this one. */
    int inputs() {
        return slot == VALIDITY ? 0 : kind == Emulator.Kind.CATEGORY ? (int) support.high() : 1;
    }

    void writeInputs(double code, double[] inputs, int at) {
        if (kind != Emulator.Kind.CATEGORY) {
            inputs[at] = Double.isFinite(code) ? code : typical;
        } else if (code >= 1 && code <= inputs()) {
            inputs[at + (int) code - 1] = 1;
        }
    }

    static boolean isOnLattice(double value, double origin, double step) {
        double steps = (value - origin) / step;
        return Math.abs(steps - Math.rint(steps)) < OFF_LATTICE;
    }
}
