package org.epabc.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The next rows of whole series, given all their observed ones, with the uncertainty of the parameters.
 *
 * @param values by group, then by column, then by step
 * @param paths joint draws of those values. Row {@code k} goes with row {@code k} of the result's draws, and there may be
 *     fewer rows.
 */
public record Forecast(List<Value> values, double[][] paths) {
    /**
     * One number that is yet to be observed.
     *
     * @param group null where the run has no groups
     * @param step from 1, after the series' last row with a value
     * @param quantiles by percentage, as for a parameter
     */
    public record Value(
            @Nullable String group, String column, int step, double mean, double sd, Map<String, Double> quantiles) {}
}
