package org.epabc.internal.ep;

/**
 * What a change of the log likelihood does to a posterior, to first order.
 *
 * @param onMeans for each unknown, in its standard deviations
 * @param onSpreads for each, on its log standard deviation
 */
public record Influence(double[] onMeans, double[] onSpreads, double onEvidence) {}
