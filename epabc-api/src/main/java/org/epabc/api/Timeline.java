package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One column read as the times of the rows.
 *
 * @param values NaN where the time is missing
 * @param steps from each row that has a time to the next one in its series
 */
record Timeline(int column, double[] values, List<Step> steps) {
    private static final int WEEK = 7;
    private static final int FEWEST_EVEN = 8;

    /** From minute 59 to the next hundred. */
    private static final int LEAST_CARRY = 41;

    /** A step that ends at a row. */
    record Step(int row, double length) {}

    static Timeline of(Table data, int column, double[] values) {
        List<Step> steps = new ArrayList<>();
        double last = Double.NaN;
        for (int row = 0; row < values.length; row++) {
            last = data.startsSeries(row) ? Double.NaN : last;
            if (!Double.isNaN(values[row] - last)) {
                steps.add(new Step(row, values[row] - last));
            }
            last = Double.isNaN(values[row]) ? last : values[row];
        }
        return new Timeline(column, values, steps);
    }

    /** The lower median, which is zero for a {@code year} column beside monthly rows. */
    double usualStep() {
        double[] lengths = steps.stream().mapToDouble(Step::length).sorted().toArray();
        return lengths.length == 0 ? 0 : lengths[(lengths.length - 1) / 2];
    }

    long rises() {
        return steps.stream().filter(step -> step.length() > 0).count();
    }

    List<Step> falls() {
        return steps.stream().filter(step -> step.length() < 0).toList();
    }

    boolean alwaysRises() {
        return rises() == steps.size();
    }

    /** Whether it runs backwards, but for the odd rise of a clock that wraps round, as the months do. */
    boolean isNewestFirst() {
        return falls().size() > 2 * rises();
    }

    /** For dates: the steps that skip some of an otherwise even calendar. The days on which a market shuts are none. */
    List<Step> skips() {
        double unit = unit();
        long weekdays = Arrays.stream(values)
                .filter(day -> !Double.isNaN(day))
                .mapToLong(day -> Math.floorMod((long) Math.floor(day), WEEK))
                .distinct()
                .count();
        return longerThan(unit <= 1 && weekdays < WEEK ? WEEK : 1.5 * unit).toList();
    }

    /** For whole numbers: the same, but for a carry into the hundreds, as from week 202052 to 202101. */
    List<Step> skippedNumbers() {
        return longerThan(1.5 * unit())
                .filter(step -> step.length() < LEAST_CARRY || values[step.row()] % 100 > 1)
                .toList();
    }

    private Stream<Step> longerThan(double length) {
        return steps.stream().filter(step -> step.length() > length && !Double.isNaN(values[step.row() - 1]));
    }

    /**
     * The step of an even clock, or NaN if it has none. Most steps have that length or, in a long series that skips more
     * often than not, it is the shortest and a third of them have it.
     */
    private double unit() {
        double usual = usualStep();
        if (2 * count(usual) > steps.size()) {
            return usual;
        }
        double shortest = steps.stream()
                .mapToDouble(Step::length)
                .filter(length -> length > 0)
                .min()
                .orElse(Double.NaN);
        return count(shortest) >= Math.max(FEWEST_EVEN, steps.size() / 3) ? shortest : Double.NaN;
    }

    private long count(double length) {
        return steps.stream()
                .filter(step -> Math.abs(step.length() - length) < length / 8)
                .count();
    }
}
