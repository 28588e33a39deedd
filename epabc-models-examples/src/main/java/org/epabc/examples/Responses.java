package org.epabc.examples;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Levels;
import org.epabc.api.Model;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/** Finds choices and response times that are written in other terms than the diffusion model's. */
final class Responses {
    /** No typical decision takes so many seconds, and none takes fewer milliseconds. */
    private static final double MILLISECONDS = 100;

    /** A lapse may be somewhat shorter than a typical trial, but not by this factor. */
    private static final double FAR_LONGER = 20;

    private static final int FEWEST_TRIALS = 20;
    private static final int FEWEST_LATE = 5;

    /** Of independent times, half are longer than the one before. */
    private static final double RISING = 0.85;

    /** In an exponential tail, the longest few times lie within this share of the span from median to last decile once in 250. */
    private static final double ABRUPT = 0.25;

    private Responses() {}

    static void check(Table data, String choice, String rt, Trials law, Model.Context context) {
        if (Levels.areText(data, choice)) {
            throw new InputException(data.source() + ", column '" + choice + "': the word '"
                    + Levels.of(data, choice).names().get(0) + "' is no choice. Write 1 or TRUE for the upper boundary,"
                    + " and 0 or FALSE for the lower.");
        }
        double[] all = data.numbers(data.column(rt));
        double[] inOrder = Arrays.stream(all).filter(Double::isFinite).toArray();
        double[] sorted = Arrays.stream(inOrder).sorted().toArray();
        String place = data.source() + ", column '" + rt + "': ";
        if (inOrder.length >= FEWEST_TRIALS
                && IntStream.range(1, inOrder.length)
                                .filter(k -> inOrder[k] > inOrder[k - 1])
                                .count()
                        > RISING * inOrder.length) {
            context.warn(new Warning(
                    "trend",
                    place
                            + "the times rise from nearly every row to the next, as those of a clock that is never set back do.",
                    "Give each trial's own duration. If you only sorted the rows, the answer holds."));
        } else if (sorted.length > 0) {
            checkUnit(place, sorted[sorted.length / 2], law.longest(), context);
        }
        if (Double.isInfinite(law.deadline())) {
            checkTimeOuts(place, data.numbers(data.column(choice)), all, sorted, context);
        }
    }

    /** Times have a long tail. If it ends abruptly, or choices have no time, the missing trials are the slow ones. */
    private static void checkTimeOuts(
            String place, double[] choices, double[] all, double[] sorted, Model.Context context) {
        int n = sorted.length;
        if (n < FEWEST_TRIALS) {
            return;
        }
        long late = Arrays.stream(all).filter(time -> !(time < sorted[n - 1])).count();
        long untimed = IntStream.range(0, all.length)
                .filter(row -> Double.isNaN(all[row]) && !Double.isNaN(choices[row]))
                .count();
        boolean abrupt = sorted[n - 1] - sorted[n - 1 - FEWEST_LATE] < ABRUPT * (sorted[9 * n / 10] - sorted[n / 2]);
        if (late > FEWEST_LATE && (abrupt || untimed >= FEWEST_LATE)) {
            context.warn(
                    new Warning(
                            "censoring",
                            place + late + " trials have no time or the longest one, " + sorted[n - 1]
                                    + ", as if they had timed out. The model takes no trial to be cut off, so its answer is biased.",
                            "Give the time at which a trial ended as the model's option 'deadline'. If the times were lost by chance, delete those rows."));
        }
    }

    /** {@code longest} is the longest time of a lapse, or 0 where there are none. */
    private static void checkUnit(String place, double median, double longest, Model.Context context) {
        if (median < MILLISECONDS) {
            return;
        }
        String finding =
                place + "the median response time is " + Math.round(median) + ", so the times seem to be milliseconds";
        if (longest == 0) {
            context.warn(new Warning(
                    "time-unit",
                    finding + ". The usual priors of this model are for seconds.",
                    "Divide the times by 1000, unless your priors are for milliseconds too."));
        } else if (median > FAR_LONGER * longest) {
            throw new InputException(finding + ", while 'longest' is in seconds. Divide the times by 1000.");
        }
    }
}
