package org.epabc.emulator.internal.linear;

/**
 * One case, with what the regression says of it.
 *
 * @param location of the targets, or the logit of a binary one
 */
public record Row(double[] inputs, int label, double[] targets, double location, double logScale) {}
