package org.epabc.internal.law;

import java.util.Arrays;
import java.util.List;

/**
 * One column's draws at one input, asked for in several ways. If the simulator is a law, all are independent and alike,
 * except that {@code second} and {@code afterOther} come from one stream and may be equal. A failed draw is NaN.
 *
 * @param first from the start of a request that holds the input twice
 * @param second from the rest of that request
 * @param apart from a request of its own
 * @param afterOther as {@code second}, but with another input in the first place
 * @param singles each from a request for one draw; none if the simulator does not take those
 */
record Calls(double[] first, double[] second, double[] apart, double[] afterOther, double[] singles) {
    /** The requests for all but the singles, with {@code count} draws in each part. */
    static List<Request> requests(Probe probe, Request.Input input, Request.Input other, int count) {
        long key = probe.key();
        return List.of(
                Request.of(key, count, input, input),
                Request.of(probe.key(), count, input),
                Request.of(key, count, other, input));
    }

    /** From the answers to {@link #requests}. */
    static Calls of(List<double[][]> answers, int column, double[] singles) {
        double[] twice = answers.get(0)[column];
        int count = twice.length / 2;
        return new Calls(
                Arrays.copyOf(twice, count),
                Arrays.copyOfRange(twice, count, 2 * count),
                answers.get(1)[column],
                Arrays.copyOfRange(answers.get(2)[column], count, 2 * count),
                singles);
    }
}
