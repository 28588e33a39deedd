package org.epabc.internal.prediction;

import java.util.List;

/**
 * Statistics of the observed chunks beside those of their replicates, for the report.
 *
 * @param kind {@code quantiles}, {@code shares} or {@code quantile-probability}
 * @param choice for a quantile-probability plot, the column whose values split each level
 * @param by the variable that divides the chunks; empty for all of them together
 * @param isNumeric whether the points are stretches of a covariate, and not levels
 * @param statistics their names. A quantile-probability plot has the share of the choice first.
 * @param leftOut how many levels have no point
 */
public record Plot(
        String kind,
        String column,
        String choice,
        String by,
        boolean isNumeric,
        List<String> statistics,
        List<Point> points,
        int leftOut) {

    /**
     * One level or stretch, with an entry for each statistic.
     *
     * @param choice for a quantile-probability plot, the value of the choice
     * @param x the median of a stretch
     * @param low with {@code high}, the range that holds 90% to 95% of replicated data sets
     */
    public record Point(
            String label,
            String choice,
            double x,
            int chunks,
            float[] observed,
            float[] predicted,
            float[] low,
            float[] high) {}
}
