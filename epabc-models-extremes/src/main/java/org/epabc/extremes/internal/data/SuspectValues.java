package org.epabc.extremes.internal.data;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.StatUtils;
import org.epabc.extremes.internal.surface.Covariates;

/**
 * Finds codes for a missing value among maxima. Their lower tail is short, so any value far below the rest is suspect.
 * Their upper tail is long, so there a value must also look like a code. One that is not far off, such as 99.9 or 0
 * among maxima near 30, gives itself away by standing apart again and again.
 */
final class SuspectValues {
    /** Runs of one digit, the ends of 16-bit numbers, 0 and -1. */
    private static final Pattern CODE =
            Pattern.compile("-?(9+\\.9+|99+0?|[78]{3,}(\\.[78]+)?)|-?3276[678]|65535|0|-1|-9");

    /** Distances are in units of a station's spread, from its median to its 90% quantile. */
    private static final double FAR = 12;

    private static final double APART = 0.5;
    private static final int REPEATS = 3;
    private static final int FEWEST_VALUES = 5;

    /** A covariate may well be 0 or -1. */
    private static final double LEAST_COVARIATE_CODE = 9;

    private record Sighting(String where, boolean isFar, boolean isApart) {}

    private SuspectValues() {}

    /** Each suspect value with its places, as a message would name it. */
    static List<String> in(Maxima maxima) {
        Map<Double, List<Sighting>> sightings = new LinkedHashMap<>();
        maxima.series().forEach(station -> look(maxima, station, sightings));
        List<String> suspects = new ArrayList<>();
        for (List<Sighting> all : sightings.values()) {
            List<Sighting> apart = all.stream().filter(Sighting::isApart).toList();
            boolean recurs = apart.size() >= REPEATS && 4 * apart.size() >= 3 * all.size();
            List<Sighting> named =
                    recurs ? all : all.stream().filter(Sighting::isFar).toList();
            if (!named.isEmpty()) {
                String more = named.size() > 1 ? " and in " + Listing.count(named.size() - 1, "other cell") : "";
                suspects.add(named.get(0).where() + more);
            }
        }
        return suspects;
    }

    /** The gauges' covariates that look like a code, and lie well outside the range of the others. */
    static List<String> among(Covariates covariates, Maxima maxima) {
        List<String> suspects = new ArrayList<>();
        covariates.numbers().forEach((term, byPlace) -> {
            DoubleSummaryStatistics rest = maxima.series().stream()
                    .mapToDouble(station -> byPlace[station.station()])
                    .filter(x -> Math.abs(x) < LEAST_COVARIATE_CODE || !isCode(x))
                    .summaryStatistics();
            double margin = APART * (rest.getMax() - rest.getMin());
            for (Maxima.Series station : maxima.series()) {
                double x = byPlace[station.station()];
                if (rest.getCount() > 1 && Math.max(rest.getMin() - x, x - rest.getMax()) > margin) {
                    suspects.add(BigDecimal.valueOf(x).stripTrailingZeros().toPlainString() + " for " + term + " at '"
                            + station.name() + "'");
                }
            }
        });
        return suspects;
    }

    /** Codes are left out of the yardstick, as they may be most of a station's values. */
    private static void look(Maxima maxima, Maxima.Series station, Map<Double, List<Sighting>> sightings) {
        double[] rest = Arrays.stream(station.observed())
                .filter(y -> !isCode(y))
                .sorted()
                .toArray();
        double median = StatUtils.percentile(rest, 50);
        double spread = StatUtils.percentile(rest, 90) - median;
        if (rest.length < FEWEST_VALUES || spread == 0) {
            return;
        }
        for (int year = 0; year < station.values().length; year++) {
            double y = station.values()[year];
            if (isCode(y) || (y < median - FAR * spread && rest.length >= 2 * FEWEST_VALUES)) {
                boolean isApart = Math.max(rest[0] - y, y - rest[rest.length - 1]) > APART * spread;
                boolean isFar = Math.abs(y - median) > FAR * spread && (isApart || y < median);
                sightings
                        .computeIfAbsent(y, value -> new ArrayList<>())
                        .add(new Sighting(maxima.describe(station, year), isFar, isApart));
            }
        }
    }

    private static boolean isCode(double y) {
        // Formatting every value would be slow. A code has few decimals, and few codes are small.
        return ((int) (Math.abs(y) % 10) == 9 || y == 0 || y == -1 || Math.abs(y) > 700)
                && Math.abs(y * 1e4 - Math.rint(y * 1e4)) < 1e-3
                && CODE.matcher(BigDecimal.valueOf(y).stripTrailingZeros().toPlainString())
                        .matches();
    }
}
