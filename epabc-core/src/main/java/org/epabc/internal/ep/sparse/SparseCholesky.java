package org.epabc.internal.ep.sparse;

/**
 * A precision as {@code L L'}. EJML's sparse factorisation has neither of the two things that EP needs of it: a floor under
 * the pivots, and the entries of the inverse. Immutable.
 */
final class SparseCholesky {
    private final int[] starts;
    private final int[] rows;
    private final double[] lower;
    private final boolean raised;

    /** Pivots are raised as far as it takes to make the matrix positive definite, and at least to their floors. */
    SparseCholesky(SparsePattern pattern, double[] matrix, double[] floors) {
        starts = pattern.starts;
        rows = pattern.rows;
        lower = new double[matrix.length];
        double[] column = new double[pattern.size()];
        boolean any = false;
        for (int j = 0; j < column.length; j++) {
            for (int slot = starts[j]; slot < starts[j + 1]; slot++) {
                column[rows[slot]] = matrix[slot];
            }
            int[] left = pattern.slotsOfRow[j];
            for (int k = 0; k < left.length; k++) {
                subtract(left[k], starts[pattern.columnsOfRow[j][k] + 1], column);
            }
            // Gill and Murray's bound, which no positive definite matrix meets. A small pivot would blow up all later
            // ones.
            double square = Math.max(Math.abs(column[j]), floors[j]);
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                int row = rows[slot];
                square = Math.max(
                        square, column[row] * column[row] / Math.max(Math.abs(matrix[starts[row]]), floors[row]));
            }
            any |= column[j] < floors[j];
            double pivot = Math.sqrt(square);
            lower[starts[j]] = pivot;
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                lower[slot] = column[rows[slot]] / pivot;
            }
        }
        raised = any;
    }

    /** Whether a pivot lay below its floor. */
    boolean isRaised() {
        return raised;
    }

    private void subtract(int from, int to, double[] column) {
        double factor = lower[from];
        for (int slot = from; slot < to; slot++) {
            column[rows[slot]] -= factor * lower[slot];
        }
    }

    double pivot(int j) {
        return lower[starts[j]];
    }

    /** The log of the determinant of {@code L}. */
    double logDeterminant() {
        double sum = 0;
        for (int j = 0; j < starts.length - 1; j++) {
            sum += Math.log(lower[starts[j]]);
        }
        return sum;
    }

    /** Replaces {@code b} with {@code L^-1 b}. */
    void solveLower(double[] b) {
        for (int j = 0; j < b.length; j++) {
            b[j] /= lower[starts[j]];
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                b[rows[slot]] -= lower[slot] * b[j];
            }
        }
    }

    /** Replaces {@code b} with {@code L'^-1 b}. */
    void solveUpper(double[] b) {
        for (int j = b.length - 1; j >= 0; j--) {
            b[j] = (b[j] - below(j, b)) / lower[starts[j]];
        }
    }

    /** Replaces {@code b} with {@code L' b}. */
    void timesUpper(double[] b) {
        for (int j = 0; j < b.length; j++) {
            b[j] = lower[starts[j]] * b[j] + below(j, b);
        }
    }

    private double below(int j, double[] b) {
        double sum = 0;
        for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
            sum += lower[slot] * b[rows[slot]];
        }
        return sum;
    }

    /** The inverse at the factor's nonzeros, by Takahashi's recursion. */
    double[] inverse() {
        int size = starts.length - 1;
        double[] inverse = new double[lower.length];
        double[] column = new double[size];
        double[] sums = new double[size];
        for (int j = size - 1; j >= 0; j--) {
            double pivot = lower[starts[j]];
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                column[rows[slot]] = lower[slot] / pivot;
                sums[rows[slot]] = 0;
            }
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                addColumn(inverse, rows[slot], column, sums);
            }
            double diagonal = 1 / (pivot * pivot);
            for (int slot = starts[j] + 1; slot < starts[j + 1]; slot++) {
                inverse[slot] = -sums[rows[slot]];
                diagonal += column[rows[slot]] * sums[rows[slot]];
                column[rows[slot]] = 0;
            }
            inverse[starts[j]] = diagonal;
        }
        return inverse;
    }

    /** Adds to {@code sums} what column {@code k} of a symmetric matrix, and its mirror image, make of {@code x}. */
    private void addColumn(double[] matrix, int k, double[] x, double[] sums) {
        double own = matrix[starts[k]] * x[k];
        for (int slot = starts[k] + 1; slot < starts[k + 1]; slot++) {
            sums[rows[slot]] += matrix[slot] * x[k];
            own += matrix[slot] * x[rows[slot]];
        }
        sums[k] += own;
    }
}
