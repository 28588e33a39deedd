package org.epabc.internal.structure;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Rows with the same parameters. Those that are not fixed follow from {@code eta = A x + b}, for the unknowns {@code x},
 * each through a link of its own. Immutable.
 */
public final class Cell {
    private final double[] constants;
    private final int[] places;
    private final List<Row> rows;

    /**
     * One row of {@code A}, with its {@code b}.
     *
     * @param isPredictor whether it is a linear predictor, and not one free parameter
     */
    public record Row(int[] unknowns, double[] weights, double offset, DoubleUnaryOperator link, boolean isPredictor) {
        static Row of(int unknown, DoubleUnaryOperator link) {
            return new Row(new int[] {unknown}, new double[] {1}, 0, link, false);
        }

        public double at(double[] x) {
            double sum = offset;
            for (int k = 0; k < unknowns.length; k++) {
                sum += weights[k] * x[unknowns[k]];
            }
            return sum;
        }
    }

    /** {@code constants} is a theta with the fixed values, and {@code places} says where each row's value goes in it. */
    Cell(double[] constants, int[] places, List<Row> rows) {
        this.constants = constants;
        this.places = places;
        this.rows = rows;
    }

    /** The cell whose eta is these unknowns themselves. */
    public static Cell over(int... unknowns) {
        return new Cell(
                new double[unknowns.length],
                IntStream.range(0, unknowns.length).toArray(),
                Arrays.stream(unknowns).mapToObj(j -> Row.of(j, x -> x)).toList());
    }

    /** The length of eta. */
    public int dimension() {
        return places.length;
    }

    public List<Row> rows() {
        return rows;
    }

    /** The unknowns that it depends on, rising. */
    public int[] unknowns() {
        return rows.stream()
                .flatMapToInt(row -> Arrays.stream(row.unknowns()))
                .sorted()
                .distinct()
                .toArray();
    }

    public double[] eta(double[] x) {
        double[] eta = new double[places.length];
        for (int a = 0; a < eta.length; a++) {
            eta[a] = rows.get(a).at(x);
        }
        return eta;
    }

    /** The model's parameters, in natural units. */
    public double[] theta(double[] eta) {
        double[] theta = constants.clone();
        for (int a = 0; a < eta.length; a++) {
            theta[places[a]] = rows.get(a).link().applyAsDouble(eta[a]);
        }
        return theta;
    }

    /** The same from the free parameters in natural units. Effects that do not follow those are 0. */
    double[] thetaOfNatural(double[] values) {
        double[] theta = constants.clone();
        for (int a = 0; a < places.length; a++) {
            Row row = rows.get(a);
            double sum = row.offset();
            for (int k = 0; k < row.unknowns().length; k++) {
                sum += row.unknowns()[k] < values.length ? row.weights()[k] * values[row.unknowns()[k]] : 0;
            }
            theta[places[a]] = row.isPredictor() ? row.link().applyAsDouble(sum) : sum;
        }
        return theta;
    }
}
