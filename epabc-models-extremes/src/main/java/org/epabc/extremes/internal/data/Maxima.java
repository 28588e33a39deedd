package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.network.Network;

/**
 * A table of maxima, matched to its stations and with their margins fitted. The stations keep the order of their own
 * table, so the order of the data's columns changes nothing.
 *
 * @param series the stations that can be used
 * @param leftOut the others, each with its reason
 */
public record Maxima(Table table, Margins margins, Network network, List<Series> series, List<String> leftOut) {
    /** Columns that label the rows, as {@link Table#label} reads them. */
    private static final List<String> LABELS = List.of("year", "date", "time");

    /**
     * One station's column.
     *
     * @param values one for each row, NaN where it is missing
     * @param fitFailed whether {@code law} is Gumbel's because no GEV could be fitted
     */
    record Series(String name, int column, double[] values, Gev law, boolean fitFailed) {
        double[] observed() {
            return withoutGaps(values);
        }
    }

    /** Reads a table, or throws {@link InputException}. */
    public static Maxima read(Table table, Stations stations, Margins margins) {
        List<Series> series = new ArrayList<>();
        List<Integer> used = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        columnsByStation(table, stations).forEach((station, column) -> {
            String name = stations.name(station);
            double[] values = values(table, column, margins);
            double[] observed = withoutGaps(values);
            Optional<String> objection = margins.objection(observed);
            if (objection.isPresent()) {
                leftOut.add("'" + name + "' (" + objection.get() + ")");
            } else {
                Optional<Gev> law = margins.fit(observed);
                series.add(
                        new Series(name, column, values, law.orElseGet(() -> Gev.fitGumbel(observed)), law.isEmpty()));
                used.add(station);
            }
        });
        Stations.requireCount(
                used.size(), table.source() + (leftOut.isEmpty() ? "" : ", without " + Listing.of(leftOut) + ","));
        Network network =
                stations.network(used.stream().mapToInt(Integer::intValue).toArray());
        return new Maxima(table, margins, network, List.copyOf(series), List.copyOf(leftOut));
    }

    /** One field for each row of the table, on the unit Frechet scale, with NaN for a missing value. */
    public double[][] fields(RandomGenerator random) {
        double[][] fields = new double[table.rows()][series.size()];
        for (int j = 0; j < series.size(); j++) {
            Series station = series.get(j);
            double[] frechet = margins.toFrechet(station.values(), station.law(), random);
            for (int year = 0; year < fields.length; year++) {
                if (!Double.isNaN(station.values()[year]) && !Range.POSITIVE.contains(frechet[year])) {
                    throw table.refuse(
                            year,
                            station.column(),
                            "is impossible under the margin fitted to its station."
                                    + " Correct it, or set margins to ranks");
                }
                fields[year][j] = frechet[year];
            }
        }
        return fields;
    }

    /** The table with these unit Frechet fields in the place of its values, on each station's own scale. */
    public Table withFields(double[] fields) {
        List<List<String>> rows = new ArrayList<>();
        for (int year = 0; year < table.rows(); year++) {
            String[] cells = new String[table.columns().size()];
            for (int column = 0; column < cells.length; column++) {
                cells[column] = table.text(year, column);
            }
            for (int j = 0; j < series.size(); j++) {
                Series station = series.get(j);
                if (!Double.isNaN(station.values()[year])) {
                    cells[station.column()] =
                            Double.toString(station.law().fromFrechet(fields[year * series.size() + j]));
                }
            }
            rows.add(List.of(cells));
        }
        return Table.ofText(
                "simulated data",
                table.columns(),
                rows,
                IntStream.range(2, rows.size() + 2).toArray());
    }

    private static Map<Integer, Integer> columnsByStation(Table table, Stations stations) {
        Map<Integer, Integer> columns = new TreeMap<>();
        List<String> unknown = new ArrayList<>();
        for (int column = 0; column < table.columns().size(); column++) {
            String name = table.columns().get(column);
            int station = stations.find(name);
            if (station >= 0 && columns.put(station, column) != null) {
                throw new InputException(table.source() + " has two columns for station '" + stations.name(station)
                        + "'. Keep one of them.");
            }
            if (station < 0 && !LABELS.contains(name.strip().toLowerCase(Locale.ROOT))) {
                unknown.add("'" + name + "'");
            }
        }
        if (!unknown.isEmpty()) {
            throw new InputException(table.source() + " has " + Listing.count(unknown.size(), "station")
                    + " without coordinates in " + stations.source() + ": " + Listing.of(unknown)
                    + ". Add a row there for each, or remove the column. Every column but year must name a station.");
        }
        Stations.requireCount(columns.size(), table.source());
        return columns;
    }

    private static double[] values(Table table, int column, Margins margins) {
        double[] values = table.numbers(column);
        for (int row = 0; row < values.length; row++) {
            if (margins == Margins.FRECHET && values[row] <= 0) {
                throw table.refuse(
                        row,
                        column,
                        "is not positive, so it is not on the unit Frechet scale."
                                + " Correct it, or set margins to gev, gumbel or ranks");
            }
            if (Math.abs(values[row]) > 1e150) {
                throw table.refuse(
                        row, column, "is too large to be a measurement. Leave the cell empty if it is missing");
            }
        }
        return values;
    }

    private static double[] withoutGaps(double[] values) {
        return Arrays.stream(values).filter(y -> !Double.isNaN(y)).toArray();
    }
}
