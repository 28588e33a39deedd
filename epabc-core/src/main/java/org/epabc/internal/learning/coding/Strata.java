package org.epabc.internal.learning.coding;

import java.util.Arrays;

/**
 * The kinds of value that one component can take: single values, then lattices from the coarsest to the finest, and last
 * a continuum. A value belongs to the first that holds it. Censoring makes an atom, rounding a lattice, and heaping several.
 *
 * @param atoms rising
 * @param origin a point of every lattice
 */
public record Strata(double[] atoms, double origin, double[] steps, boolean hasContinuum) {
    private static final double OFF_LATTICE = 1e-6;

    static Strata ofAtoms(double... atoms) {
        return new Strata(atoms, 0, new double[0], false);
    }

    int size() {
        return atoms.length + steps.length + (hasContinuum ? 1 : 0);
    }

    /** The stratum of a value, or {@link #size()} if there is none. */
    int of(double value) {
        int atom = atoms.length == 0 ? -1 : Arrays.binarySearch(atoms, value + 0.0);
        if (atom >= 0) {
            return atom;
        }
        int lattice = 0;
        while (lattice < steps.length && !isOnLattice(value, origin, steps[lattice])) {
            lattice++;
        }
        return atoms.length + lattice;
    }

    /** A value's place among the points of its lattice that no coarser one takes. */
    double index(int stratum, double value) {
        int lattice = stratum - atoms.length;
        double index = Math.rint((value - origin) / steps[lattice]) + 0.0;
        return lattice == 0 ? index : index - 1 - Math.floor(index / Math.rint(steps[lattice - 1] / steps[lattice]));
    }

    /** The inverse of {@link #index}. */
    double point(int stratum, double index) {
        int lattice = stratum - atoms.length;
        return origin
                + steps[lattice]
                        * (lattice == 0
                                ? index
                                : index + 1 + Math.floor(index / (Math.rint(steps[lattice - 1] / steps[lattice]) - 1)));
    }

    /** The mean distance between the points of a stratum, or 0 for the continuum. */
    double spacing(int stratum) {
        int lattice = stratum - atoms.length;
        return lattice == steps.length ? 0 : 1 / (1 / steps[lattice] - (lattice == 0 ? 0 : 1 / steps[lattice - 1]));
    }

    static boolean isOnLattice(double value, double origin, double step) {
        double steps = (value - origin) / step;
        return Math.abs(steps - Math.rint(steps)) < OFF_LATTICE;
    }
}
