package org.epabc.internal.learning.coding;

import java.util.Arrays;

/**
 * A series' rows in time. Its {@link Condition} has the features of one step after another, and its slots are counted on
 * through the steps. Its summaries are those of the steps that have a slot, or the first of those.
 *
 * @param ofSummaries the step of each summary
 * @param codes by part and step, with NaN where there is none
 * @param latest the same, with the last code before it in place of each NaN
 */
public record Steps(int[] ofSummaries, double[][] codes, double[][] latest) {
    static final Steps NONE = new Steps(new int[0], new double[0][], new double[0][]);

    /** The number of steps under a series' condition. */
    public static int length(Condition series, int width) {
        return series.slots()[series.slots().length - 1] / width + 1;
    }

    /** The number of features of each step. */
    public static int features(Condition series, int width) {
        return series.features().length / length(series, width);
    }

    /** The steps that have a slot, rising. */
    public static int[] present(Condition series, int width) {
        int[] steps = new int[length(series, width)];
        int count = 0;
        for (int slot : series.slots()) {
            if (count == 0 || steps[count - 1] != slot / width) {
                steps[count++] = slot / width;
            }
        }
        return Arrays.copyOf(steps, count);
    }

    /** The summaries of a whole series that was drawn under a condition, with NaN in its gaps. If one of those failed, all are NaN. */
    public static double[] summaries(Condition series, int width, double[] whole) {
        double[] summaries = new double[present(series, width).length * width];
        Arrays.fill(summaries, Double.NaN);
        int row = -1;
        int step = -1;
        for (int slot : series.slots()) {
            if (!Double.isFinite(whole[slot])) {
                Arrays.fill(summaries, Double.NaN);
                break;
            }
            row += slot / width == step ? 0 : 1;
            step = slot / width;
            summaries[row * width + slot % width] = whole[slot];
        }
        return summaries;
    }

    /** From the codes of each summary. */
    static Steps of(Condition series, int width, double[][] bySummary, int size) {
        int[] steps = Arrays.copyOf(present(series, width), size);
        double[][] codes = new double[bySummary.length][steps[size - 1] + 1];
        for (int part = 0; part < codes.length; part++) {
            Arrays.fill(codes[part], Double.NaN);
            for (int k = 0; k < size; k++) {
                codes[part][steps[k]] = Double.isFinite(bySummary[part][k]) ? bySummary[part][k] : Double.NaN;
            }
        }
        return new Steps(
                steps, codes, Arrays.stream(codes).map(Steps::carriedForward).toArray(double[][]::new));
    }

    private static double[] carriedForward(double[] codes) {
        double[] latest = codes.clone();
        for (int step = 1; step < latest.length; step++) {
            latest[step] = Double.isNaN(latest[step]) ? latest[step - 1] : latest[step];
        }
        return latest;
    }
}
