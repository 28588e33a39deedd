package org.epabc.internal.adjustment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.numerics.Vectors;

/**
 * Replicates of a score. Each is estimated twice, with independent Monte Carlo noise, so that the covariance between the
 * two estimates is the score's variance without that noise.
 */
final class Scores {
    private final List<double[]> firsts = new ArrayList<>();
    private final List<double[]> seconds = new ArrayList<>();

    void add(double[] first, double[] second) {
        firsts.add(first);
        seconds.add(second);
    }

    int size() {
        return firsts.size();
    }

    /** The variance of a sum of {@code terms} independent replicates. */
    DMatrixRMaj variance(int terms) {
        return Score.products(centred(firsts), centred(seconds), terms / (size() - 1.0));
    }

    /** The largest correlation, over components, between successive replicates. */
    double serialCorrelation() {
        List<double[]> rows = centred(firsts);
        return IntStream.range(0, rows.get(0).length)
                .mapToObj(j -> rows.stream().mapToDouble(row -> row[j]).toArray())
                .mapToDouble(x -> Vectors.dot(Arrays.copyOfRange(x, 1, x.length), x) / Vectors.dot(x, x))
                .max()
                .orElseThrow();
    }

    private static List<double[]> centred(List<double[]> rows) {
        double[] sum = rows.stream().reduce((a, b) -> Vectors.add(a, 1, b)).orElseThrow();
        return rows.stream()
                .map(row -> Vectors.add(row, -1.0 / rows.size(), sum))
                .toList();
    }
}
