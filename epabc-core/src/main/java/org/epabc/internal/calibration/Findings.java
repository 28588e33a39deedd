package org.epabc.internal.calibration;

import java.util.List;
import org.epabc.api.Warning;

/**
 * The outcome of a calibration, in the shape of {@code calibration.json}.
 *
 * @param verdict that of the last answer, which is the one that a run would show
 * @param shortOfTarget fits that gave an answer without converging; they are ranked like any other
 */
public record Findings(
        Verdict verdict,
        String message,
        int datasets,
        int fitted,
        int shortOfTarget,
        int failed,
        List<Failure> failures,
        long simulations,
        List<Answer> answers,
        List<Warning> warnings) {

    /**
     * A data set that could not be simulated or fitted.
     *
     * @param dataset its number, from 1
     * @param seed the seed of its fit
     * @param theta the true values of all parameters, in natural units
     */
    public record Failure(int dataset, long seed, double[] theta, String message) {}

    /**
     * The calibration of one kind of answer.
     *
     * @param name {@code posterior}, {@code refined} or {@code adjusted}
     * @param count how many fits gave this answer
     */
    public record Answer(String name, Verdict verdict, int count, List<Marginal> parameters) {}

    /**
     * The calibration of one parameter.
     *
     * @param finding how the answers err, such as "too wide"; empty unless they are miscalibrated
     * @param ranks for each data set, the share of the answer that lies below the true value
     * @param histogramBand the counts between which one bin of uniform ranks lies 99 times in 100
     */
    public record Marginal(
            String name,
            Verdict verdict,
            String finding,
            double pValue,
            double[] ranks,
            int[] histogram,
            int[] histogramBand,
            List<Coverage> coverage) {}

    /** The share of central intervals at {@code level} that held the true value, with its 95% confidence interval. */
    public record Coverage(double level, double covered, double low, double high) {}
}
