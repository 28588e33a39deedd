package org.epabc.extremes.internal.risk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.data.Maxima;
import org.epabc.extremes.internal.data.Notes;
import org.epabc.extremes.internal.data.Stations;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.MarginPosterior;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.surface.Covariates;
import org.epabc.extremes.internal.surface.SurfaceFit;
import org.epabc.extremes.internal.surface.SurfaceLevels;

/** The part of the note on risk that gives each place's return levels, with 95% intervals. */
record ReturnLevels(Maxima maxima, List<Double> periods) {
    private static final String LEVEL = "The level that a place passes once in so many years, on average. ";
    private static final int MARGIN_DRAWS = 2000;

    /** {@code records} draws unit Frechet fields from the fitted process, one for each of the data's years. */
    Map<String, Object> note(Supplier<double[]> records, RandomGenerator random) {
        return maxima.surfaces().map(fit -> ofSurfaces(fit, records)).orElseGet(() -> ofOwnFits(random));
    }

    private Map<String, Object> ofOwnFits(RandomGenerator random) {
        List<Map<String, Object>> rows = new ArrayList<>();
        Percentile percentile = new Percentile();
        for (Maxima.Series station : maxima.series()) {
            boolean freeShape = maxima.margins() == Margins.GEV && !station.fitFailed();
            Gev[] laws = new MarginPosterior(station.observed(), station.law().orElseThrow(), freeShape)
                    .draws(MARGIN_DRAWS, random);
            for (double period : periods) {
                double frechet = frechet(period);
                percentile.setData(Arrays.stream(laws)
                        .mapToDouble(law -> law.fromFrechet(frechet))
                        .toArray());
                double[] band = {percentile.evaluate(2.5), percentile.evaluate(50), percentile.evaluate(97.5)};
                rows.add(Risk.row("station", station.name(), period, band));
            }
        }
        Map<String, Object> note = new LinkedHashMap<>();
        note.put(
                "returnLevelBasis",
                LEVEL + "Its interval is that of the station's own margin, from its own values alone and under a flat"
                        + " prior.");
        note.put("returnLevels", rows);
        return note;
    }

    private Map<String, Object> ofSurfaces(SurfaceFit fit, Supplier<double[]> records) {
        Stations stations = maxima.sheet().stations();
        Covariates covariates = fit.covariates();
        SurfaceLevels levels = new SurfaceLevels(fit, records, 0.95);
        int[] ungauged = maxima.ungauged();
        List<Map<String, Object>> rows = new ArrayList<>();
        IntStream.concat(maxima.series().stream().mapToInt(Maxima.Series::station), Arrays.stream(ungauged))
                .forEach(place -> periods.forEach(period -> rows.add(
                        Risk.row("station", stations.name(place), period, levels.at(place, frechet(period))))));
        List<Map<String, Object>> places = new ArrayList<>();
        for (int place : ungauged) {
            Map<String, Object> row = Notes.place(stations, place);
            row.put("extrapolated", !covariates.beyond(place).isEmpty());
            places.add(row);
        }
        Map<String, Object> note = new LinkedHashMap<>();
        note.put(
                "returnLevelBasis",
                LEVEL + "It is that of the surfaces" + (covariates.usesYear() ? " in the data's last year" : "")
                        + ". Its interval carries the error of their coefficients, and the scatter of the gauges' own"
                        + " locations and scales about them.");
        note.put("returnLevels", rows);
        note.put("ungauged", places);
        return note;
    }

    private static double frechet(double period) {
        return -1 / FastMath.log1p(-1 / period);
    }
}
