package org.epabc.examples;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/**
 * The cells of a square lattice, numbered as the rows of their table.
 *
 * @param spins +1, -1, or NaN for a cell that was not observed
 * @param neighbours for each observed cell, the observed cells beside it
 */
record Lattice(double[] spins, int[][] neighbours) {
    /**
     * Reads the columns {@code row}, {@code column} and {@code spin}.
     *
     * @throws InputException if a spin is not +1 or -1, or a place is not whole or is given twice
     */
    static Lattice of(Table data) {
        int spin = data.column("spin");
        double[] spins = data.numbers(spin);
        Map<Place, Integer> cells = new HashMap<>();
        for (int cell = 0; cell < spins.length; cell++) {
            if (Double.isNaN(spins[cell])) {
                continue;
            }
            if (Math.abs(spins[cell]) != 1) {
                throw data.refuse(cell, spin, "is not a spin. Write +1 or -1, so -1 in place of 0");
            }
            Place place = new Place(coordinate(data, cell, "row"), coordinate(data, cell, "column"));
            Integer other = cells.put(place, cell);
            if (other != null) {
                throw data.refuse(
                        cell, data.column("column"), "repeats the cell of line " + data.line(other) + ". Keep one");
            }
        }
        int[][] neighbours = new int[spins.length][0];
        cells.forEach((place, cell) -> neighbours[cell] =
                place.beside().filter(cells::containsKey).mapToInt(cells::get).toArray());
        return new Lattice(spins, neighbours);
    }

    /** The sum of the spins beside a cell. */
    double around(int cell) {
        double sum = 0;
        for (int other : neighbours[cell]) {
            sum += spins[other];
        }
        return sum;
    }

    private static long coordinate(Table data, int cell, String name) {
        double value = data.number(cell, data.column(name));
        if (value != Math.rint(value) || Math.abs(value) > Integer.MAX_VALUE) {
            throw data.refuse(cell, data.column(name), "is not a place on the lattice. Number the cells 1, 2, 3");
        }
        return (long) value;
    }

    private record Place(long row, long column) {
        Stream<Place> beside() {
            return Stream.of(
                    new Place(row - 1, column),
                    new Place(row + 1, column),
                    new Place(row, column - 1),
                    new Place(row, column + 1));
        }
    }
}
