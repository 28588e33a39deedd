package org.epabc.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One column read as the times of the rows.
 *
 * @param values NaN where the time is missing
 * @param steps from each row that has a time to the next one in its series
 */
record Timeline(int column, double[] values, List<Step> steps) {
    private static final int WEEK = 7;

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
        double usual = usualStep();
        long even = steps.stream()
                .filter(step -> Math.abs(step.length() - usual) < usual / 8)
                .count();
        long weekdays = Arrays.stream(values)
                .filter(day -> !Double.isNaN(day))
                .mapToLong(day -> Math.floorMod((long) Math.floor(day), WEEK))
                .distinct()
                .count();
        double longest = usual <= 1 && weekdays < WEEK ? WEEK : 1.5 * usual;
        return 2 * even <= steps.size()
                ? List.of()
                : steps.stream()
                        .filter(step -> step.length() > longest && !Double.isNaN(values[step.row() - 1]))
                        .toList();
    }
}
