package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.api.Warning;

/** A table with one row for each station and year, as weather services publish them. */
final class LongTable {
    private final Table table;
    private final Stations stations;
    private final int stationColumn;
    private final Set<String> labels;

    private LongTable(Table table, Stations named, int stationColumn) {
        this.table = table;
        this.stationColumn = stationColumn;
        labels = IntStream.range(0, table.rows())
                .mapToObj(this::label)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        stations = named.namedAs(labels);
    }

    /** The table as a long one, if a column holds stations: by its name, or else by all of its cells. */
    static Optional<LongTable> of(Table table, Stations stations) {
        Optional<LongTable> byName = Heading.STATION.columns(table).stream()
                .map(column -> new LongTable(table, stations, column))
                .max(Comparator.comparingDouble(LongTable::shareFound));
        if (byName.isPresent() || timeColumns(table).isEmpty() || stations.countFound(table.columns()) > 0) {
            return byName;
        }
        return unnamedColumns(table)
                .map(column -> new LongTable(table, stations, column))
                .filter(found -> found.shareFound() == 1)
                .findFirst();
    }

    Sheet sheet(Optional<String> valueColumn) {
        if (timeColumns(table).isEmpty()) {
            throw noYears();
        }
        int[] stationOf = stationOfEachRow();
        List<Warning> warnings = new ArrayList<>();
        int values = valueColumn.map(table::column).orElseGet(() -> guessValueColumn(stationOf, warnings));
        // Of several columns of time, the one meant is that which gives each station one row a year.
        List<InputException> refusals = new ArrayList<>();
        for (int column : timeColumns(table)) {
            try {
                return sheet(stationOf, column, values, warnings);
            } catch (InputException refusal) {
                refusals.add(refusal);
            }
        }
        throw refusals.get(0);
    }

    private Sheet sheet(int[] stationOf, int time, int values, List<Warning> warnings) {
        Years years = Years.of(table, time);
        SortedMap<Integer, Sheet.Cells> cells = new TreeMap<>();
        for (int row = 0; row < table.rows(); row++) {
            int[] rows = cells.computeIfAbsent(stationOf[row], station -> noCells(values, years))
                    .rows();
            int year = years.ofRow()[row];
            if (rows[year] >= 0) {
                throw new InputException(table.source() + ", lines " + table.line(rows[year]) + " and "
                        + table.line(row) + ": station '" + label(row) + "' has two rows in "
                        + years.labels().get(year) + ". The model needs one maximum for each station and year. Keep"
                        + " each year's largest value of one quantity, or, for other blocks such as water years, name"
                        + " each row's block in a column 'year'.");
            }
            rows[year] = row;
        }
        return new Sheet(table, stations, years.labels(), time, stationColumn, cells, List.copyOf(warnings));
    }

    private static Sheet.Cells noCells(int column, Years years) {
        int[] rows = new int[years.labels().size()];
        Arrays.fill(rows, -1);
        return new Sheet.Cells(column, rows);
    }

    private int[] stationOfEachRow() {
        for (int row = 0; row < table.rows(); row++) {
            if (label(row).isEmpty()) {
                throw table.refuse(row, stationColumn, "names no station. Name it in every row");
            }
        }
        Sheet.requireKnown(labels, table, stations, "remove their rows from the data");
        Stations.requireCount(
                (int) labels.stream().map(stations::find).distinct().count(), table.source());
        Map<String, Integer> found = new HashMap<>();
        return IntStream.range(0, table.rows())
                .map(row -> found.computeIfAbsent(label(row), stations::find))
                .toArray();
    }

    private int guessValueColumn(int[] stationOf, List<Warning> warnings) {
        List<Integer> unnamed =
                unnamedColumns(table).filter(column -> column != stationColumn).toList();
        List<Integer> measured =
                unnamed.stream().filter(column -> isMeasured(column, stationOf)).toList();
        List<Integer> candidates = measured.isEmpty() ? unnamed : measured;
        List<Integer> surest = candidates.size() == 1 ? candidates : Heading.VALUE.surest(table, candidates);
        if (surest.size() != 1) {
            throw new InputException(table.source()
                    + " has one row for each station and year, and it is not clear which"
                    + " column holds the maxima. Set the model's option 'column' to one of: "
                    + Listing.ofColumns(
                            table, candidates.isEmpty() ? allColumns(table).toList() : candidates) + ".");
        }
        if (measured.size() > 1) {
            warnings.add(new Warning(
                    "column-chosen",
                    "Of the columns " + Listing.ofColumns(table, measured) + " in " + table.source() + ", "
                            + Listing.ofColumns(table, surest) + " was taken for the maxima.",
                    "Set the model's option 'column' to say which is meant."));
        }
        return surest.get(0);
    }

    /** Whether a column has numbers that change within a station. One with typos is later refused by its cell. */
    private boolean isMeasured(int column, int[] stationOf) {
        Map<Integer, String> first = new HashMap<>();
        for (int row = 0; row < table.rows(); row++) {
            String text = table.text(row, column).strip();
            if (text.matches("[-+]?[\\d.]*\\d[\\d.]*([eE].*)?")
                    && !text.equals(first.computeIfAbsent(stationOf[row], station -> text))) {
                return true;
            }
        }
        return false;
    }

    private InputException noYears() {
        return new InputException(table.source() + " names its stations in the column '"
                + table.columns().get(stationColumn) + "', but has no column 'year' or 'date'. Give it one row for each"
                + " station and year, or else one row for each year and one column for each station.");
    }

    private double shareFound() {
        return stations.countFound(labels) / Math.max(1.0, labels.size());
    }

    private String label(int row) {
        return table.text(row, stationColumn).strip();
    }

    private static List<Integer> timeColumns(Table table) {
        return Stream.concat(Heading.YEAR.columns(table).stream(), Heading.DATE.columns(table).stream())
                .toList();
    }

    /** The columns whose names do not rule out that they hold the maxima. */
    private static Stream<Integer> unnamedColumns(Table table) {
        return allColumns(table)
                .filter(column -> Stream.of(Heading.STATION, Heading.YEAR, Heading.DATE, Heading.ASIDE)
                        .noneMatch(heading -> heading.matches(table.columns().get(column))));
    }

    private static Stream<Integer> allColumns(Table table) {
        return IntStream.range(0, table.columns().size()).boxed();
    }
}
