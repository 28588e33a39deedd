package org.epabc.extremes.internal.data;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.epabc.api.InputException;
import org.epabc.extremes.internal.surface.Covariates;
import org.epabc.extremes.internal.surface.Formulas;
import org.epabc.extremes.internal.surface.SurfaceFit;
import org.jspecify.annotations.Nullable;

/** Fits the formulas to tables of maxima. Not thread-safe. */
public final class Surfaces {
    /** The most places with no gauge. Each takes a row of the result for each return period. */
    private static final int MOST_UNGAUGED = 10_000;

    private final Formulas formulas;

    /** Simulated copies of a table have its gauges and years, so the formulas are bound once for all of them. */
    private List<Covariates.Gauge> gauges = List.of();

    private @Nullable Covariates covariates;

    public Surfaces(Formulas formulas) {
        this.formulas = formulas;
    }

    /** Refuses places at which the surfaces give no law. */
    public static void requireLaws(Maxima maxima) {
        maxima.surfaces().ifPresent(fit -> {
            Stations stations = maxima.sheet().stations();
            double year = fit.covariates().lastYear();
            List<String> lawless = IntStream.range(0, stations.count())
                    .filter(place -> !(fit.law(place, year).scale() > 0))
                    .mapToObj(place -> String.format(
                            Locale.ROOT,
                            "'%s' (%.3g)",
                            stations.name(place),
                            fit.law(place, year).scale()))
                    .toList();
            if (!lawless.isEmpty()) {
                throw new InputException("The option 'scale': the fitted surface makes the scale negative at "
                        + Listing.of(lawless) + " in " + stations.source() + ". Check the covariates there, remove"
                        + " those rows, or give the scale fewer terms.");
            }
        });
    }

    SurfaceFit fit(Sheet sheet, List<Maxima.Series> series) {
        double[] years = sheet.calendar();
        List<Covariates.Gauge> found = series.stream()
                .map(station -> {
                    var span = station.observedYears()
                            .mapToDouble(year -> years[year])
                            .summaryStatistics();
                    return new Covariates.Gauge(station.station(), span.getMin(), span.getMax());
                })
                .toList();
        if (covariates == null || !found.equals(gauges)) {
            covariates = bind(sheet, found);
            gauges = found;
        }
        return new SurfaceFit(
                covariates,
                series.stream()
                        .map(station -> new SurfaceFit.Series(station.station(), station.values()))
                        .toList(),
                years,
                sheet.table().source());
    }

    private Covariates bind(Sheet sheet, List<Covariates.Gauge> found) {
        Stations stations = sheet.stations();
        if (stations.count() - found.size() > MOST_UNGAUGED) {
            throw new InputException(stations.source() + " has " + (stations.count() - found.size())
                    + " places with no gauge, and the limit is " + MOST_UNGAUGED + ". Use a coarser grid.");
        }
        Covariates bound = new Covariates(formulas, stations.covariates(), found);
        if (bound.usesYear()) {
            sheet.requireCalendar();
        }
        stations.requireOneValueEach(bound.columns());
        return bound;
    }
}
