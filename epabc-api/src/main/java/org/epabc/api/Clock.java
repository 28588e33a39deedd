package org.epabc.api;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a table says about the order of its rows in time. A numeric {@code year} or {@code time} also places each row, and
 * so shows gaps. Any other clock is only checked, because trading days count as successive.
 */
final class Clock {
    private static final Pattern DATE = Pattern.compile("date|datetime|timestamp|datum|fecha");
    private static final Pattern TIME = Pattern.compile(
            "(.*[^a-z])?(date|datetime|timestamp|datum|fecha|time|year|quarter|month|week|day|hour|minute|period|step"
                    + "|trial|visit|wave|ds|dt)([^a-z].*)?");
    /** Further names of a column that counts the steps of a series. */
    private static final Pattern COUNT = Pattern.compile(
            "t|(.*[^a-z])?(epi|iso|mmwr|year)?(wk|week|day|month|generation|gen|trial)s?(no|nr|num|number)?([^a-z].*)?");

    private static final int MOST_SKIPPED = 1_000_000;

    /** How much a column is trusted to order the rows. */
    private enum Kind {
        /** It places each row. */
        PLACES,
        /** It never goes back. */
        DATES,
        /** It may wrap round or mean something else, so it only shows a table that is upside down. */
        HINT
    }

    private record Reading(Kind kind, Timeline line) {}

    private final Table data;
    private final List<Reading> readings;

    private Clock(Table data, List<Reading> readings) {
        this.data = data;
        this.readings = readings;
    }

    static Clock of(Table data) {
        // A lone column is the series itself, whatever its name.
        if (data.columns().size() < 2 || data.rows() < 2) {
            return new Clock(data, List.of());
        }
        Optional<Reading> places = Stream.of("year", "time")
                .map(data::find)
                .filter(column -> column >= 0)
                .map(column -> Timeline.of(data, column, data.numbersOrNaN(column)))
                .filter(line ->
                        line.usualStep() != 0 && Arrays.stream(line.values()).noneMatch(Double::isNaN))
                .map(line -> new Reading(Kind.PLACES, line))
                .findFirst();
        return new Clock(data, places.map(List::of).orElseGet(() -> others(data)));
    }

    /** Whether a column's name is that of a unit of time. */
    static boolean namesTime(Table data, int column) {
        return TIME.matcher(Cells.fold(data.columns().get(column))).matches();
    }

    /** The columns that may order the rows. */
    List<Timeline> lines() {
        return readings.stream().map(Reading::line).toList();
    }

    /** Each row's place in the series. One place stays empty between two groups. */
    int[] times() {
        if (!readings.isEmpty() && readings.get(0).kind() == Kind.PLACES) {
            return places(readings.get(0).line());
        }
        requireOrder();
        int[] times = new int[data.rows()];
        Arrays.setAll(times, row -> row == 0 ? 0 : times[row - 1] + (data.startsSeries(row) ? 2 : 1));
        return times;
    }

    /** Why rows that passed for successive may not be so. The fitted columns are no clocks. */
    Optional<Warning> doubt(List<Integer> fitted) {
        if (!readings.isEmpty() && readings.get(0).kind() == Kind.PLACES) {
            return Optional.empty();
        }
        Optional<Timeline> dates = inOrder();
        // Dates that tell each row from the next have the last word, as where a number counts trading days.
        Stream<Timeline> counts = dates.filter(Timeline::alwaysRises).isPresent() ? Stream.empty() : counts(fitted);
        return Stream.concat(
                        dates.stream().map(line -> skipped(line, line.skips())),
                        counts.map(line -> skipped(line, line.skippedNumbers())))
                .flatMap(Optional::stream)
                .findFirst()
                .or(this::unreadDates);
    }

    /** The columns of whole numbers, such as weeks, that rise from row to row but for the odd turn of a year. */
    private Stream<Timeline> counts(List<Integer> fitted) {
        return IntStream.range(0, data.columns().size())
                .filter(column -> !fitted.contains(column))
                .filter(column -> namesTime(data, column)
                        || COUNT.matcher(Cells.fold(data.columns().get(column))).matches())
                .filter(column -> readings.stream()
                        .noneMatch(reading ->
                                reading.kind() == Kind.DATES && reading.line().column() == column))
                .mapToObj(column -> Timeline.of(data, column, data.numbersOrNaN(column)))
                .filter(line -> 10 * line.rises() >= 9L * line.steps().size())
                .filter(line -> line.steps().stream().allMatch(step -> step.length() == Math.rint(step.length())));
    }

    private Optional<Warning> unreadDates() {
        return IntStream.range(0, data.columns().size())
                .filter(column -> readings.isEmpty() && data.columns().size() > 1 && data.rows() > 1)
                .filter(column ->
                        DATE.matcher(Cells.fold(data.columns().get(column))).matches())
                .mapToObj(column -> new Warning(
                        "series-order",
                        data.source() + ", column '" + data.columns().get(column) + "': not every cell could be read as"
                                + " a date, so the order of the rows was not checked.",
                        "Make sure that they run from old to new, or write the dates as 2020-01-31."))
                .findFirst();
    }

    private Optional<Warning> skipped(Timeline line, List<Timeline.Step> skips) {
        return skips.stream()
                .findFirst()
                .map(first -> new Warning(
                        "series-order",
                        data.source() + ", column '" + data.columns().get(line.column())
                                + "': times are skipped before "
                                + data.text(first.row(), line.column()).strip() + " on line " + data.line(first.row())
                                + (skips.size() > 1 ? " and in " + (skips.size() - 1) + " more places" : "")
                                + ", and the rows on either side were taken as successive.",
                        "Add the rows that are skipped: with 0 where nothing was counted, and with an empty value"
                                + " where it is missing."));
    }

    private int[] places(Timeline line) {
        double step = Math.abs(line.usualStep());
        double[] clock = line.values();
        int[] times = new int[clock.length];
        for (int row = 1; row < clock.length; row++) {
            boolean starts = data.startsSeries(row);
            if (!starts && clock[row] <= clock[row - 1]) {
                throw outOfOrder(line, row);
            }
            double time = times[row - 1] + (starts ? 2 : Math.max(1, Math.rint((clock[row] - clock[row - 1]) / step)));
            if (time - row > MOST_SKIPPED) {
                throw data.refuse(
                        row, line.column(), "leaves more than " + MOST_SKIPPED + " steps of the series without a row");
            }
            times[row] = (int) time;
        }
        return times;
    }

    private void requireOrder() {
        Optional<Timeline> ordered = inOrder();
        if (ordered.isPresent()) {
            requireOneDirection(ordered.get());
            return;
        }
        Optional<Timeline> disordered = readings.stream()
                .filter(reading ->
                        reading.kind() == Kind.DATES && !reading.line().falls().isEmpty())
                .map(Reading::line)
                .min(Comparator.comparingLong(line -> Math.min(line.falls().size(), line.rises())))
                .or(() -> lines().stream().anyMatch(Timeline::alwaysRises)
                        ? Optional.empty()
                        : lines().stream()
                                .filter(line ->
                                        line.isNewestFirst() && line.falls().size() > 1)
                                .findFirst());
        if (disordered.isPresent()) {
            throw outOfOrder(disordered.get(), disordered.get().falls().get(0).row());
        }
    }

    /** The dates that the rows follow. Where day and month can change places, the order of the rows tells which is which. */
    private Optional<Timeline> inOrder() {
        return readings.stream()
                .filter(reading -> reading.kind() == Kind.DATES)
                .map(Reading::line)
                .filter(line -> line.rises() > 0 && line.falls().isEmpty())
                .min(Comparator.comparingInt(line -> line.skips().size()));
    }

    private void requireOneDirection(Timeline forwards) {
        for (Timeline line : lines()) {
            if (line.column() == forwards.column()
                    && line.rises() == 0
                    && !line.falls().isEmpty()) {
                throw data.refuse(
                        line.falls().get(0).row(),
                        line.column(),
                        "comes before or after the row above, as the day or the month is read first. Write the dates"
                                + " as 2020-01-31");
            }
        }
    }

    private InputException outOfOrder(Timeline line, int row) {
        String advice = Panel.column(data, List.of(line), List.of())
                .filter(column -> Panel.runsWithin(data, column, line))
                .map(column -> ": " + Panel.finding(data, column) + " " + Panel.advice(data, column))
                .orElse(", so the rows are " + (line.isNewestFirst() ? "newest first" : "out of order")
                        + ". Sort the series from old to new, or remove this column if it does not order the rows");
        return data.refuse(row, line.column(), "does not come after the row before" + advice);
    }

    private static List<Reading> others(Table data) {
        return Stream.concat(
                        calendar(data).stream(),
                        IntStream.range(0, data.columns().size()).boxed().flatMap(column -> read(data, column)))
                .filter(reading -> !reading.line().steps().isEmpty())
                .toList();
    }

    private static Stream<Reading> read(Table data, int column) {
        boolean named = namesTime(data, column);
        boolean numeric = Columns.holdsNumber(data, column);
        // Only the name tells 20200131 from a measurement, and 2020.1 is never a month.
        boolean dated = !numeric
                || (named && Arrays.stream(data.numbersOrNaN(column)).noneMatch(x -> Math.abs(x - Math.rint(x)) > 0));
        List<double[]> dates = dated ? Dates.readings(data, column) : List.of();
        if (!dates.isEmpty()) {
            Kind kind = named || column == 0 ? Kind.DATES : Kind.HINT;
            return dates.stream().map(days -> new Reading(kind, Timeline.of(data, column, days)));
        }
        if (!named) {
            return Stream.empty();
        }
        double[] values = IntStream.range(0, data.rows())
                .mapToDouble(row -> numeric ? data.numberOrNaN(row, column) : Dates.timeOfDay(data.text(row, column)))
                .toArray();
        return Stream.of(new Reading(Kind.HINT, Timeline.of(data, column, values)));
    }

    /** The dates that the columns {@code year}, {@code month} and {@code day} make, as far as they are there. */
    private static Optional<Reading> calendar(Table data) {
        int year = data.find("year");
        if (year < 0) {
            return Optional.empty();
        }
        int month = data.find("month");
        int day = month < 0 ? -1 : data.find("day");
        double[] days = new double[data.rows()];
        Arrays.setAll(
                days,
                row -> part(data, row, year) == 0
                        ? Double.NaN
                        : Dates.of(part(data, row, year), part(data, row, month), part(data, row, day)));
        Timeline line = Timeline.of(data, year, days);
        // A water year or a season goes on from December to January under one number.
        boolean turns = line.falls().stream()
                .anyMatch(fall -> part(data, fall.row(), month) == 1
                        && part(data, fall.row() - 1, month) == 12
                        && part(data, fall.row(), year) == part(data, fall.row() - 1, year));
        return Optional.of(new Reading(turns ? Kind.HINT : Kind.DATES, line));
    }

    /** A whole number or a month's name: 1 where there is no such column, and 0 for any other cell. */
    private static int part(Table data, int row, int column) {
        if (column < 0) {
            return 1;
        }
        double number = data.numberOrNaN(row, column);
        return Double.isNaN(number) ? Dates.month(data.text(row, column)) : (int) number;
    }
}
