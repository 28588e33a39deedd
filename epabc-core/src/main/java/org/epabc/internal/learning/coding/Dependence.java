package org.epabc.internal.learning.coding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.epabc.internal.mixture.WeightedSample;
import org.epabc.internal.numerics.Legendre;
import org.epabc.internal.numerics.Vectors;

/**
 * Tests whether a part depends on the earlier ones, given theta and the condition. Draws that share those are ranked among
 * themselves, so the test needs no fitted law: without dependence, every pairing of their ranks is as likely as any other.
 */
final class Dependence {
    private static final int ORDERS = 4;
    private static final int FEWEST_DRAWS = 6;
    private static final int FEWEST_POINTS = 256;
    private static final int MOST_POINTS = 2048;
    private static final double STANDARD_ERRORS = 4.5;

    /** By correlation, and then by test: the sum of the terms, each of mean 0 without dependence, and of their squares. */
    private final List<double[][]> sums = new ArrayList<>();

    private int points;

    private Dependence() {}

    /** Whether the draws are many enough to show dependence, and show none. {@code rows} codes them for the part. */
    static boolean isAbsent(List<Draws> draws, Function<Draws, Coding.Row[]> rows) {
        double[] centre = WeightedSample.of(draws.stream().map(Draws::theta).toArray(double[][]::new))
                .moments()
                .mean();
        Dependence test = new Dependence();
        for (Draws some : draws) {
            boolean added = test.add(rows.apply(some), Vectors.add(some.theta(), -1, centre));
            if (added && test.points % FEWEST_POINTS == 0 && (test.isShown() || test.points == MOST_POINTS)) {
                break;
            }
        }
        return test.points >= FEWEST_POINTS && !test.isShown();
    }

    private boolean add(Coding.Row[] rows, double[] offset) {
        double[] values = Arrays.stream(rows)
                .flatMapToDouble(row -> Arrays.stream(row.values()))
                .toArray();
        if (values.length < FEWEST_DRAWS) {
            return false;
        }
        double[][] own = polynomials(values);
        int pair = 0;
        for (double[] other : ofEarlier(rows)) {
            for (double[] polynomial : own) {
                if (pair == sums.size()) {
                    sums.add(new double[offset.length + 2][2]);
                }
                double variance = Vectors.dot(other, other) * Vectors.dot(polynomial, polynomial) / (values.length - 1);
                if (variance > 1e-12) {
                    add(sums.get(pair), Vectors.dot(other, polynomial) / Math.sqrt(variance), offset);
                }
                pair++;
            }
        }
        points++;
        return true;
    }

    /** A correlation may be constant, follow a parameter, or change its sign in some other way, which shows in its square. */
    private static void add(double[][] tests, double correlation, double[] offset) {
        for (int j = 0; j < tests.length; j++) {
            double term = j == 0 ? correlation : j == 1 ? correlation * correlation - 1 : correlation * offset[j - 2];
            tests[j][0] += term;
            tests[j][1] += term * term;
        }
    }

    private boolean isShown() {
        return sums.stream()
                .flatMap(Arrays::stream)
                .anyMatch(test -> Math.abs(test[0]) > STANDARD_ERRORS * Math.sqrt(test[1]));
    }

    /** The polynomials of each earlier input, and the product of each two inputs' ranks. */
    private static List<double[]> ofEarlier(Coding.Row[] rows) {
        List<double[]> features = new ArrayList<>();
        List<double[]> ranks = new ArrayList<>();
        for (int j = 0; j < rows[0].earlier().length; j++) {
            int input = j;
            double[][] own = polynomials(Arrays.stream(rows)
                    .flatMapToDouble(row -> Arrays.stream(row.values()).map(unused -> row.earlier()[input]))
                    .toArray());
            features.addAll(List.of(own));
            ranks.forEach(other -> features.add(centredProduct(other, own[0])));
            ranks.add(own[0]);
        }
        return features;
    }

    /** Legendre's polynomials of the ranks, each less its mean. */
    private static double[][] polynomials(double[] values) {
        double[] ranks = new NaturalRanking().rank(values);
        double[][] polynomials = new double[ORDERS][ranks.length];
        double[] atRank = new double[ORDERS + 1];
        for (int k = 0; k < ranks.length; k++) {
            Legendre.at((2 * ranks[k] - 1) / ranks.length - 1, atRank);
            for (int order = 1; order <= ORDERS; order++) {
                polynomials[order - 1][k] = atRank[order];
            }
        }
        return Arrays.stream(polynomials).map(Dependence::centred).toArray(double[][]::new);
    }

    private static double[] centredProduct(double[] a, double[] b) {
        double[] product = new double[a.length];
        Arrays.setAll(product, k -> a[k] * b[k]);
        return centred(product);
    }

    private static double[] centred(double[] values) {
        double mean = Arrays.stream(values).sum() / values.length;
        return Arrays.stream(values).map(value -> value - mean).toArray();
    }
}
