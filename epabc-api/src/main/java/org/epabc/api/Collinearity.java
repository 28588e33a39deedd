package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Refuses a model matrix in which a column is a combination of earlier ones, found by Gram and Schmidt's method. */
final class Collinearity {
    /** The share of a column's spread about its mean that must be its own. It is the tolerance of R's {@code lm}. */
    private static final double TOLERANCE = 1e-7;

    /** The share of a column's length that rounding alone may leave. */
    private static final double ROUNDING = 1e-14;

    private final List<String> names = new ArrayList<>();
    private final List<double[]> basis = new ArrayList<>();
    /** For each column, its coordinates in the basis: the triangle of a QR decomposition. */
    private final List<double[]> coordinates = new ArrayList<>();

    private Collinearity() {}

    /** Checks the matrices side by side. In a message, {@code role} follows the name of the term. */
    static void refuse(List<ModelMatrix> matrices, Table data, String role) {
        Collinearity found = new Collinearity();
        for (ModelMatrix matrix : matrices) {
            double[][] rows = matrix.rows(data);
            List<String> names = matrix.names();
            for (int j = 0; j < names.size(); j++) {
                found.add(names.get(j), scaled(rows, j), data.source() + ": the term '" + names.get(j) + "'" + role);
            }
        }
    }

    private void add(String name, double[] column, String subject) {
        if (names.contains(name)) {
            throw new InputException(subject + " is in the formula twice. Keep one; '0 +' leaves out an intercept.");
        }
        double length = Math.sqrt(dot(column, column));
        if (length == 0) {
            throw new InputException(subject + " is constant: it is 0 in every row, so the data say nothing of it."
                    + " Take it out of the formula.");
        }
        double mean = Arrays.stream(column).average().orElseThrow();
        double spread = Math.sqrt(
                Arrays.stream(column).map(x -> (x - mean) * (x - mean)).sum());
        double least = TOLERANCE * spread + ROUNDING * length;
        double[] along = new double[basis.size() + 1];
        double rest = project(column, along);
        if (rest < length / 2) {
            // Where much has cancelled, a second sweep removes the rounding of the first.
            rest = project(column, along);
        }
        if (rest <= least) {
            throw new InputException(subject
                    + (spread <= ROUNDING * length
                            ? " is constant, so it cannot be told from " + partners(along, least) + ". Take it"
                            : " is collinear with " + partners(along, least)
                                    + ", so the data cannot tell their effects apart. Take one of them")
                    + " out of the formula.");
        }
        for (int i = 0; i < column.length; i++) {
            column[i] /= rest;
        }
        along[basis.size()] = rest;
        names.add(name);
        basis.add(column);
        coordinates.add(along);
    }

    /** Moves the column's parts along the basis into {@code along}, and returns the length of what is left. */
    private double project(double[] column, double[] along) {
        for (int k = 0; k < basis.size(); k++) {
            double[] direction = basis.get(k);
            double part = dot(direction, column);
            along[k] += part;
            for (int i = 0; i < column.length; i++) {
                column[i] -= part * direction[i];
            }
        }
        return Math.sqrt(dot(column, column));
    }

    /** The earlier columns that make up this one, by back substitution. */
    private String partners(double[] along, double least) {
        for (int k = basis.size() - 1; k >= 0; k--) {
            double[] earlier = coordinates.get(k);
            along[k] = Math.abs(along[k]) > least ? along[k] / earlier[k] : 0;
            for (int i = 0; i < k; i++) {
                along[i] -= along[k] * earlier[i];
            }
        }
        List<String> partners = IntStream.range(0, basis.size())
                .filter(k -> along[k] != 0)
                .mapToObj(k -> "'" + names.get(k) + "'")
                .toList();
        return partners.stream().limit(6).collect(Collectors.joining(", ")) + (partners.size() > 6 ? " and more" : "");
    }

    /** A column over its largest entry, so that no square overflows. */
    private static double[] scaled(double[][] rows, int column) {
        double largest = Arrays.stream(rows)
                .mapToDouble(row -> Math.abs(row[column]))
                .max()
                .orElseThrow();
        return Arrays.stream(rows)
                .mapToDouble(row -> largest == 0 ? 0 : row[column] / largest)
                .toArray();
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
