package org.epabc.internal.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.epabc.internal.family.StandardNormal;

/** Where the true values of one parameter fell within the answers. Calibrated answers make these uniform on (0, 1). */
record Ranks(double[] values) {
    private static final List<Double> LEVELS = List.of(0.5, 0.8, 0.9, 0.95);

    /** With fewer ranks than this, the test's chi-squared approximation raises too many false alarms. */
    private static final int FEWEST_TO_TEST = 20;

    /** A fault is named once its statistic lies this many standard errors from its mean. */
    private static final double CLEAR = 2.5;

    /** The verdict is {@code otherwise} unless uniformity is rejected at {@code level}. */
    Findings.Marginal judge(String name, double level, Verdict otherwise) {
        double pValue = pValue();
        boolean rejected = pValue < level;
        int[] histogram = histogram();
        BinomialDistribution bin = new BinomialDistribution(null, values.length, 1.0 / histogram.length);
        return new Findings.Marginal(
                name,
                rejected ? Verdict.MISCALIBRATED : otherwise,
                rejected ? fault() : "",
                pValue,
                values,
                histogram,
                new int[] {bin.inverseCumulativeProbability(0.005), bin.inverseCumulativeProbability(0.995)},
                LEVELS.stream().map(this::coverage).toList());
    }

    /** Neyman's smooth test. Its four Legendre terms answer to bias, width, skew and tails. */
    private double pValue() {
        if (values.length < FEWEST_TO_TEST) {
            return Double.NaN;
        }
        double[] sums = new double[4];
        for (double rank : values) {
            double x = 2 * rank - 1;
            double before = 1;
            double legendre = x;
            for (int degree = 1; degree <= sums.length; degree++) {
                sums[degree - 1] += Math.sqrt(2.0 * degree + 1) * legendre;
                double next = ((2 * degree + 1) * x * legendre - degree * before) / (degree + 1);
                before = legendre;
                legendre = next;
            }
        }
        double half = Arrays.stream(sums).map(sum -> sum * sum).sum() / values.length / 2;
        return Math.exp(-half) * (1 + half);
    }

    /** The normal scores of the ranks are the errors in posterior sds: their mean is the bias, their spread the width. */
    private String fault() {
        double[] errors = Arrays.stream(values)
                .map(rank -> StandardNormal.quantile(Math.max(1e-6, Math.min(rank, 1 - 1e-6))))
                .toArray();
        double mean = Arrays.stream(errors).average().orElseThrow();
        double variance = new Variance().evaluate(errors);
        List<String> faults = new ArrayList<>();
        if (Math.abs(mean) > CLEAR * Math.sqrt(variance / errors.length)) {
            faults.add(mean > 0 ? "too low" : "too high");
        }
        // Ranks that pile up at one end are cut off there, which hides their spread.
        boolean piledUp = Math.abs(mean) > 2;
        if (!piledUp && Math.abs(Math.log(variance)) > CLEAR * Math.sqrt(2.0 / errors.length)) {
            faults.add(variance > 1 ? "too narrow" : "too wide");
        }
        return faults.isEmpty() ? "of the wrong shape" : String.join(" and ", faults);
    }

    private int[] histogram() {
        int[] counts = new int[values.length < 100 ? 5 : values.length < 400 ? 10 : 20];
        for (double rank : values) {
            counts[Math.min((int) (rank * counts.length), counts.length - 1)]++;
        }
        return counts;
    }

    private Findings.Coverage coverage(double level) {
        int covered = (int) Arrays.stream(values)
                .filter(rank -> Math.abs(2 * rank - 1) <= level)
                .count();
        ConfidenceInterval interval = new WilsonScoreInterval().createInterval(values.length, covered, 0.95);
        return new Findings.Coverage(
                level,
                (double) covered / values.length,
                Math.max(0, interval.getLowerBound()),
                Math.min(1, interval.getUpperBound()));
    }
}
