package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Range;
import org.epabc.api.Table;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.network.Network;
import org.epabc.extremes.internal.surface.SurfaceFit;

/**
 * A table of maxima, matched to its stations and with their margins fitted. The stations keep the order of their own
 * table, so the order of the data's columns changes nothing.
 *
 * @param series the stations that can be used
 * @param leftOut the others, each with its reason
 * @param surfaces the margins, unless each station is fitted alone
 */
public record Maxima(
        Sheet sheet,
        Margins margins,
        Network network,
        List<Series> series,
        List<String> leftOut,
        Optional<SurfaceFit> surfaces) {
    /**
     * One station's values.
     *
     * @param station its number among the {@link Stations}
     * @param values one for each year, NaN where it is missing
     * @param law its own fit, which under surfaces it may have too few values for
     * @param fitFailed whether {@code law} is Gumbel's because no GEV could be fitted
     */
    public record Series(
            int station, String name, Sheet.Cells cells, double[] values, Optional<Gev> law, boolean fitFailed) {
        public double[] observed() {
            return withoutGaps(values);
        }

        IntStream observedYears() {
            return IntStream.range(0, values.length).filter(year -> !Double.isNaN(values[year]));
        }
    }

    /** Reads the values, or throws {@link InputException}. */
    public static Maxima read(Sheet sheet, Margins margins, Optional<Surfaces> surfaces) {
        String source = sheet.table().source();
        // Under surfaces a station borrows its law, so it needs no more values than one whose law is known.
        Margins demands = surfaces.isPresent() ? Margins.FRECHET : margins;
        if (surfaces.isEmpty()) {
            Stations.requireCount(sheet.cells().size(), source);
        }
        List<Series> series = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        sheet.cells().forEach((station, cells) -> {
            String name = sheet.stations().name(station);
            double[] values = Arrays.stream(cells.rows())
                    .mapToDouble(row -> row < 0 ? Double.NaN : value(sheet.table(), row, cells.column(), margins))
                    .toArray();
            double[] observed = withoutGaps(values);
            Optional<String> objection = demands.objection(observed);
            if (objection.isPresent()) {
                leftOut.add("'" + name + "' (" + objection.get() + ")");
            } else if (margins.objection(observed).isPresent()) {
                series.add(new Series(station, name, cells, values, Optional.empty(), false));
            } else {
                Optional<Gev> law = margins.fit(observed);
                series.add(new Series(
                        station,
                        name,
                        cells,
                        values,
                        law.or(() -> Optional.of(Gev.fitGumbel(observed))),
                        law.isEmpty()));
            }
        });
        Stations.requireCount(
                series.size(), source + (leftOut.isEmpty() ? "" : ", without " + Listing.of(leftOut) + ","));
        Network network = sheet.stations()
                .network(series.stream().mapToInt(Series::station).toArray());
        return new Maxima(
                sheet,
                margins,
                network,
                List.copyOf(series),
                List.copyOf(leftOut),
                surfaces.map(formulas -> formulas.fit(sheet, series)));
    }

    /** The places that have a law but no data. Only surfaces give any. */
    public int[] ungauged() {
        BitSet gauged = new BitSet();
        series.forEach(station -> gauged.set(station.station()));
        return IntStream.range(0, surfaces.isPresent() ? sheet.stations().count() : 0)
                .filter(place -> !gauged.get(place))
                .toArray();
    }

    /** A station's margin in each year, by the year's place in the table. */
    IntFunction<Gev> laws(Series station) {
        return surfaces.map(fit -> fit.laws(station.station()))
                .orElse(year -> station.law().orElseThrow());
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
            double[] frechet = margins.toFrechet(station.values(), laws(station), random);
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
