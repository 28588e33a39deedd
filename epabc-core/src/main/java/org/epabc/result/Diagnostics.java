package org.epabc.result;

import java.util.List;
import org.epabc.api.Model;

/**
 * How a fit went.
 *
 * @param trace the approximation at the start and after each block of site updates
 * @param shortenedUpdates how many updates were shortened to keep the approximation proper
 * @param invalidSimulations how many chunks or summaries held NaN or an infinity
 * @param epsilonReason why epsilon has its value
 * @param summaryScales what each summary component was divided by; empty without scaling
 * @param curves the model's own checks of fit
 * @param densities each free parameter's prior and posterior density, for plots
 */
public record Diagnostics(
        List<Pass> passes,
        List<Step> trace,
        List<Site> sites,
        int shortenedUpdates,
        long invalidSimulations,
        String epsilonReason,
        double[] summaryScales,
        List<Model.Curve> curves,
        List<Density> densities) {

    /**
     * The state after one pass, on the working scale.
     *
     * @param error the largest Monte Carlo error of a mean, in posterior standard deviations
     * @param move how far an undamped pass would have moved the approximation, in the same unit
     * @param putOff how many sites had too few acceptances to be updated
     */
    public record Pass(
            int pass,
            double epsilon,
            long simulations,
            double damping,
            double[] mean,
            double[] sd,
            double error,
            double move,
            int putOff) {}

    /**
     * The approximation after one block, on the working scale.
     *
     * @param updates the number of site updates so far
     */
    public record Step(int pass, long updates, long simulations, double[] mean, double[] sd) {}

    /**
     * One simulated factor.
     *
     * @param accepted the acceptances behind its last update, out of {@code simulated}
     * @param nearest the smallest distance among those simulations
     * @param predictive for each summary component, the share of posterior predictive draws below the observed value,
     *     ties counting half; empty if the budget left no room for the check
     * @param pValue the two-sided tail probability of the most extreme component, times the number of components and
     *     at most 1; NaN without the check
     */
    public record Site(
            String label, long accepted, long simulated, double nearest, double[] predictive, double pValue) {}

    /**
     * Densities in natural units, on a grid that covers the posterior.
     *
     * @param working the grid on the working scale
     * @param x the same grid in natural units
     * @param posterior EP's marginal
     */
    public record Density(String name, double[] working, double[] x, double[] prior, double[] posterior) {}
}
