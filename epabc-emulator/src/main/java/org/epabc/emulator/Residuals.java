package org.epabc.emulator;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.epabc.api.Emulator;
import org.epabc.emulator.internal.linear.LeastSquares;
import org.epabc.emulator.internal.linear.Projection;
import org.epabc.emulator.internal.linear.Whitening;

/** Tests of a law on its training cases. Under the right law each value's cdf is uniform, whatever the inputs. */
final class Residuals {
    /** A chi-squared divergence that is too small to be worth a richer law. */
    static final double SLIGHT = 0.002;

    private static final double LARGE = 0.1;
    private static final double STANDARD_ERRORS = 4.5;
    private static final int RANDOM_FEATURES = 32;
    private static final int MOST_ROWS = 16_384;

    private static final double ROOT_THREE = Math.sqrt(3);
    private static final double ROOT_FIVE = Math.sqrt(5);
    private static final double[] EDGES = {
        0, 0.0005, 0.005, 0.025, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.975, 0.995, 0.9995, 1
    };

    private final Emulator.Cases cases;
    private final long[] bins = new long[EDGES.length - 1];

    /** For location and for scale, each row's sum of a score that has mean 0, and on average variance 1, for each value. */
    private final double[][] scores;

    private final double[] variances;

    Residuals(Emulator.Law law, Emulator.Cases all, int mostValues, RandomGenerator random) {
        int rows = 0;
        for (int values = 0; rows < Math.min(MOST_ROWS, all.labels().length) && values < mostValues; rows++) {
            values += all.values()[all.labels().length - 1 - rows].length;
        }
        cases = last(all, rows);
        variances = new double[rows];
        boolean isBinary =
                cases.kind() == Emulator.Kind.CATEGORY && cases.support().high() == 1;
        scores = new double[isBinary ? 1 : 2][rows];
        if (isBinary) {
            scoreChoices(law.logDensities(firstValues(cases)));
        } else {
            scoreRanks(law, random);
        }
    }

    private void scoreRanks(Emulator.Law law, RandomGenerator random) {
        double[][] cdfs = law.cdfs(cases);
        double[][] logs = cases.kind() == Emulator.Kind.CONTINUOUS ? new double[0][] : law.logDensities(cases);
        for (int m = 0; m < cdfs.length; m++) {
            variances[m] = cdfs[m].length;
            for (int k = 0; k < cdfs[m].length; k++) {
                add(m, cdfs[m][k] - (logs.length == 0 ? 0 : random.nextDouble() * Math.exp(logs[m][k])));
            }
        }
    }

    /** The rank of a 0 or a 1 is mostly the noise that spreads it, so its score is its excess over its chance. */
    private void scoreChoices(double[][] logs) {
        double count = 0;
        // The 1 keeps a few events that were thought next to impossible from deciding alone.
        double total = 1;
        for (int m = 0; m < logs.length; m++) {
            double[] values = cases.values()[m];
            double chance = chanceOfOne(values, logs[m]);
            scores[0][m] = sum(values) - values.length * chance;
            variances[m] = values.length * chance * (1 - chance) + 1.0 / logs.length;
            count += values.length;
            total += variances[m];
        }
        for (int m = 0; m < logs.length; m++) {
            scores[0][m] *= Math.sqrt(count / total);
            variances[m] *= count / total;
        }
    }

    /** One value of a row tells the chance of all. */
    private static Emulator.Cases firstValues(Emulator.Cases cases) {
        double[][] firsts = new double[cases.labels().length][];
        Arrays.setAll(firsts, m -> new double[] {cases.values()[m][0]});
        return new Emulator.Cases(
                cases.kind(), cases.support(), cases.parameters(), cases.inputs(), cases.labels(), firsts);
    }

    private static double chanceOfOne(double[] values, double[] logs) {
        return values[0] == 1 ? Math.exp(logs[0]) : -Math.expm1(logs[0]);
    }

    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** The last so many cases, which are the latest to have been simulated. */
    static Emulator.Cases last(Emulator.Cases all, int rows) {
        int to = all.labels().length;
        return new Emulator.Cases(
                all.kind(),
                all.support(),
                all.parameters(),
                Arrays.copyOfRange(all.inputs(), to - rows, to),
                Arrays.copyOfRange(all.labels(), to - rows, to),
                Arrays.copyOfRange(all.values(), to - rows, to));
    }

    private void add(int row, double rank) {
        bins[bin(rank)]++;
        double x = 2 * rank - 1;
        scores[0][row] += ROOT_THREE * x;
        scores[1][row] += ROOT_FIVE * (3 * x * x - 1) / 2;
    }

    /** Whether the cdfs are uniform, or depart from that by no more than the given divergence. */
    boolean areUniform(double tolerated) {
        long total = Arrays.stream(bins).sum();
        double chiSquared = 0;
        for (int j = 0; j < bins.length; j++) {
            double expected = total * (EDGES[j + 1] - EDGES[j]);
            chiSquared += total == 0 ? 0 : (bins[j] - expected) * (bins[j] - expected) / expected;
        }
        return !isLarge(chiSquared, bins.length - 1) || chiSquared < tolerated * total;
    }

    /**
     * Hosmer and Lemeshow's test, of values that are 0 or 1: whether they are 1 as often as predicted, at each level of that
     * prediction. That tells a probit from a logit.
     *
     * @return the chi-squared divergence, or 0 unless it is clearly positive
     */
    static double miscalibration(Emulator.Law law, Emulator.Cases cases) {
        double[][] logs = law.logDensities(firstValues(cases));
        double[] excess = new double[EDGES.length - 1];
        double[] variance = new double[excess.length];
        for (int m = 0; m < logs.length; m++) {
            double[] values = cases.values()[m];
            double chance = chanceOfOne(values, logs[m]);
            excess[bin(chance)] += sum(values) - values.length * chance;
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

    /** Whether the values of a row err alike, or the scores bend with a parameter, or follow random smooth functions of the inputs. */
    boolean dependOnInputs(Whitening whitening, RandomGenerator random) {
        if (errAlikeInRows()) {
            return true;
        }
        int rows = cases.labels().length;
        double[][] x = new double[whitening.width()][];
        Arrays.setAll(x, j -> Whitening.column(cases.inputs(), j));
        whitening.apply(x, x, rows);
        Projection bends = new Projection(scores, variances);
        bends.add(Projection.constant(rows, 1));
        for (double[] input : x) {
            bends.add(input.clone());
        }
        // A bend too slight for a test of many degrees of freedom can still decide a posterior's width.
        for (int j = 0; j < cases.parameters(); j++) {
            if (bends.add(squares(x[j])) > STANDARD_ERRORS * STANDARD_ERRORS) {
                return true;
            }
        }
        Projection smooth = new Projection(scores, variances);
        for (int f = 0; f < RANDOM_FEATURES; f++) {
            smooth.add(bump(x, random));
        }
        return isLarge(smooth.explained(), RANDOM_FEATURES);
    }

    private boolean errAlikeInRows() {
        double excess = 0;
        double squares = 0;
        for (double[] score : scores) {
            for (int m = 0; m < score.length; m++) {
                double term = score[m] * score[m] - variances[m];
                excess += term;
                squares += term * term;
            }
        }
        return excess > STANDARD_ERRORS * Math.sqrt(squares);
    }

    private static double[] squares(double[] x) {
        double[] squares = new double[x.length];
        Whitening.squash(x, squares, x.length);
        for (int m = 0; m < x.length; m++) {
            squares[m] *= squares[m];
        }
        return squares;
    }

    /** A ridge along a random direction of the inputs. */
    private static double[] bump(double[][] x, RandomGenerator random) {
        double[] t = Projection.constant(x[0].length, random.nextGaussian());
        for (double[] input : x) {
            LeastSquares.addTo(t, random.nextGaussian() / Math.sqrt(x.length), input, t.length);
        }
        for (int m = 0; m < t.length; m++) {
            t[m] = 1 / (1 + t[m] * t[m]);
        }
        return t;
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
        double mean = sum(score) / sum(variances);
        double[][] sums = new double[Arrays.stream(cases.labels()).max().orElse(0) + 1][3];
        double products = 0;
        double variance = 0;
        double pairs = 0;
        for (int m = 0; m < score.length; m++) {
            if (cases.labels()[m] >= 0) {
                double[] before = sums[cases.labels()[m]];
                double k = variances[m];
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
        int bin = 0;
        for (int j = 1; j < EDGES.length - 1; j++) {
            bin += probability >= EDGES[j] ? 1 : 0;
        }
        return bin;
    }

    private static boolean isLarge(double chiSquared, int degrees) {
        return chiSquared > degrees + (STANDARD_ERRORS + 1) * Math.sqrt(2.0 * degrees);
    }
}
