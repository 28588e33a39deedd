package org.epabc.internal.learning;

import java.util.List;
import org.epabc.internal.numerics.Vectors;

/** The learned densities of a model's laws.  Immutable. */
public record Ensemble(ParameterInputs parameters, List<TrainedLaw> laws, List<Anchor> anchors) {
    public static final int MEMBERS = 4;

    /** In place of an anchor's number. */
    public static final int NO_ANCHOR = -1;

    public int members() {
        return laws.get(0).members();
    }

    public Ensemble with(List<Anchor> others) {
        return new Ensemble(parameters, laws, others);
    }

    /** The first members' inputs, with an anchor's shifts. */
    public ParameterInputs.Points at(double[][] thetas, int anchor, int count) {
        double[][] shifts = new double[count][];
        for (int k = 0; k < count; k++) {
            shifts[k] = anchor == NO_ANCHOR
                    ? new double[parameters.dimension()]
                    : anchors.get(anchor).shifts()[k];
        }
        return parameters.at(thetas, shifts);
    }

    /**
     * Raises the members' log densities alike, so that their mean is the log of their mean density. A mean of logs is short of a density
     * where the members differ. Over many chunks that adds up, and cuts off the posterior's tails.
     */
    public static double[][] pooled(double[][] logs) {
        if (logs.length > 1) {
            double[] lack = Vectors.mean(logs);
            double[] excess = new double[lack.length];
            for (double[] own : logs) {
                addExcess(own, lack, excess);
            }
            toLack(logs, excess, lack);
            for (double[] own : logs) {
                add(own, lack);
            }
        }
        return logs;
    }

    private static void addExcess(double[] logs, double[] mean, double[] excess) {
        for (int at = 0; at < excess.length; at++) {
            excess[at] += Vectors.ratio(logs[at] - mean[at], Double.POSITIVE_INFINITY) - 1;
        }
    }

    /** Replaces the mean of the logs by what it lacks. Mostly that is so little that a series gives it. */
    private static void toLack(double[][] logs, double[] excess, double[] mean) {
        double share = 1.0 / logs.length;
        for (int at = 0; at < mean.length; at++) {
            double x = share * excess[at];
            mean[at] = x < 0.01
                    ? x * (1 - x * (0.5 - x * (1.0 / 3)))
                    : Double.isFinite(mean[at]) ? logMean(logs, at) - mean[at] : 0;
        }
    }

    private static double logMean(double[][] logs, int at) {
        double top = Double.NEGATIVE_INFINITY;
        for (double[] own : logs) {
            top = Math.max(top, own[at]);
        }
        double sum = 0;
        for (double[] own : logs) {
            sum += Math.exp(own[at] - top);
        }
        return top + Math.log(sum / logs.length);
    }

    private static void add(double[] sums, double[] terms) {
        for (int at = 0; at < sums.length; at++) {
            sums[at] += terms[at];
        }
    }
}
