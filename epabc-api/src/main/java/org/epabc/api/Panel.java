package org.epabc.api;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the column that shows a table to hold several series, where no group was given. */
final class Panel {
    private static final Pattern OWNER = Pattern.compile(
            "(.*[^a-z])?(id|subj(ect)?|participant|patient|person|individual|child|animal|unit|site|station|plot|country"
                    + "|region|firm|company|ticker|symbol|series|group|replicate|run|chain|session)(id)?([^a-z].*)?");

    private Panel() {}

    static Optional<Warning> warning(Table data, Clock clock, List<Integer> fitted) {
        return column(data, clock.lines(), fitted)
                .map(column -> new Warning(
                        "several-series",
                        data.source() + ": " + finding(data, column) + " All rows were fitted as one series.",
                        advice(data, column) + "."));
    }

    static String finding(Table data, int column) {
        return "the column '" + data.columns().get(column) + "' seems to name " + count(labels(data, column))
                + " separate series.";
    }

    static String advice(Table data, int column) {
        return "To keep them apart, add 'group: " + data.columns().get(column) + "' to the run file";
    }

    /** The likeliest such column, given the columns that may order the rows. */
    static Optional<Integer> column(Table data, List<Timeline> clocks, List<Integer> fitted) {
        return IntStream.range(0, data.isGrouped() ? 0 : data.columns().size())
                .filter(column -> !fitted.contains(column) && namesSeries(data, column, clocks))
                .boxed()
                .max(Comparator.comparing(
                                (Integer column) -> clocks.stream().anyMatch(clock -> runsWithin(data, column, clock)))
                        .thenComparing(column -> namesOwner(data, column)));
    }

    /** Whether the clock rises among the rows of each label. */
    static boolean runsWithin(Table data, int column, Timeline clock) {
        int[] labels = labels(data, column);
        double[] last = new double[count(labels)];
        Arrays.fill(last, Double.NaN);
        for (int row = 0; row < labels.length; row++) {
            if (clock.values()[row] <= last[labels[row]]) {
                return false;
            }
            last[labels[row]] = clock.values()[row];
        }
        return true;
    }

    private static boolean namesSeries(Table data, int column, List<Timeline> clocks) {
        boolean named = namesOwner(data, column);
        if (!named
                && (Clock.namesTime(data, column)
                        || data.isLabelledBy(column)
                        || clocks.stream().anyMatch(clock -> clock.column() == column))) {
            return false;
        }
        int[] labels = labels(data, column);
        int count = count(labels);
        if (count < 2 || 2 * count > labels.length) {
            return false;
        }
        boolean inBlocks = IntStream.range(1, labels.length).allMatch(row -> labels[row] >= labels[row - 1]);
        if (clocks.stream().anyMatch(Timeline::alwaysRises)) {
            return named && inBlocks;
        }
        // A number that changes once is more likely a covariate, such as the start of a treatment.
        return named
                || (inBlocks && (count > 2 || !Columns.holdsNumber(data, column)))
                || clocks.stream().anyMatch(clock -> repeats(clock) && runsWithin(data, column, clock));
    }

    private static boolean repeats(Timeline clock) {
        return 4 * Arrays.stream(clock.values()).distinct().count() <= 3L * clock.values().length;
    }

    static boolean namesOwner(Table data, int column) {
        return OWNER.matcher(Cells.fold(data.columns().get(column))).matches();
    }

    /** A number for each row's label, in the order of first appearance. */
    private static int[] labels(Table data, int column) {
        Map<String, Integer> seen = new HashMap<>();
        return IntStream.range(0, data.rows())
                .map(row -> seen.computeIfAbsent(data.text(row, column).strip(), label -> seen.size()))
                .toArray();
    }

    private static int count(int[] labels) {
        return Arrays.stream(labels).max().orElse(-1) + 1;
    }
}
