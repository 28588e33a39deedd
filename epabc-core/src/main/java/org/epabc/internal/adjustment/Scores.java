package org.epabc.internal.adjustment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.epabc.internal.ep.Approximation;
import org.epabc.internal.likelihood.Score;
import org.epabc.internal.likelihood.SigmaPoints;
import org.epabc.internal.numerics.Vectors;

/**
 * Replicates of a score. Each is estimated twice, with independent Monte Carlo noise, so that the covariance between the
 * two estimates is the score's variance without that noise.
 */
public final class Scores {
    private final List<double[]> firsts = new ArrayList<>();
    private final List<double[]> seconds = new ArrayList<>();

    /**
     * The sites' scores, in the coordinates of the answer's {@link SigmaPoints}. At EP's fixed point, a site's gradient at
     * the mean is its factor's score, averaged over the hybrid.
     */
    public static Scores ofSites(Approximation q) {
        SigmaPoints sigma = new SigmaPoints(q.covariance());
        double[][] statistics = Arrays.stream(sigma.points(q.family().mean(q.global())))
                .map(point -> {
                    double[] t = new double[q.family().size()];
                    q.family().statistics(point, t);
                    return t;
                })
                .toArray(double[][]::new);
        Scores scores = new Scores();
        for (int i = 1; i < q.sites(); i++) {
            double[] site = q.site(i);
            double[] score = sigma.scoreOfLogs(Arrays.stream(statistics)
                    .mapToDouble(t -> Vectors.dot(site, t))
                    .toArray());
            // The sites' noise adds only the square of the run's accuracy, so one estimate serves as both.
            scores.add(score, score);
        }
        return scores;
    }

    /** Scores without noise. */
    public static Scores of(List<double[]> exact) {
        Scores scores = new Scores();
        exact.forEach(score -> scores.add(score, score));
        return scores;
    }

    void add(double[] first, double[] second) {
        firsts.add(first);
        seconds.add(second);
    }

    int size() {
        return firsts.size();
    }

    double[] mean() {
        return Vectors.scale(Score.sum(firsts), 1.0 / size());
    }

    /** The variance of a sum of {@code terms} independent replicates. */
    DMatrixRMaj variance(int terms) {
        return Score.products(centred(firsts), centred(seconds), terms / (size() - 1.0));
    }

    /** The variance of one more replicate about their mean, which allows for the error of that mean and of their spread. */
    DMatrixRMaj predictiveVariance() {
        DMatrixRMaj variance = variance(1);
        CommonOps_DDRM.scale((1 + 1.0 / size()) * (size() - 1) / (size() - 3), variance);
        return variance;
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
