package org.epabc.extremes.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.epabc.extremes.internal.margins.Gev;
import org.epabc.extremes.internal.margins.MarginPosterior;
import org.epabc.extremes.internal.margins.Margins;

/**
 * Finds years that are not like the others, at one station or at all. As in a median polish, each value is cut into its
 * station's level, its year's effect and a residual; on the log scale, unless some are negative.
 */
final class Shifts {
    /** The chance allowed for finding a stretch in a sound table. */
    private static final double FALSE_ALARM = 0.001;

    /** Real records have small jumps, which are significant and harmless. Units differ by more than these. */
    private static final double LEAST_LOG_RATIO = FastMath.log(1.5);

    private static final double LEAST_SDS = 4;
    /** A low year needs this small a chance, or else a chance below {@link #UNLIKELY} and a clear gap to the next lowest. */
    private static final double BEYOND_DOUBT = 1e-4;

    private static final double UNLIKELY = 0.02;
    private static final double CLEAR_GAP = 0.7;

    private static final int FEWEST_STATIONS = 3;
    private static final int FEWEST_YEARS = 10;

    private final Maxima maxima;
    private final boolean inLogs;

    /** By station and year, the value less the station's median. */
    private final double[][] anomalies;

    private final double[] yearEffects;

    Shifts(Maxima maxima) {
        this.maxima = maxima;
        inLogs = maxima.series().stream()
                .flatMapToDouble(station -> Arrays.stream(station.values()))
                .noneMatch(y -> y < 0);
        anomalies = maxima.series().stream().map(this::anomalies).toArray(double[][]::new);
        yearEffects = new double[maxima.years().size()];
        double[] field = new double[anomalies.length];
        for (int year = 0; year < yearEffects.length; year++) {
            for (int j = 0; j < field.length; j++) {
                field[j] = anomalies[j][year];
            }
            yearEffects[year] = median(field, FEWEST_STATIONS);
        }
    }

    /** Each station with a stretch that stands apart from its neighbours', as a message would name it. */
    List<String> ofStations() {
        List<String> found = new ArrayList<>();
        for (int j = 0; j < anomalies.length; j++) {
            double[] residuals = anomalies[j].clone();
            Arrays.setAll(residuals, year -> residuals[year] - yearEffects[year]);
            String name = maxima.series().get(j).name();
            stretch(residuals, FALSE_ALARM / anomalies.length)
                    .ifPresent(words -> found.add("'" + name + "' in " + words));
        }
        return found;
    }

    /** The years that stand apart at most stations. */
    List<String> ofYears() {
        return stretch(yearEffects, FALSE_ALARM).map(List::of).orElseGet(this::tooLow);
    }

    private Optional<String> stretch(double[] byYear, double falseAlarm) {
        int[] years = known(byYear);
        return Stretch.in(Arrays.stream(years).mapToDouble(year -> byYear[year]).toArray(), falseAlarm)
                .filter(found -> Math.abs(found.shift()) > (inLogs ? LEAST_LOG_RATIO : LEAST_SDS * found.sd()))
                .map(found -> maxima.years().get(years[found.from()])
                        + (found.to() - found.from() > 1
                                ? " to " + maxima.years().get(years[found.to() - 1])
                                : "")
                        + size(found.shift()));
    }

    /**
     * Maxima have a short lower tail, so the maximum of a part of a year falls below what the other years predict. Records
     * begin and end in mid-year, so the first and the last year are the chief suspects, and no yardstick for the others.
     */
    private List<String> tooLow() {
        int[] years = known(yearEffects);
        if (years.length < FEWEST_YEARS) {
            return List.of();
        }
        int[] inner = Arrays.copyOfRange(years, 1, years.length - 1);
        int lowest = Arrays.stream(inner)
                .reduce((a, b) -> yearEffects[b] < yearEffects[a] ? b : a)
                .orElseThrow();
        List<String> found = new ArrayList<>();
        for (int suspect : new int[] {years[0], lowest, years[years.length - 1]}) {
            double[] others = Arrays.stream(inner)
                    .filter(year -> year != suspect)
                    .mapToDouble(this::strength)
                    .toArray();
            if (isTooLow(strength(suspect), others, suspect == lowest ? inner.length : 1)) {
                found.add(maxima.years().get(suspect) + size(yearEffects[suspect]));
            }
        }
        return found;
    }

    /** The value is the lowest of so many {@code candidates}. */
    private boolean isTooLow(double value, double[] others, int candidates) {
        double next = StatUtils.min(others);
        if (value >= next || Arrays.stream(others).distinct().count() < 3) {
            return false;
        }
        boolean isApart = inLogs && maxima.margins() != Margins.FRECHET && value < CLEAR_GAP * next;
        Optional<Gev> law = Gev.fit(others);
        MarginPosterior posterior =
                new MarginPosterior(others, law.orElseGet(() -> Gev.fitGumbel(others)), law.isPresent());
        return candidates * posterior.chanceBelow(value) < (isApart ? UNLIKELY : BEYOND_DOUBT);
    }

    /** A year's effect on the data's own scale, where it has nearly a GEV law. */
    private double strength(int year) {
        return inLogs ? FastMath.exp(yearEffects[year]) : yearEffects[year];
    }

    private String size(double shift) {
        return inLogs
                ? String.format(Locale.ROOT, " (%.3g times the rest)", FastMath.exp(shift))
                : String.format(Locale.ROOT, " (%+.3g against the rest)", shift);
    }

    /** A 0 has no log, and is left to {@link SuspectValues}. */
    private double[] anomalies(Maxima.Series station) {
        double[] values = Arrays.stream(station.values())
                .map(y -> !inLogs ? y : y > 0 ? FastMath.log(y) : Double.NaN)
                .toArray();
        double level = median(values, 1);
        return Arrays.stream(values).map(y -> y - level).toArray();
    }

    private static int[] known(double[] values) {
        return IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
    }

    /** The median of what is not NaN, or NaN if that is too little. */
    private static double median(double[] values, int fewest) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        while (count > 0 && Double.isNaN(sorted[count - 1])) {
            count--;
        }
        return count < fewest ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
    }
}
