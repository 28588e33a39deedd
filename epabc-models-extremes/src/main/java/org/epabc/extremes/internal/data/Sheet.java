package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/**
 * Where each station's value for each year stands in a table, be it wide or long.
 *
 * @param years each as the user would name it
 * @param time the column of years or dates, or -1
 * @param names the column that names each row's station, or -1 in a wide table
 * @param cells by station
 * @param warnings what was guessed
 */
public record Sheet(
        Table table,
        Stations stations,
        List<String> years,
        int time,
        int names,
        SortedMap<Integer, Cells> cells,
        List<Warning> warnings) {
    private static final Pattern LEADING_NUMBER = Pattern.compile("year (-?\\d{1,9}(\\.\\d+)?)([-/]\\d+)?");

    /** One station's cells: its row for each year, or -1. */
    public record Cells(int column, int[] rows) {}

    /** Finds the cells, or throws {@link InputException}. {@code valueColumn} is what the user named, if any. */
    public static Sheet of(Table table, Stations stations, Optional<String> valueColumn) {
        Stations byHeading = stations.namedAs(table.columns());
        Optional<LongTable> asLong =
                byHeading.countFound(table.columns()) < 3 ? LongTable.of(table, stations) : Optional.empty();
        return asLong.map(found -> found.sheet(valueColumn)).orElseGet(() -> wide(table, byHeading));
    }

    /** Each year as a number, such as 1981 for the season 1981/82. Where the table gives none, they count from 1. */
    public double[] calendar() {
        try {
            return requireCalendar();
        } catch (InputException noYears) {
            return IntStream.rangeClosed(1, years.size()).asDoubleStream().toArray();
        }
    }

    /** Each year as a number, for a formula that has the year in it. */
    double[] requireCalendar() {
        if (time < 0) {
            throw new InputException("A formula has the term 'year', but " + table.source() + " has no column of years."
                    + " Add one named year, or take that term out.");
        }
        Years read = Years.of(table, time);
        double[] numbers = new double[years.size()];
        for (int row = 0; row < table.rows(); row++) {
            Matcher year = LEADING_NUMBER.matcher(read.labels().get(read.ofRow()[row]));
            if (!year.matches()) {
                throw table.refuse(row, time, "is no number, and a formula has the term 'year'. Write it as 1981");
            }
            numbers[isWide() ? row : read.ofRow()[row]] = Double.parseDouble(year.group(1));
        }
        return numbers;
    }

    boolean isWide() {
        return names < 0;
    }

    /** Refuses labels that name no station, or several. */
    static void requireKnown(Collection<String> labels, Table table, Stations stations, String orElse) {
        List<String> unknown = new ArrayList<>();
        for (String label : labels) {
            List<String> names = stations.resembling(label).stream()
                    .map(station -> "'" + stations.name(station) + "'")
                    .toList();
            if (names.size() > 1) {
                throw new InputException(table.source() + " has the station '" + label + "', which could be any of "
                        + Listing.of(names) + " in " + stations.source() + ". Write its name as that table does.");
            }
            if (names.isEmpty()) {
                unknown.add("'" + label + "'");
            }
        }
        if (!unknown.isEmpty()) {
            throw new InputException(table.source() + " has " + Listing.count(unknown.size(), "station")
                    + " without coordinates in " + stations.source() + ": " + Listing.of(unknown)
                    + ". Add a row there for each, or " + orElse + ".");
        }
    }

    private static Sheet wide(Table table, Stations stations) {
        int[] rows = IntStream.range(0, table.rows()).toArray();
        SortedMap<Integer, Cells> cells = new TreeMap<>();
        List<String> others = new ArrayList<>();
        for (int column = 0; column < table.columns().size(); column++) {
            String name = table.columns().get(column);
            int station = stations.find(name);
            if (station >= 0 && cells.put(station, new Cells(column, rows)) != null) {
                throw new InputException(table.source() + " has two columns for station '" + stations.name(station)
                        + "'. Keep one of them.");
            }
            if (station < 0
                    && !table.isLabelledBy(column)
                    && !Heading.YEAR.matches(name)
                    && !Heading.DATE.matches(name)) {
                others.add(name);
            }
        }
        requireKnown(
                others,
                table,
                stations,
                "remove the column. Every column but year must name a station, unless the table is a long one,"
                        + " with the columns station, year and value");
        int time = Stream.concat(Heading.YEAR.columns(table).stream(), Heading.DATE.columns(table).stream())
                .filter(column -> stations.find(table.columns().get(column)) < 0)
                .findFirst()
                .orElse(-1);
        return new Sheet(
                table, stations, IntStream.of(rows).mapToObj(table::label).toList(), time, -1, cells, List.of());
    }
}
