package org.epabc.internal.prediction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.internal.family.StandardNormal;

/**
 * Numbers by chunk that are independent and standard normal under a right model, and the tests of whether their mean
 * changes: along an order, between levels, or with the number before.
 */
final class Scores {
    /** The error that a learned law may leave in a mean score. Without it, enough rows would take that for a misfit. */
    private static final double LEARNING_ERROR = 0.02;

    /** A jump is not looked for within this share of either end. */
    private static final double EDGE = 0.05;

    private final double[] values;
    private final double inflation;
    private final double mean;
    private final double scale;

    /** A departure in words, with the log of its p-value, which stays in order where the p-value itself would be 0. */
    record Finding(double logP, String text) {
        static Finding of(double z, String ifPositive, String ifNegative) {
            return new Finding(Math.log(2) + StandardNormal.logCdf(-Math.abs(z)), z > 0 ? ifPositive : ifNegative);
        }

        /** The most significant, by Bonferroni's rule. */
        static Finding strongest(List<Finding> findings) {
            Finding best = findings.stream()
                    .filter(own -> !Double.isNaN(own.logP()))
                    .min(Comparator.comparingDouble(Finding::logP))
                    .orElse(new Finding(0, "show nothing"));
            return new Finding(best.logP() + Math.log(Math.max(1, findings.size())), best.text());
        }
    }

    /** What high and low scores mean, such as "higher" and "lower". */
    record Words(String high, String low) {}

    /**
     * Takes the scores, NaN for a chunk that has none.
     *
     * @param inflation how many times the variance of a mean may exceed that of independent scores
     */
    Scores(double[] values, double inflation) {
        this.values = values;
        this.inflation = inflation;
        double[] present = Arrays.stream(values).filter(x -> !Double.isNaN(x)).toArray();
        mean = Arrays.stream(present).average().orElse(0);
        // Scores that vary too much as a whole would otherwise fail every other test too.
        scale = Math.sqrt(Arrays.stream(present)
                .map(x -> (x - mean) * (x - mean))
                .average()
                .orElse(1));
    }

    double mean() {
        return mean;
    }

    double sd() {
        return scale;
    }

    /** The z statistic of a mean of so many standardised scores. */
    double z(double meanScore, double count) {
        return meanScore / Math.sqrt(inflation / count + LEARNING_ERROR * LEARNING_ERROR);
    }

    /**
     * A trend, a curve or a jump.
     *
     * @param sorted chunks that have a score
     * @param position where each of them stands; equal positions are never told apart
     * @param place names the position of a chunk
     */
    List<Finding> along(
            int[] sorted, IntToDoubleFunction position, String axis, IntFunction<String> place, Words words) {
        int n = sorted.length;
        double[] scores = centred(sorted);
        double[] ranks = new double[n];
        double largest = 0;
        int jump = -1;
        double sum = 0;
        for (int from = 0, to = 1; from < n; to++) {
            sum += scores[to - 1];
            if (to == n || position.applyAsDouble(sorted[to]) != position.applyAsDouble(sorted[from])) {
                Arrays.fill(ranks, from, to, (from + to - n) / 2.0);
                from = to;
                double z = z(-sum / Math.sqrt((double) to * (n - to)), n);
                if (Math.min(to, n - to) >= EDGE * n && Math.abs(z) > Math.abs(largest)) {
                    largest = z;
                    jump = to;
                }
            }
        }
        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.of(
                contrast(scores, ranks),
                "grow " + words.high() + " along " + axis,
                "grow " + words.low() + " along " + axis));
        findings.add(Finding.of(
                contrast(scores, Arrays.stream(ranks).map(rank -> rank * rank).toArray()),
                "are " + words.high() + " at both ends of " + axis + " than in the middle",
                "are " + words.low() + " at both ends of " + axis + " than in the middle"));
        if (jump >= 0) {
            findings.add(new Finding(
                    logPOfJump(Math.abs(largest)),
                    "jump, and are " + (largest > 0 ? words.high() : words.low()) + " from " + place.apply(sorted[jump])
                            + " on"));
        }
        return findings;
    }

    /** One level that stands out, or many that differ a little. {@code place} names a level by its number. */
    List<Finding> between(List<int[]> levels, String column, IntFunction<String> place, Words words) {
        int n = levels.stream().mapToInt(level -> level.length).sum();
        double overall = levels.stream()
                        .flatMapToInt(Arrays::stream)
                        .mapToDouble(this::standardised)
                        .sum()
                / n;
        List<Finding> each = new ArrayList<>();
        double squares = 0;
        for (int k = 0; k < levels.size(); k++) {
            int size = levels.get(k).length;
            if (size > 0 && size < n) {
                double own = Arrays.stream(levels.get(k))
                                        .mapToDouble(this::standardised)
                                        .sum()
                                / size
                        - overall;
                double rest = 1 - (double) size / n;
                String where = " where " + place.apply(k);
                each.add(Finding.of(
                        z(own / Math.sqrt(rest), size), "are " + words.high() + where, "are " + words.low() + where));
                squares += Math.pow(z(own, size), 2);
            }
        }
        if (each.size() <= 2) {
            // With two levels there is one contrast, which is named by the first.
            return each.subList(0, Math.min(1, each.size()));
        }
        Finding worst = Finding.strongest(each);
        // Wilson and Hilferty's normal approximation of the chi-squared law.
        double variance = 2.0 / (9 * (each.size() - 1));
        double z = (Math.cbrt(squares / (each.size() - 1)) - 1 + variance) / Math.sqrt(variance);
        return List.of(
                worst, new Finding(StandardNormal.logCdf(-z), "differ with " + column + ", and " + worst.text()));
    }

    /** The correlation of each of these chunks' scores with the one before. */
    double autocorrelation(int[] chunks) {
        double[] scores = centred(chunks);
        double products = IntStream.range(1, scores.length)
                .mapToDouble(k -> scores[k] * scores[k - 1])
                .sum();
        return products / Arrays.stream(scores).map(x -> x * x).sum();
    }

    private double standardised(int chunk) {
        return (values[chunk] - mean) / Math.max(1, scale);
    }

    private double[] centred(int[] chunks) {
        return centred(Arrays.stream(chunks).mapToDouble(this::standardised).toArray());
    }

    private static double[] centred(double[] numbers) {
        double centre = Arrays.stream(numbers).average().orElse(0);
        return Arrays.stream(numbers).map(x -> x - centre).toArray();
    }

    private double contrast(double[] scores, double[] weights) {
        double[] own = centred(weights);
        double products = 0;
        double squares = 0;
        for (int k = 0; k < own.length; k++) {
            products += own[k] * scores[k];
            squares += own[k] * own[k];
        }
        return z(products / Math.sqrt(squares * own.length), own.length);
    }

    /** Of the largest z statistic over all places of a jump (Miller and Siegmund 1982). The formula holds in the tail. */
    private static double logPOfJump(double z) {
        return z < 2
                ? 0
                : StandardNormal.logDensity(z) + Math.log((z - 1 / z) * 2 * Math.log((1 - EDGE) / EDGE) + 4 / z);
    }
}
