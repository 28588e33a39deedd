package org.epabc.internal.learning.coding;

import org.epabc.api.Emulator;
import org.epabc.api.Range;

/**
 * One number in the product that a summary's density is written as: a component's stratum, or its value within one.
 *
 * @param slot the component that it is read from, or {@link #VALIDITY}
 * @param stratum the one whose values it has; unused for a category
 * @param typical what later parts are told where this one has no value
 */
public record Part(
        int slot, Emulator.Kind kind, Range support, Strata strata, int stratum, double typical, Reading reading) {
    /** The slot of the part that says whether a draw is valid. */
    public static final int VALIDITY = -1;

    /** The code of a value that this part cannot have. */
    static final double IMPOSSIBLE = Double.POSITIVE_INFINITY;

    /** What is read of a value. */
    public enum Reading {
        VALUE,
        SIGN,
        MAGNITUDE
    }

    static Part validity() {
        return category(VALIDITY, Strata.ofAtoms(0, 1), Reading.VALUE);
    }

    static Part category(int slot, Strata strata, Reading reading) {
        return new Part(
                slot, Emulator.Kind.CATEGORY, Range.closed(0, Math.max(0.5, strata.size() - 1)), strata, 0, 0, reading);
    }

    public static Range support(Emulator.Kind kind, double low, double high) {
        boolean closed = kind != Emulator.Kind.CONTINUOUS;
        return new Range(low, closed && Double.isFinite(low), high, closed && Double.isFinite(high));
    }

    /** Whether it has one value only, so that there is nothing to learn. */
    public boolean isConstant() {
        return kind == Emulator.Kind.CATEGORY && strata.size() == 1;
    }

    /** The number that the emulator sees for a value; NaN if this part says nothing of it. */
    double code(double whole) {
        if (Double.isNaN(whole)) {
            return whole;
        }
        double value =
                reading == Reading.SIGN ? Math.signum(whole) : reading == Reading.MAGNITUDE ? Math.abs(whole) : whole;
        int found = strata.of(value);
        if (kind != Emulator.Kind.CATEGORY && found != stratum) {
            // A value between the points of a lattice that is learned as a continuum is as good as one on it.
            boolean between = found == strata.size() && stratum == found - 1;
            if (!between || kind == Emulator.Kind.WHOLE) {
                return between ? IMPOSSIBLE : Double.NaN;
            }
        }
        double code = switch (kind) {
            case CATEGORY -> strata.steps().length > 0 ? Math.min(found, strata.size() - 1) : found;
            case WHOLE -> strata.index(stratum, value);
            case CONTINUOUS -> value;
        };
        return support.contains(code) ? code : IMPOSSIBLE;
    }

    /** The value that a code stands for, in the middle of its cell. */
    public double value(double code) {
        return kind == Emulator.Kind.WHOLE ? strata.origin() + code * strata.spacing(stratum) : code;
    }

    /** The very value that a code stands for; NaN where it only names a stratum. */
    double decode(double code) {
        return switch (kind) {
            case CATEGORY -> code < strata.atoms().length ? strata.atoms()[(int) code] : Double.NaN;
            case WHOLE -> strata.point(stratum, code);
            case CONTINUOUS ->
                reading == Reading.VALUE && strata.spacing(stratum) > 0
                        ? strata.point(stratum, strata.index(stratum, code))
                        : code;
        };
    }

    /** On a lattice so fine that it is learned as a continuum, a density times the spacing is a probability. */
    double logCell() {
        return kind == Emulator.Kind.CONTINUOUS && strata.spacing(stratum) > 0 ? Math.log(strata.spacing(stratum)) : 0;
    }

    /** How many inputs of later parts describe this one. */
    int inputs() {
        return slot == VALIDITY ? 0 : kind == Emulator.Kind.CATEGORY ? strata.size() - 1 : 1;
    }

    void writeInputs(double code, double[] inputs, int at) {
        if (kind != Emulator.Kind.CATEGORY) {
            inputs[at] = Double.isFinite(code) ? code : typical;
        } else if (code >= 1 && code <= inputs()) {
            inputs[at + (int) code - 1] = 1;
        }
    }
}
