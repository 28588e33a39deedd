package org.epabc.emulator;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.LeastSquares;
import org.epabc.emulator.internal.linear.Whitening;

/** Tests of a law on its training cases. Under the right law each value's cdf is uniform, whatever the inputs. */
final class Residuals {
    /** A chi-squared divergence that is too small to be worth a richer law. */
    static final double SLIGHT = 0.002;

    private static final double LARGE = 0.1;
    private static final double STANDARD_ERRORS = 4.5;
    private static final int RANDOM_FEATURES = 48;
    private static final int MOST_ROWS = 16_384;
    private static final double[] EDGES = {
        0, 0.0005, 0.005, 0.025, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.975, 0.995, 0.9995, 1
    };

    private final Emulator.Cases cases;
    private final long[] bins = new long[EDGES.length - 1];

    /** For location and for scale, each row's sum of a score that has mean 0 and variance 1 for each value. */
    private final double[][] scores;

    Residuals(Emulator.Law law, Emulator.Cases all, RandomGenerator random) {
        int rows = Math.min(MOST_ROWS, all.labels().length);
        int skipped = all.labels().length - rows;
        cases = new Emulator.Cases(
                all.kind(),
                all.support(),
                all.parameters(),
                Arrays.copyOfRange(all.inputs(), skipped, skipped + rows),
                Arrays.copyOfRange(all.labels(), skipped, skipped + rows),
                Arrays.copyOfRange(all.values(), skipped, skipped + rows));
        double[][] cdfs = law.cdfs(cases);
        double[][] logs = cases.kind() == Emulator.Kind.CONTINUOUS ? new double[0][] : law.logDensities(cases);
        scores = new double[2][rows];
        for (int m = 0; m < rows; m++) {
            for (int k = 0; k < cdfs[m].length; k++) {
                double u = cdfs[m][k] - (logs.length == 0 ? 0 : random.nextDouble() * Math.exp(logs[m][k]));
                bins[bin(u)]++;
                double x = 2 * u - 1;
                scores[0][m] += Math.sqrt(3) * x;
                scores[1][m] += Math.sqrt(5) * (3 * x * x - 1) / 2;
            }
        }
    }

    /** Whether the cdfs are uniform, or depart from that by no more than the given divergence. */
    boolean areUniform(double tolerated) {
        long total = Arrays.stream(bins).sum();
        double chiSquared = 0;
        for (int j = 0; j < bins.length; j++) {
            double expected = total * (EDGES[j + 1] - EDGES[j]);
            chiSquared += (bins[j] - expected) * (bins[j] - expected) / expected;
        }
        return !isLarge(chiSquared, bins.length - 1) || chiSquared < tolerated * total;
    }

    /**
     * Hosmer and Lemeshow's test, of values that are 0 or 1: whether they are 1 as often as predicted, at each level of that
     * prediction. Their cdfs are mostly the noise that spreads them, and would not tell a probit from a logit.
     *
     * @return the chi-squared divergence, or 0 unless it is clearly positive
     */
    static double miscalibration(Emulator.Law law, Emulator.Cases cases) {
        double[][] logs = law.logDensities(cases);
        double[] excess = new double[EDGES.length - 1];
        double[] variance = new double[excess.length];
        for (int m = 0; m < logs.length; m++) {
            double[] values = cases.values()[m];
            double chance = values[0] == 1 ? Math.exp(logs[m][0]) : -Math.expm1(logs[m][0]);
            excess[bin(chance)] += Arrays.stream(values).sum() - values.length * chance;
            variance[bin(chance)] += values.length * chance * (1 - chance);
        }
        double chiSquared = 0;
        for (int j = 0; j < excess.length; j++) {
            // The 1 keeps a level with hardly any events from deciding alone.
            chiSquared += excess[j] * excess[j] / (variance[j] + 1);
        }
        long count = Arrays.stream(cases.values()).mapToLong(row -> row.length).sum();
        return isLarge(chiSquared, excess.length) ? chiSquared / count : 0;
    }

    /** Whether the values of a row err alike, or the scores follow random smooth functions of the inputs. */
    boolean dependOnInputs(Whitening whitening, RandomGenerator random) {
        int width = cases.inputs()[0].length;
        double[][] directions = new double[RANDOM_FEATURES][width + 1];
        for (double[] direction : directions) {
            Arrays.setAll(direction, j -> random.nextGaussian() / (j < width ? Math.sqrt(width) : 1));
        }
        LeastSquares[] tests = {new LeastSquares(RANDOM_FEATURES), new LeastSquares(RANDOM_FEATURES)};
        double[] features = new double[RANDOM_FEATURES];
        double excess = 0;
        double excessSquares = 0;
        for (int m = 0; m < cases.labels().length; m++) {
            double[] x = whitening.apply(cases.inputs()[m]);
            for (int f = 0; f < features.length; f++) {
                double t = directions[f][width] + LeastSquares.dot(x, directions[f]);
                features[f] = 1 / (1 + t * t);
            }
            int k = cases.values()[m].length;
            for (int order = 0; order < tests.length; order++) {
                double score = scores[order][m];
                tests[order].add(features, k, score);
                excess += score * score - k;
                excessSquares += (score * score - k) * (score * score - k);
            }
        }
        return excess > STANDARD_ERRORS * Math.sqrt(excessSquares)
                || Arrays.stream(tests).anyMatch(test -> isLarge(test.explained(), RANDOM_FEATURES));
    }

    /** Whether different rows of one label err alike, by more than a slight amount and more than all rows do. */
    boolean dependOnLabel() {
        return Arrays.stream(scores).anyMatch(score -> correlationWithinLabels(score) > SLIGHT);
    }

    /** Whether the labels' locations lie about as far apart as the values of one label do. */
    boolean areShiftedByLabel() {
        return correlationWithinLabels(scores[0]) > LARGE;
    }

    /** The correlation of a score between different rows of one label, or 0 unless it is clearly positive. */
    private double correlationWithinLabels(double[] score) {
        double values =
                Arrays.stream(cases.values()).mapToInt(row -> row.length).sum();
        double mean = Arrays.stream(score).sum() / values;
        double[][] sums = new double[Arrays.stream(cases.labels()).max().orElse(0) + 1][3];
        double products = 0;
        double variance = 0;
        double pairs = 0;
        for (int m = 0; m < score.length; m++) {
            if (cases.labels()[m] >= 0) {
                double[] before = sums[cases.labels()[m]];
                int k = cases.values()[m].length;
                double centred = score[m] - k * mean;
                products += centred * before[0];
                variance += centred * centred * before[1];
                pairs += k * before[2];
                before[0] += centred;
                before[1] += centred * centred;
                before[2] += k;
            }
        }
        return products > STANDARD_ERRORS * Math.sqrt(variance) ? products / pairs : 0;
    }

    private static int bin(double probability) {
        int found = Arrays.binarySearch(EDGES, probability);
        return Math.max(0, Math.min(EDGES.length - 2, found >= 0 ? found : -found - 2));
    }

    private static boolean isLarge(double chiSquared, int degrees) {
        return chiSquared > degrees + (STANDARD_ERRORS + 1) * Math.sqrt(2.0 * degrees);
    }
}
