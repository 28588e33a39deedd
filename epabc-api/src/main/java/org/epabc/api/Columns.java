package org.epabc.api;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells the columns that hold observations from those that label or order the rows. */
final class Columns {
    /** Beside the plain names, those that R and pandas give to an index. */
    private static final Pattern LABEL = Pattern.compile(
            "|year|month|day|date|time|datetime|timestamp|index|id|row|rownames|unnamed: \\d+|\\.\\.\\.\\d+",
            Pattern.CASE_INSENSITIVE);

    private static final int MOST_SKIPPED = 1_000_000;

    private Columns() {}

    static String sole(Table data) {
        List<Integer> all = IntStream.range(0, data.columns().size()).boxed().toList();
        List<Integer> candidates = all.size() == 1 ? all : filter(all, column -> !isLabel(data, column));
        candidates = narrow(candidates, column -> holdsNumber(data, column));
        candidates = narrow(candidates, column -> !countsRows(data, column));
        if (candidates.size() != 1) {
            String names = (candidates.isEmpty() ? all : candidates)
                    .stream().map(data.columns()::get).collect(Collectors.joining(", "));
            throw new InputException(data.source() + ": it is not clear which column to fit. Set the model's option"
                    + " 'column' to one of: " + names + ".");
        }
        return data.columns().get(candidates.get(0));
    }

    static int[] times(Table data) {
        for (String name : List.of("year", "time")) {
            int column = data.find(name);
            // A lone column is the series itself, whatever its name.
            if (column >= 0 && data.columns().size() > 1 && data.rows() > 1) {
                double[] clock = lenient(data, column).toArray();
                double step = usualStep(clock);
                if (step != 0 && Arrays.stream(clock).noneMatch(Double::isNaN)) {
                    return places(data, column, clock, Math.abs(step));
                }
            }
        }
        return IntStream.range(0, data.rows()).toArray();
    }

    /** The lower median, which is zero for a {@code year} column beside monthly rows. */
    private static double usualStep(double[] clock) {
        double[] steps = IntStream.range(1, clock.length)
                .mapToDouble(row -> clock[row] - clock[row - 1])
                .sorted()
                .toArray();
        return steps[(steps.length - 1) / 2];
    }

    private static int[] places(Table data, int column, double[] clock, double step) {
        int[] times = new int[clock.length];
        for (int row = 1; row < clock.length; row++) {
            if (clock[row] <= clock[row - 1]) {
                throw data.refuse(
                        row,
                        column,
                        "does not come after the row before. Sort the series from old to new, or rename this column if"
                                + " it does not order the rows");
            }
            double time = times[row - 1] + Math.max(1, Math.rint((clock[row] - clock[row - 1]) / step));
            if (time - row > MOST_SKIPPED) {
                throw data.refuse(
                        row, column, "leaves more than " + MOST_SKIPPED + " steps of the series without a row");
            }
            times[row] = (int) time;
        }
        return times;
    }

    private static boolean isLabel(Table data, int column) {
        return LABEL.matcher(data.columns().get(column).strip()).matches();
    }

    /** One number is enough, so that a column with typos is refused by its cell rather than passed over. */
    private static boolean holdsNumber(Table data, int column) {
        return lenient(data, column).anyMatch(x -> !Double.isNaN(x));
    }

    private static boolean countsRows(Table data, int column) {
        double[] values = lenient(data, column).toArray();
        return values.length > 3
                && (values[0] == 0 || values[0] == 1)
                && IntStream.range(0, values.length).allMatch(row -> values[row] == values[0] + row);
    }

    /** The cells as numbers, with NaN for any other. */
    private static DoubleStream lenient(Table data, int column) {
        return IntStream.range(0, data.rows()).mapToDouble(row -> {
            try {
                return data.number(row, column);
            } catch (InputException notANumber) {
                return Double.NaN;
            }
        });
    }

    /** The columns that pass, or all of them if none does. */
    private static List<Integer> narrow(List<Integer> columns, IntPredicate test) {
        List<Integer> kept = columns.size() == 1 ? columns : filter(columns, test);
        return kept.isEmpty() ? columns : kept;
    }

    private static List<Integer> filter(List<Integer> columns, IntPredicate test) {
        return columns.stream().filter(test::test).toList();
    }
}
