package org.epabc.result;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.epabc.api.Warning;
import org.jspecify.annotations.Nullable;

/**
 * The answer of one fit. Vectors follow the model's order of parameters, without the fixed ones. Later releases may add
 * components to this record and its parts, so read them by their accessors and not by record patterns.
 *
 * @param parameters the marginals in natural units, from the refined posterior where there is one
 * @param posterior EP's approximation, on the working scale
 * @param refined the posterior without the family's assumption, if it was asked for and proved reliable
 * @param refinement how reliable the refinement was, if one was tried
 * @param adjusted the posterior of a composite likelihood with Godambe's adjustment, if it was asked for
 * @param evidence the marginal likelihood, refined where the posterior is
 * @param epsilon the tolerance that the answer belongs to; NaN if no factor is simulated
 * @param simulations every chunk that was drawn
 * @param draws equally weighted draws in natural units, from the same posterior as {@code parameters}
 * @param notes what the model has to tell, such as fitted margins
 * @param groups each group's own value of each parameter that varies by group, named like {@code boundary[s05]}: all
 *     groups of one parameter, then those of the next. Empty where none varies.
 * @param groupDraws draws of those values in natural units. Row {@code k} goes with row {@code k} of {@code draws}, and
 *     there may be fewer rows.
 * @param derived the quantities that were derived from the parameters, in the order in which they were given
 * @param derivedDraws their draws. Row {@code k} goes with row {@code k} of {@code draws}. One that reads a group's own
 *     value is NaN beyond the rows of {@code groupDraws}.
 * @param checks leave-one-out and the residuals; null if the run ended before them
 * @param forecast the next rows of whole series; null unless they were asked for, or if the run ended before them
 */
public record Result(
        Status status,
        List<Marginal> parameters,
        Posterior posterior,
        @Nullable Posterior refined,
        @Nullable Refinement refinement,
        @Nullable Adjusted adjusted,
        Evidence evidence,
        double epsilon,
        int passes,
        long simulations,
        List<Warning> warnings,
        double[][] draws,
        Diagnostics diagnostics,
        Map<String, Object> notes,
        List<Marginal> groups,
        double[][] groupDraws,
        Method method,
        List<Marginal> derived,
        double[][] derivedDraws,
        @Nullable Checks checks,
        @Nullable Forecast forecast) {

    /** A result with no derived quantities, checks or forecast. */
    public Result(
            Status status,
            List<Marginal> parameters,
            Posterior posterior,
            @Nullable Posterior refined,
            @Nullable Refinement refinement,
            @Nullable Adjusted adjusted,
            Evidence evidence,
            double epsilon,
            int passes,
            long simulations,
            List<Warning> warnings,
            double[][] draws,
            Diagnostics diagnostics,
            Map<String, Object> notes,
            List<Marginal> groups,
            double[][] groupDraws,
            Method method) {
        this(
                status,
                parameters,
                posterior,
                refined,
                refinement,
                adjusted,
                evidence,
                epsilon,
                passes,
                simulations,
                warnings,
                draws,
                diagnostics,
                notes,
                groups,
                groupDraws,
                method,
                List.of(),
                new double[0][],
                null,
                null);
    }

    /** A result in which no parameter varies by group. */
    public Result(
            Status status,
            List<Marginal> parameters,
            Posterior posterior,
            @Nullable Posterior refined,
            @Nullable Refinement refinement,
            @Nullable Adjusted adjusted,
            Evidence evidence,
            double epsilon,
            int passes,
            long simulations,
            List<Warning> warnings,
            double[][] draws,
            Diagnostics diagnostics,
            Map<String, Object> notes) {
        this(
                status,
                parameters,
                posterior,
                refined,
                refinement,
                adjusted,
                evidence,
                epsilon,
                passes,
                simulations,
                warnings,
                draws,
                diagnostics,
                notes,
                List.of(),
                new double[0][],
                new Method(Double.isNaN(epsilon) ? "known" : "counted", ""));
    }

    /** The marginal of the parameter, the group's own value or the derived quantity with this name. */
    public Marginal parameter(String name) {
        return Stream.of(parameters, groups, derived)
                .flatMap(List::stream)
                .filter(marginal -> marginal.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no free parameter is named '" + name + "'"));
    }

    /**
     * One parameter in natural units.
     *
     * @param scale the working scale: {@code identity}, {@code log}, {@code probit} or {@code log-probit}
     * @param quantiles by percentage: 2.5, 25, 50, 75 and 97.5
     */
    public record Marginal(String name, String scale, double mean, double sd, Map<String, Double> quantiles) {}

    /**
     * Moments on the working scale.
     *
     * @param monteCarloError the standard deviation that {@code mean} would show from seed to seed; NaN if unknown
     */
    public record Posterior(double[] mean, double[][] covariance, double[] monteCarloError) {}

    /**
     * How the likelihood was estimated.
     *
     * @param likelihood {@code counted}, {@code learned}, or {@code known} where nothing is simulated
     * @param reason why, as a sentence
     */
    public record Method(String likelihood, String reason) {}

    /** The reliability of importance sampling. */
    public record Refinement(boolean reliable, double effectiveSampleSize, double paretoK, long simulations) {}

    /**
     * The sandwich adjustment of a composite likelihood.
     *
     * @param method where the variance of the score came from: {@code simulated} data sets or independent {@code sites}
     * @param derived the derived quantities under the adjusted posterior
     */
    public record Adjusted(
            String method, double[] mean, double[][] covariance, List<Marginal> parameters, List<Marginal> derived) {
        /** With no derived quantities. */
        public Adjusted(String method, double[] mean, double[][] covariance, List<Marginal> parameters) {
            this(method, mean, covariance, parameters, List.of());
        }
    }

    /**
     * The log evidence, with the volume of each acceptance ball divided out.
     *
     * @param log NaN if a site is missing from the answer
     * @param error its Monte Carlo standard error
     * @param composite whether the factors form a composite likelihood, whose evidence is no probability of the data
     * @param observations a digest of the observed summaries; evidences with different digests measure different things
     */
    public record Evidence(double log, double error, boolean composite, String observations) {}
}
