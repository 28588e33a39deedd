package org.epabc.internal.likelihood.learned.density;

/**
 * Summaries that were simulated for one unit at one parameter value.
 *
 * @param point where the design put it
 * @param summaries one after another, in the law's slots; an invalid draw is all NaN
 */
public record Draws(SharedLaw.Unit unit, double[] point, double[] theta, double[] summaries) {}
