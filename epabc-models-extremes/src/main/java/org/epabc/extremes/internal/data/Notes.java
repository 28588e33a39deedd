package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.epabc.api.Model;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.surface.Departures;
import org.epabc.extremes.internal.surface.SurfaceFit;

/** The result's notes on the stations and their margins. */
public final class Notes {
    private Notes() {}

    static void write(Maxima maxima, double[][] fields, Optional<Departures> departures, Model.Context context) {
        Map<String, Object> margins = new LinkedHashMap<>();
        margins.put("method", maxima.margins().word());
        // Pairwise likelihoods compare only on the very same unit Frechet values.
        margins.put("digest", Integer.toHexString(Arrays.deepHashCode(fields)));
        maxima.surfaces().ifPresent(fit -> {
            margins.put("logLikelihood", fit.logLikelihood());
            margins.put("tic", fit.criterion());
        });
        if (maxima.margins().isFitted()) {
            margins.put("stations", fits(maxima, departures));
        }
        context.note("margins", margins);
        maxima.surfaces().ifPresent(fit -> context.note("surfaces", fit.note()));
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Maxima.Series station : maxima.series()) {
            Map<String, Object> row = place(maxima.sheet().stations(), station.station());
            row.put("years", station.observed().length);
            rows.add(row);
        }
        context.note("stations", rows);
    }

    /** The start of a row that names and locates a place. */
    public static Map<String, Object> place(Stations stations, int station) {
        double[] place = stations.place(station);
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("station", stations.name(station));
        row.put(stations.isOnGlobe() ? "lon" : "x", place[0]);
        row.put(stations.isOnGlobe() ? "lat" : "y", place[1]);
        return row;
    }

    private static List<Map<String, Object>> fits(Maxima maxima, Optional<Departures> departures) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Maxima.Series station : maxima.series()) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("station", station.name());
            station.law().ifPresent(law -> {
                row.putAll(parameters(law));
                row.put("logLikelihood", law.logLikelihood(station.observed()));
            });
            maxima.surfaces().ifPresent(fit -> row.put("surface", parameters(inMidRecord(fit, station))));
            departures.ifPresent(tests -> {
                row.put("pValue", tests.pValue(rows.size()));
                row.put("missed", tests.isMissed(rows.size()));
            });
            rows.add(row);
        }
        return rows;
    }

    /** A station's own fit has no trend, so it stands beside the surfaces in its mean year. */
    private static Gev inMidRecord(SurfaceFit fit, Maxima.Series station) {
        return fit.law(
                station.station(),
                station.observedYears()
                        .mapToDouble(year -> fit.years()[year])
                        .average()
                        .orElseThrow());
    }

    private static Map<String, Object> parameters(Gev law) {
        Map<String, Object> parameters = new LinkedHashMap<>();
        parameters.put("location", law.location());
        parameters.put("scale", law.scale());
        parameters.put("shape", law.shape());
        return parameters;
    }
}
