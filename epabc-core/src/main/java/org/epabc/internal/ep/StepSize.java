package org.epabc.internal.ep;

/**
 * How much of each update is taken.
 *
 * @param alpha the fraction of Algorithm 6
 * @param guarded whether a block is also kept from carrying the approximation beyond what its estimates know
 */
public record StepSize(double alpha, boolean guarded) {}
