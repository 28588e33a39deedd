package org.epabc.internal.ep.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.epabc.api.InputException;

/** The nonzeros of a Cholesky factor, column by column with the diagonal first. A matrix is an array with one number for each. Immutable. */
final class SparsePattern {
    /** Beyond this, one factorisation takes seconds, and a fit needs thousands. */
    private static final double MOST_OPERATIONS = 4e9;

    /** Column {@code j} has the slots from {@code starts[j]} up to {@code starts[j + 1]}. */
    final int[] starts;

    final int[] rows;

    /** For each row, its slots left of the diagonal, and their columns. */
    final int[][] slotsOfRow;

    final int[][] columnsOfRow;

    /** Each clique is a set of positions, rising, of which every two have an entry. */
    SparsePattern(int size, List<int[]> cliques) {
        List<List<int[]>> joined =
                Stream.<List<int[]>>generate(ArrayList::new).limit(size).toList();
        cliques.stream()
                .filter(clique -> clique.length > 0)
                .forEach(clique -> joined.get(clique[0]).add(clique));
        starts = new int[size + 1];
        int[][] columns = new int[size][];
        int[] seenIn = new int[size];
        int[] found = new int[size];
        int[] counts = new int[size];
        double operations = 0;
        for (int j = 0; j < size; j++) {
            int count = 0;
            found[count++] = j;
            for (int[] clique : joined.get(j)) {
                for (int i : clique) {
                    if (i > j && seenIn[i] != j + 1) {
                        seenIn[i] = j + 1;
                        found[count++] = i;
                        counts[i]++;
                    }
                }
            }
            columns[j] = Arrays.copyOf(found, count);
            Arrays.sort(columns[j]);
            // Eliminating an unknown joins all its later neighbours.
            if (count > 1) {
                joined.get(columns[j][1]).add(columns[j]);
            }
            starts[j + 1] = starts[j] + count;
            operations += (double) count * count;
            if (operations > MOST_OPERATIONS) {
                throw new InputException(
                        "prior: crossed groups tie too many unknowns together. Beside the column with the most groups, the others can have about 2,000 effects in all.");
            }
        }
        rows = Arrays.stream(columns).flatMapToInt(Arrays::stream).toArray();
        slotsOfRow = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        columnsOfRow = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int j = 0; j < size; j++) {
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                int place = --counts[rows[slot]];
                slotsOfRow[rows[slot]][place] = slot;
                columnsOfRow[rows[slot]][place] = j;
            }
        }
    }

    int size() {
        return starts.length - 1;
    }

    /** The slot of an entry or of its mirror image; negative if there is none. */
    int slot(int i, int j) {
        int column = Math.min(i, j);
        return Arrays.binarySearch(rows, starts[column], starts[column + 1], Math.max(i, j));
    }

    /** A symmetric matrix times a vector. */
    double[] times(double[] matrix, double[] x) {
        double[] product = new double[x.length];
        for (int j = 0; j < x.length; j++) {
            double sum = matrix[starts[j]] * x[j];
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                product[rows[slot]] += matrix[slot] * x[j];
                sum += matrix[slot] * x[rows[slot]];
            }
            product[j] += sum;
        }
        return product;
    }
}
