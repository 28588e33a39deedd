package org.epabc.api;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells the columns that hold observations from those that label or order the rows. */
final class Columns {
    /** Beside the plain names, those that R and pandas give to an index. */
    private static final Pattern LABEL = Pattern.compile(
            "|year|month|day|date|time|datetime|timestamp|index|id|row|rownames|unnamed: \\d+|\\.\\.\\.\\d+",
            Pattern.CASE_INSENSITIVE);

    private Columns() {}

    static String sole(Table data) {
        List<Integer> all = IntStream.range(0, data.columns().size()).boxed().toList();
        List<Integer> candidates = all.size() == 1 ? all : filter(all, column -> !isLabel(data, column));
        candidates = narrow(candidates, column -> holdsNumber(data, column));
        candidates = narrow(candidates, column -> !countsRows(data, column));
        candidates = narrow(candidates, column -> !data.isYesOrNo(column));
        candidates = narrow(candidates, column -> data.declaredLevels(column).isEmpty());
        if (candidates.size() != 1) {
            String names = (candidates.isEmpty() ? all : candidates)
                    .stream().map(data.columns()::get).collect(Collectors.joining(", "));
            throw new InputException(data.source() + ": it is not clear which column to fit. Set the model's option"
                    + " 'column' to one of: " + names + ".");
        }
        return data.columns().get(candidates.get(0));
    }

    private static boolean isLabel(Table data, int column) {
        return data.isLabelledBy(column)
                || LABEL.matcher(data.columns().get(column).strip()).matches();
    }

    /**
     * One number is enough, so that a column with typos is refused by its cell rather than passed over or taken for
     * labels. So is a column of formulas that were never calculated.
     */
    static boolean holdsNumber(Table data, int column) {
        return IntStream.range(0, data.rows()).anyMatch(row -> !Double.isNaN(data.numberOrNaN(row, column)))
                || holdsOnlyFormulas(data, column);
    }

    private static boolean holdsOnlyFormulas(Table data, int column) {
        return IntStream.range(0, data.rows())
                        .allMatch(row -> data.isFormula(row, column) || data.isMissing(row, column))
                && IntStream.range(0, data.rows()).anyMatch(row -> data.isFormula(row, column));
    }

    /** Whether the column counts the rows of the table, or those of each group, from 0 or 1. */
    static boolean countsRows(Table data, int column) {
        double[] values = data.numbersOrNaN(column);
        if (values.length <= 3 || (values[0] != 0 && values[0] != 1)) {
            return false;
        }
        Map<String, Integer> seen = new HashMap<>();
        return IntStream.range(0, values.length).allMatch(row -> values[row] == values[0] + row)
                || IntStream.range(0, values.length)
                        .allMatch(row -> values[row] == values[0] + seen.merge(data.groupOf(row), 1, Integer::sum) - 1);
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
