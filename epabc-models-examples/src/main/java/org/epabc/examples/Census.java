package org.epabc.examples;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.jspecify.annotations.Nullable;

/** The populations of prey and predators at rising times, with NaN where one was not counted. */
record Census(double[] times, double[] prey, double[] predators, IntPredicate startsSeries) {
    /**
     * Reads the columns {@code time}, {@code prey} and {@code predator}.
     *
     * @throws InputException if the jump process cannot have produced them
     */
    static Census of(Table data) {
        Census census = new Census(
                data.numbers(data.column("time")),
                Counts.require(data, data.column("prey")),
                Counts.require(data, data.column("predator")),
                data::startsSeries);
        int previous = -1;
        for (int row = 0; row < data.rows(); row++) {
            previous = data.startsSeries(row) ? -1 : previous;
            if (!census.isEmpty(row)) {
                if (Double.isNaN(census.times[row])) {
                    throw data.refuse(row, data.column("time"), "is missing. Every count needs its time");
                }
                if (previous >= 0) {
                    census.checkStep(data, previous, row);
                }
                previous = row;
            }
        }
        return census;
    }

    boolean isEmpty(int row) {
        return Double.isNaN(prey[row]) && Double.isNaN(predators[row]);
    }

    /** The prey and predators of the last earlier row of the series that has counts, and the time since; or null. */
    double @Nullable [] start(int row) {
        for (int previous = row - 1; !startsSeries.test(previous + 1); previous--) {
            if (!isEmpty(previous)) {
                return new double[] {prey[previous], predators[previous], times[row] - times[previous]};
            }
        }
        return null;
    }

    /** Overwrites a row's counts, and keeps its gaps. */
    void replace(int row, double[] state) {
        prey[row] = Double.isNaN(prey[row]) ? Double.NaN : state[0];
        predators[row] = Double.isNaN(predators[row]) ? Double.NaN : state[1];
    }

    /** The largest number of animals in any row. */
    double largest() {
        return IntStream.range(0, times.length)
                .mapToDouble(row -> prey[row] + predators[row])
                .filter(total -> !Double.isNaN(total))
                .max()
                .orElse(0);
    }

    private void checkStep(Table data, int from, int to) {
        if (times[to] <= times[from]) {
            throw data.refuse(
                    to,
                    data.column("time"),
                    "is not later than the row before. Sort the rows by time or, if they are several series, set 'group' to the column that names them");
        }
        if (prey[from] == 0 && prey[to] > 0) {
            throw impossible(data, to, "prey", "prey that have died out never return");
        }
        if (predators[from] == 0 && predators[to] > 0) {
            throw impossible(data, to, "predator", "predators that have died out never return");
        }
        if (predators[from] == 0 && prey[to] < prey[from]) {
            throw impossible(data, to, "prey", "prey never fall in number without predators");
        }
        if (prey[from] == 0 && predators[to] > predators[from]) {
            throw impossible(data, to, "predator", "predators never rise in number without prey");
        }
    }

    private static InputException impossible(Table data, int row, String column, String reason) {
        return data.refuse(
                row,
                data.column(column),
                "cannot follow the row before: in this model " + reason + ". Check both rows");
    }
}
