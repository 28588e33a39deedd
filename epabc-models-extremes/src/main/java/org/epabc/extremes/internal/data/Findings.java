package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.api.Model;
import org.epabc.api.Warning;
import org.epabc.extremes.internal.margins.Margins;
import org.epabc.extremes.internal.surface.Covariates;
import org.epabc.extremes.internal.surface.Departures;

/** Warns of what was done to a table of maxima, and of what looks wrong in it. */
public final class Findings {
    private final Maxima maxima;
    private final double[][] fields;
    private final Model.Context context;

    private Findings(Maxima maxima, double[][] fields, Model.Context context) {
        this.maxima = maxima;
        this.fields = fields;
        this.context = context;
    }

    public static void report(Maxima maxima, double[][] fields, Model.Context context) {
        Findings findings = new Findings(maxima, fields, context);
        maxima.sheet().warnings().forEach(context::warn);
        Optional<Departures> departures = maxima.surfaces().map(Departures::new);
        Notes.write(maxima, fields, departures, context);
        findings.warnOfStations();
        findings.warnOfGaps();
        findings.warnOfSuspectValues();
        findings.warnOfShifts();
        findings.warnOfPlaces();
        departures.ifPresent(findings::warnOfMisses);
        maxima.surfaces().ifPresent(fit -> findings.warnOfCovariates(fit.covariates()));
        findings.warnOfScale();
        findings.warnOfTies();
    }

    private void warnOfStations() {
        warn(
                "stations-left-out",
                "Stations left out, as their values say nothing of dependence: ",
                maxima.leftOut(),
                "Check their values, or remove them from the data.");
        List<String> failed = maxima.series().stream()
                .filter(station -> station.fitFailed() && maxima.surfaces().isEmpty())
                .map(station -> "'" + station.name() + "'")
                .toList();
        warn(
                "gev-fit-failed",
                "The GEV likelihood has no maximum, so a Gumbel margin was fitted instead, at: ",
                failed,
                "Check these stations for short records, repeated values and errors, or set margins to ranks.");
    }

    private void warnOfGaps() {
        long missing = Arrays.stream(fields)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isNaN)
                .count();
        if (missing > 0) {
            context.warn(new Warning(
                    "missing-values",
                    missing + " of the "
                            + (long) fields.length * maxima.series().size() + " values in "
                            + maxima.table().source() + (missing == 1 ? " is" : " are")
                            + " missing. Each year uses the stations observed in it.",
                    "Nothing needs doing, unless values are missing because they were extreme."));
        }
    }

    private void warnOfSuspectValues() {
        warn(
                "suspect-values",
                "These values stand far from the rest of their station's, and were fitted as measurements: ",
                SuspectValues.in(maxima),
                "If they are codes for a missing value, leave those cells empty, or list the codes in the run file,"
                        + " as in tables: {missing: [999.9]}.");
    }

    private void warnOfShifts() {
        Shifts shifts = new Shifts(maxima);
        warn(
                "station-shifts",
                "These stations jump against the others for a part of their record, as a change of unit or of site"
                        + " would make them: ",
                shifts.ofStations(),
                "Their return levels are not to be trusted. Convert those values, or leave those cells empty.");
        warn(
                "suspect-years",
                "These years stand far from the rest at most stations, as a year that is incomplete or in another unit"
                        + " would: ",
                shifts.ofYears(),
                "Each value must be the maximum of a whole year or season, in one unit. Correct or remove those years.");
    }

    private void warnOfPlaces() {
        warn(
                "remote-stations",
                "These stations lie far from all the rest: ",
                RemoteStations.in(maxima),
                "Check their coordinates for a 0 that means unknown, a lost sign, swapped columns or another unit.");
    }

    private void warnOfMisses(Departures departures) {
        warn(
                "surfaces-miss",
                "The surfaces miss the location or the scale of these stations by more than chance allows: ",
                IntStream.range(0, maxima.series().size())
                        .filter(departures::isMissed)
                        .boxed()
                        .sorted(Comparator.comparingDouble(departures::pValue))
                        .map(j -> "'" + maxima.series().get(j).name() + "'")
                        .toList(),
                "The return levels' intervals allow for such scatter, but it makes the dependence look weaker than it"
                        + " is. Check those stations' covariates, or add terms.");
    }

    private void warnOfCovariates(Covariates covariates) {
        Stations stations = maxima.sheet().stations();
        warn(
                "suspect-covariates",
                "These covariates look like codes for a missing value, and were fitted as measurements: ",
                SuspectValues.among(covariates, maxima),
                "Put the true values in " + stations.source() + ".");
        warn(
                "places-extrapolated",
                "These places with no gauge lie beyond the gauges' covariates: ",
                Arrays.stream(maxima.ungauged())
                        .filter(place -> !covariates.beyond(place).isEmpty())
                        .mapToObj(place -> "'" + stations.name(place) + "' (in "
                                + String.join(" and ", covariates.beyond(place)) + ")")
                        .toList(),
                "Their return levels rest on the formulas alone, and are marked as extrapolated. Check their covariates.");
    }

    /** Each year's mean of F has expectation 1/2, and a variance of at most 1/12 however its stations depend. */
    private void warnOfScale() {
        if (maxima.margins() != Margins.FRECHET) {
            return;
        }
        double[] means = Arrays.stream(fields)
                .flatMapToDouble(field ->
                        Arrays.stream(field).filter(z -> z > 0).map(z -> StrictMath.exp(-1 / z)).average().stream())
                .toArray();
        double mean = StatUtils.mean(means);
        if (Math.abs(mean - 0.5) > 4 / Math.sqrt(12.0 * means.length)) {
            context.warn(new Warning(
                    "not-frechet",
                    String.format(
                            Locale.ROOT,
                            "The data are not on the unit Frechet scale: exp(-1/y) averages %.2f, not 0.5.",
                            mean),
                    "Set margins to gev, gumbel or ranks."));
        }
    }

    private void warnOfTies() {
        List<String> ties = new ArrayList<>();
        for (int year = 0; year < fields.length; year++) {
            Map<Double, String> seen = new HashMap<>();
            for (int j = 0; j < fields[year].length; j++) {
                String name = maxima.series().get(j).name();
                String twin = Double.isNaN(fields[year][j]) ? null : seen.put(fields[year][j], name);
                if (twin != null) {
                    ties.add("'" + twin + "' and '" + name + "' in "
                            + maxima.years().get(year));
                }
            }
        }
        // A stray tie moves the summaries far less than any epsilon, so only many are worth a warning.
        long pairs =
                (long) fields.length * maxima.series().size() * (maxima.series().size() - 1) / 2;
        if (ties.size() * 10_000L > pairs) {
            warn(
                    "tied-values",
                    "Equal values on the unit Frechet scale make the dependence look stronger than it is: ",
                    ties,
                    "Remove a station that copies another. If the data are rounded, set margins to ranks.");
        }
    }

    private void warn(String code, String lead, List<String> items, String advice) {
        if (!items.isEmpty()) {
            context.warn(new Warning(code, lead + Listing.of(items) + ".", advice));
        }
    }
}
