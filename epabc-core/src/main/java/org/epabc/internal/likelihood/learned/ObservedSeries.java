package org.epabc.internal.likelihood.learned;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Simulator;
import org.epabc.internal.learning.coding.Condition;
import org.epabc.internal.sites.Sites;

/** The data's rows as whole series. */
final class ObservedSeries {
    private ObservedSeries() {}

    /**
     * The chunks of each series.
     *
     * @throws InputException if a parameter changes within one
     */
    static List<int[]> cut(Sites data, List<Integer> chunks) {
        List<int[]> series = new ArrayList<>();
        for (int from = 0, to = 1; from < chunks.size(); to++) {
            if (to == chunks.size() || !follows(data, chunks.get(to - 1), chunks.get(to))) {
                series.add(chunks.subList(from, to).stream()
                        .mapToInt(chunk -> chunk)
                        .toArray());
                from = to;
            } else if (data.cell(chunks.get(to)) != data.cell(chunks.get(from))) {
                throw new InputException(
                        "prior: a column that a parameter follows changes within a series, at "
                                + data.label(chunks.get(to))
                                + ", and a whole series is drawn at one value of each parameter. Name the column that tells the series apart as 'group', or give this column to the model as a covariate.");
            }
        }
        return series;
    }

    /** Whether two chunks are rows of one series, in this order. */
    static boolean follows(Sites data, int earlier, int later) {
        return data.simulator(earlier) instanceof Simulator.InSeries first
                && data.simulator(later) instanceof Simulator.InSeries second
                && first.covariates() == second.covariates()
                && first.step() < second.step();
    }

    /**
     * That of a series' chunks, with so many whole steps after the last.
     *
     * @param slots gives those that a chunk has
     * @throws InputException if those steps lack their covariates
     */
    static Condition condition(Sites data, int[] chunks, IntFunction<int[]> slots, int horizon) {
        Simulator.InSeries last = (Simulator.InSeries) data.simulator(chunks[chunks.length - 1]);
        int width = last.length();
        int end = last.step() + 1;
        boolean bare = last.covariates()[0].length == 0;
        if (!bare && last.covariates().length < end + horizon) {
            throw new InputException("forecast: " + horizon + " more rows need their covariates, and the data give "
                    + (last.covariates().length - end) + " after " + data.label(chunks[chunks.length - 1])
                    + ". Add rows with the covariates, and leave the values empty.");
        }
        List<double[]> covariates =
                bare ? List.of() : Arrays.asList(last.covariates()).subList(0, end + horizon);
        return new Condition(
                covariates.stream()
                        .flatMapToDouble(own -> Arrays.stream(last.law().features(own.clone())))
                        .toArray(),
                IntStream.concat(
                                Arrays.stream(chunks)
                                        .flatMap(chunk -> Arrays.stream(slots.apply(chunk))
                                                .map(slot -> ((Simulator.InSeries) data.simulator(chunk)).step() * width
                                                        + slot)),
                                IntStream.range(end * width, (end + horizon) * width))
                        .toArray(),
                covariates.stream().flatMapToDouble(Arrays::stream).toArray());
    }
}
