package org.epabc.extremes.internal.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;

/**
 * The years of a long table's rows, from a column of years or of dates.
 *
 * @param labels the distinct years in order, each as the user would name it
 * @param ofRow each row's place among them
 */
record Years(List<String> labels, int[] ofRow) {
    /** Stations times years must fit in memory, however few of the cells have a row. */
    private static final int MOST = 100_000;

    private static final Pattern WHOLE_NUMBER = Pattern.compile("0*(\\d+)(\\.0+)?");
    private static final Pattern THREE_PARTS = Pattern.compile("\\d+[-/. ]\\w+[-/. ]\\d+.*");

    /** Whichever of day and month comes first, a year of four digits is plain. */
    private static final Pattern YEAR_IN_DATE =
            Pattern.compile("^(\\d{4})(?:0[1-9]|1[0-2])(?:[0-3]\\d\\d*)?(?!\\d)|(?<![\\d:+])(\\d{4})(?!\\d)");

    /** Whole numbers come in their own order, and so do labels such as 1981/82. */
    private static final Comparator<String> ORDER =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    static Years of(Table table, int column) {
        boolean dates = !Heading.YEAR.matches(table.columns().get(column));
        String[] years = IntStream.range(0, table.rows())
                .mapToObj(row -> year(table, row, column, dates))
                .toArray(String[]::new);
        List<String> distinct = Arrays.stream(years).distinct().sorted(ORDER).toList();
        if (distinct.size() > MOST) {
            throw new InputException(table.source() + " has " + distinct.size() + " different years in the column '"
                    + table.columns().get(column) + "', and the limit is " + MOST + ". Check that column.");
        }
        return new Years(
                distinct.stream().map(year -> "year " + year).toList(),
                Arrays.stream(years)
                        .mapToInt(year -> Collections.binarySearch(distinct, year, ORDER))
                        .toArray());
    }

    private static String year(Table table, int row, int column, boolean dates) {
        if (table.isMissing(row, column)) {
            throw table.refuse(row, column, "leaves the row without a year. Fill it in, or remove the row");
        }
        String text = table.text(row, column).strip();
        if (dates || THREE_PARTS.matcher(text).matches()) {
            Matcher date = YEAR_IN_DATE.matcher(text);
            if (!date.find()) {
                throw table.refuse(
                        row,
                        column,
                        "is no date with a year of four digits. Write it as 1981-07-14, or as the year alone");
            }
            text = date.group(date.group(1) != null ? 1 : 2);
        }
        Matcher number = WHOLE_NUMBER.matcher(text);
        return number.matches() ? number.group(1) : text;
    }
}
