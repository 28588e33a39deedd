package org.epabc.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well the fitted model predicts its own data. Arrays and labels have one entry for each chunk, in the order of the data.
 *
 * @param labels the chunks as the user would name them
 * @param rows each chunk's row of the data, from 0; -1 for a chunk of several rows
 * @param columns the column that each component of a chunk observes, or else {@code summary} with its number
 * @param loo null where the chunks have no density, or form a composite likelihood
 * @param tests of the residuals, the most significant first
 * @param simulations the chunks that were drawn for the residuals and the plots
 */
public record Checks(
        List<String> labels,
        int[] rows,
        List<String> columns,
        @Nullable Loo loo,
        List<Residuals> residuals,
        List<Test> tests,
        long simulations) {

    /**
     * Leave-one-out cross-validation, by Pareto-smoothed importance sampling.
     *
     * @param elpd the sum of {@code pointwise}, with its standard error {@code se}
     * @param learningError the error that a learned likelihood leaves in {@code elpd}; 0 for a known density
     * @param effectiveParameters what the log predictive density of the fitted data exceeds {@code elpd} by
     * @param unreliable how many terms are not {@code reliable}
     * @param kind what the terms are: {@code leave-one-out} or {@code one-step-ahead} densities
     * @param pointwise each chunk's log predictive density, in the data's units
     * @param logLikelihood by chunk, its log density at the first rows of {@link Result#draws}
     */
    public record Loo(
            double elpd,
            double se,
            double learningError,
            double effectiveParameters,
            int unreliable,
            String kind,
            double[] pointwise,
            double[] paretoK,
            boolean[] reliable,
            float[][] logLikelihood) {}

    /**
     * The quantile residuals of one column, which are standard normal under a right model.
     *
     * @param values NaN for a chunk that has none
     */
    public record Residuals(String name, double[] values) {}

    /**
     * One test of a column's residuals.
     *
     * @param against {@code distribution}, {@code rows}, {@code previous row}, or the name of a column
     * @param finding what departs most from a right model, and where, as a sentence
     * @param pValue multiplied by the number of tests, and at most 1
     */
    public record Test(String residuals, String against, String finding, double pValue) {}
}
