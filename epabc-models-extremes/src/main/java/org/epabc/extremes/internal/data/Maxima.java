package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
public record Maxima(Sheet sheet, Margins margins, Network network, List<Series> series, List<String> leftOut) {
    /**
     * One station's values.
     *
     * @param station its number among the {@link Stations}
     * @param values one for each year, NaN where it is missing
     * @param fitFailed whether {@code law} is Gumbel's because no GEV could be fitted
     */
    public record Series(int station, String name, Sheet.Cells cells, double[] values, Gev law, boolean fitFailed) {
        public double[] observed() {
            return withoutGaps(values);
        }
    }

    /** Reads the values, or throws {@link InputException}. */
    public static Maxima read(Sheet sheet, Margins margins) {
        String source = sheet.table().source();
        Stations.requireCount(sheet.cells().size(), source);
        List<Series> series = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        sheet.cells().forEach((station, cells) -> {
            String name = sheet.stations().name(station);
            double[] values = Arrays.stream(cells.rows())
                    .mapToDouble(row -> row < 0 ? Double.NaN : value(sheet.table(), row, cells.column(), margins))
                    .toArray();
            double[] observed = withoutGaps(values);
            Optional<String> objection = margins.objection(observed);
            if (objection.isPresent()) {
                leftOut.add("'" + name + "' (" + objection.get() + ")");
            } else {
                Optional<Gev> law = margins.fit(observed);
                series.add(new Series(
                        station, name, cells, values, law.orElseGet(() -> Gev.fitGumbel(observed)), law.isEmpty()));
            }
        });
        Stations.requireCount(
                series.size(), source + (leftOut.isEmpty() ? "" : ", without " + Listing.of(leftOut) + ","));
        Network network = sheet.stations()
                .network(series.stream().mapToInt(Series::station).toArray());
        return new Maxima(sheet, margins, network, List.copyOf(series), List.copyOf(leftOut));
    }

    public Table table() {
        return sheet.table();
    }

    /** Each year as the user would name it. */
    public List<String> years() {
        return sheet.years();
    }

    /** One field for each year, on the unit Frechet scale, with NaN for a missing value. */
    public double[][] fields(RandomGenerator random) {
        double[][] fields = new double[years().size()][series.size()];
        for (int j = 0; j < series.size(); j++) {
            Series station = series.get(j);
            double[] frechet = margins.toFrechet(station.values(), station.law(), random);
            for (int year = 0; year < fields.length; year++) {
                if (!Double.isNaN(station.values()[year]) && !Range.POSITIVE.contains(frechet[year])) {
                    throw table().refuse(
                                    station.cells().rows()[year],
                                    station.cells().column(),
                                    "is impossible under the margin fitted to its station. Correct it, leave the cell"
                                            + " empty if it is a code for a missing value, or set margins to ranks");
                }
                fields[year][j] = frechet[year];
            }
        }
        return fields;
    }

    /** The table with these unit Frechet fields in the place of its values, on each station's own scale. */
    public Table withFields(double[] fields) {
        String[][] cells = new String[table().rows()][table().columns().size()];
        for (int row = 0; row < cells.length; row++) {
            for (int column = 0; column < cells[row].length; column++) {
                cells[row][column] = table().text(row, column);
            }
        }
        for (int j = 0; j < series.size(); j++) {
            Series station = series.get(j);
            for (int year = 0; year < years().size(); year++) {
                if (!Double.isNaN(station.values()[year])) {
                    cells[station.cells().rows()[year]][station.cells().column()] =
                            Double.toString(station.law().fromFrechet(fields[year * series.size() + j]));
                }
            }
        }
        return Table.ofText(
                "simulated data",
                table().columns(),
                Arrays.stream(cells).map(Arrays::asList).toList(),
                IntStream.range(2, cells.length + 2).toArray());
    }

    /** One value as it is written, and whose it is. */
    String describe(Series station, int year) {
        String text = table().text(station.cells().rows()[year], station.cells().column());
        return text.strip() + " at '" + station.name() + "' in " + years().get(year);
    }

    private static double value(Table table, int row, int column, Margins margins) {
        double value = table.number(row, column);
        if (margins == Margins.FRECHET && value <= 0) {
            throw table.refuse(
                    row,
                    column,
                    "is not positive, so it is not on the unit Frechet scale."
                            + " Correct it, or set margins to gev, gumbel or ranks");
        }
        if (Math.abs(value) > 1e150) {
            throw table.refuse(row, column, "is too large to be a measurement. Leave the cell empty if it is missing");
        }
        return value;
    }

    private static double[] withoutGaps(double[] values) {
        return Arrays.stream(values).filter(y -> !Double.isNaN(y)).toArray();
    }
}
