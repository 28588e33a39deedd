package org.epabc.result;

/**
 * Where a fit stands.
 *
 * @param stage what it is doing, in a few words that are for display and may change
 * @param pass the pass under way, or 0
 * @param expectedSimulations a guess at the final number of simulations, which changes as the fit learns; 0 if unknown
 * @param error the latest Monte Carlo error in posterior standard deviations, or NaN
 */
public record Progress(String stage, int pass, long simulations, long expectedSimulations, double error) {}
