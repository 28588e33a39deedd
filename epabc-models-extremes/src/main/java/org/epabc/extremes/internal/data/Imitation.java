package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.api.Table;
import org.epabc.extremes.internal.margins.Gev;

/** A copy of a table of maxima, into which simulated unit Frechet values are written on each place's own scale. */
public final class Imitation {
    private final Maxima maxima;
    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();

    public Imitation(Maxima maxima) {
        this.maxima = maxima;
        Table table = maxima.table();
        columns = new ArrayList<>(table.columns());
        for (int row = 0; row < table.rows(); row++) {
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
                cells.add(table.text(row, column));
            }
            rows.add(cells);
        }
    }

    /** Replaces a station's values, and keeps its gaps. {@code frechet} takes the year's place in the table. */
    public void replace(Maxima.Series station, IntToDoubleFunction frechet) {
        IntFunction<Gev> laws = maxima.laws(station);
        station.observedYears()
                .forEach(year -> rows.get(station.cells().rows()[year])
                        .set(
                                station.cells().column(),
                                Double.toString(laws.apply(year).fromFrechet(frechet.applyAsDouble(year)))));
    }

    /** Gives a place with no gauge a value in every year: in a column of a wide table, or in rows of a long one. */
    public void add(int place, IntToDoubleFunction frechet) {
        Sheet sheet = maxima.sheet();
        IntFunction<Gev> laws = maxima.surfaces().orElseThrow().laws(place);
        Sheet.Cells own = sheet.cells().get(place);
        int column = own != null
                ? own.column()
                : sheet.isWide()
                        ? newColumn(place)
                        : maxima.series().get(0).cells().column();
        for (int year = 0; year < maxima.years().size(); year++) {
            Gev law = laws.apply(year);
            if (!(law.scale() > 0)) {
                throw new InputException("The option 'scale': the fitted surface makes the scale negative at '"
                        + sheet.stations().name(place) + "' in "
                        + maxima.years().get(year)
                        + ". Remove that place, or give the scale fewer terms.");
            }
            int row = sheet.isWide()
                    ? year
                    : own != null && own.rows()[year] >= 0 ? own.rows()[year] : newRow(place, year);
            rows.get(row).set(column, Double.toString(law.fromFrechet(frechet.applyAsDouble(year))));
        }
    }

    public Table table() {
        return Table.ofText(
                "simulated data",
                columns,
                rows,
                IntStream.range(2, rows.size() + 2).toArray());
    }

    private int newColumn(int place) {
        columns.add(maxima.sheet().stations().name(place));
        rows.forEach(cells -> cells.add(""));
        return columns.size() - 1;
    }

    private int newRow(int place, int year) {
        Sheet sheet = maxima.sheet();
        int sameYear = sheet.cells().values().stream()
                .mapToInt(cells -> cells.rows()[year])
                .filter(row -> row >= 0)
                .findFirst()
                .orElseThrow();
        List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
        cells.set(sheet.names(), sheet.stations().name(place));
        cells.set(sheet.time(), sheet.table().text(sameYear, sheet.time()));
        rows.add(cells);
        return rows.size() - 1;
    }
}
